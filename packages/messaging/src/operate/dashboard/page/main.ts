import { signIn } from "./api.js";
import { type ChangeName, change } from "./change.js";
import { toast } from "./dialogs.js";
import { h, patch } from "./dom.js";
import { LiveData } from "./LiveData.js";
import { linkWith, route } from "./route.js";
import { restoreTheme, toggleTheme } from "./theme.js";
import { shell } from "./views/shell.js";
import { signInForm } from "./views/signInForm.js";

const app = document.getElementById("app") as HTMLElement;
const live = new LiveData(render);
/** What was last drawn, leaving aside its tab and page. */
let drawnKey: string | undefined;

function focusMain(): void {
  app.querySelector("main")?.focus({ preventScroll: true });
}

function render(): void {
  const { data, status } = live;
  const hadFocus = app.contains(document.activeElement);
  patch(app, h("div", {}, status === "locked" ? signInForm() : shell(data, status)));
  document.title = [app.querySelector("h1")?.textContent, "Millrace"].filter(Boolean).join(" · ");

  // Left to itself, the list would change its tab under the reader as counts change.
  if (data.view?.kind === "queue" && isBareQueue(data.view.key)) {
    history.replaceState(null, "", linkWith({ status: data.view.status }));
  }
  const drawn = app.querySelector("main")?.dataset.key;
  const hasMoved = drawnKey !== undefined && drawn !== drawnKey;
  drawnKey = data.view && drawn;
  if (hasMoved) scrollTo(0, 0);
  if (hasMoved || (hadFocus && document.activeElement === document.body)) focusMain();
}

function isBareQueue(key: string): boolean {
  return route().get("queue") === key && !route().has("status") && !route().has("job");
}

async function navigate({ oldURL }: HashChangeEvent): Promise<void> {
  const [left, before] = [drawnKey, new URLSearchParams(new URL(oldURL).hash.slice(1))];
  await live.open();
  const isNewList = ["status", "after", "before"].some((f) => before.get(f) !== route().get(f));
  const list = app.querySelector('[data-key$=" jobs"], [data-key="Runs"]');
  if (drawnKey !== left || !isNewList || !list) return;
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
  await live.open();
}

async function act({ action, queue, job }: DOMStringMap): Promise<void> {
  if (action === "skip") return focusMain();
  if (action === "freeze") return live.toggleFrozen();
  if (action === "theme") {
    toggleTheme();
    return render();
  }
  await change(action as ChangeName, queue ?? "", job);
  await live.open();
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
  if (live.status === "frozen" || live.status === "locked") return;
  if (document.hidden) live.close();
  else void live.open();
});
// "5 s ago" goes out of date with no news from the server.
setInterval(() => live.status === "live" && !document.hidden && render(), 1000);

restoreTheme();
const token = new URLSearchParams(location.search).get("token");
if (token !== null) {
  history.replaceState(null, "", location.origin + location.pathname + location.hash);
  void enter(token);
} else if (document.body.hasAttribute("data-locked")) {
  live.status = "locked";
  render();
} else {
  void live.open();
}
