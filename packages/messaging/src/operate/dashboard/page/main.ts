import { signIn } from "./api.js";
import { type ChangeName, change } from "./change.js";
import { toast } from "./dialogs.js";
import { h, patch } from "./dom.js";
import { Link } from "./Link.js";
import { linkWith, route } from "./route.js";
import { restoreTheme, toggleTheme } from "./theme.js";
import { shell } from "./views/shell.js";
import { signInForm } from "./views/signInForm.js";

const app = document.getElementById("app") as HTMLElement;
const link = new Link(render);
/** What was last drawn, leaving aside its tab and page. */
let subject: string | undefined;

function focusMain(): void {
  app.querySelector("main")?.focus({ preventScroll: true });
}

function render(): void {
  const { screen, status } = link;
  const hadFocus = app.contains(document.activeElement);
  patch(app, h("div", {}, status === "locked" ? signInForm() : shell(screen, status)));
  document.title = [app.querySelector("h1")?.textContent, "Millrace"].filter(Boolean).join(" · ");

  // Left to itself, the list would change its tab under the reader as counts change.
  if (screen.view?.kind === "queue" && isBareQueue(screen.view.key)) {
    history.replaceState(null, "", linkWith({ status: screen.view.status }));
  }
  const drawn = app.querySelector("main")?.dataset.key;
  const hasMoved = subject !== undefined && drawn !== subject;
  subject = screen.view && drawn;
  if (hasMoved) scrollTo(0, 0);
  if (hasMoved || (hadFocus && document.activeElement === document.body)) focusMain();
}

function isBareQueue(key: string): boolean {
  return route().get("queue") === key && !route().has("status") && !route().has("job");
}

async function navigate({ oldURL }: HashChangeEvent): Promise<void> {
  const [left, before] = [subject, new URLSearchParams(new URL(oldURL).hash.slice(1))];
  await link.open();
  const isNewList = ["status", "after", "before"].some((f) => before.get(f) !== route().get(f));
  const list = app.querySelector('[data-key$=" jobs"], [data-key="Runs"]');
  if (subject !== left || !isNewList || !list) return;
  // On a phone the list is far below its tabs, and anywhere its top may be far above "Next".
  const { top } = list.getBoundingClientRect();
  if (top < 0 || top > innerHeight - 100) list.scrollIntoView();
}

async function enter(token: string): Promise<void> {
  try {
    await signIn(token);
  } catch (error) {
    toast((error as Error).message, true);
  }
  await link.open();
}

async function act({ action, queue, job }: DOMStringMap): Promise<void> {
  if (action === "skip") return focusMain();
  if (action === "freeze") return link.toggleFrozen();
  if (action === "theme") {
    toggleTheme();
    return render();
  }
  await change(action as ChangeName, queue ?? "", job);
  await link.open();
}

app.addEventListener("click", ({ target }) => {
  const button = (target as Element).closest<HTMLElement>("[data-action]");
  if (button) void act({ ...button.dataset });
});
app.addEventListener("submit", (event) => {
  event.preventDefault();
  void enter(`${new FormData(event.target as HTMLFormElement).get("token")}`);
});
addEventListener("hashchange", (event) => void navigate(event));
document.addEventListener("visibilitychange", () => {
  if (link.status === "frozen" || link.status === "locked") return;
  if (document.hidden) link.close();
  else void link.open();
});
// "5 s ago" goes out of date with no news from the server.
setInterval(() => link.status === "live" && !document.hidden && render(), 1000);

restoreTheme();
const token = new URLSearchParams(location.search).get("token");
if (token !== null) {
  history.replaceState(null, "", location.origin + location.pathname + location.hash);
  void enter(token);
} else if (document.body.hasAttribute("data-locked")) {
  link.status = "locked";
  render();
} else {
  void link.open();
}
