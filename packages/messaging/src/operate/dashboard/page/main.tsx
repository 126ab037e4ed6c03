import { render } from "preact";
import { App, viewKey } from "./App.js";
import { signIn } from "./api.js";
import { LiveData } from "./LiveData.js";
import { linkWith, route } from "./route.js";
import { restoreTheme } from "./theme.js";

const root = document.getElementById("app") as HTMLElement;
const live = new LiveData(draw);
/** Names the view that was last drawn, leaving aside its tab and page. */
let drawnKey: string | undefined;

function draw(): void {
  const { view } = live.data;
  // Left to itself, the list would change its tab under the reader as counts change.
  if (view?.kind === "queue" && isBareQueue(view.key)) {
    history.replaceState(null, "", linkWith({ status: view.status }));
  }
  const hadFocus = root.contains(document.activeElement);
  render(<App live={live} />, root);
  document.title = [root.querySelector("h1")?.textContent, "Millrace"].filter(Boolean).join(" · ");

  const hasMoved = drawnKey !== undefined && viewKey(view) !== drawnKey;
  drawnKey = view && viewKey(view);
  if (hasMoved) scrollTo(0, 0);
  if (hasMoved || (hadFocus && document.activeElement === document.body)) {
    root.querySelector("main")?.focus({ preventScroll: true });
  }
}

function isBareQueue(key: string): boolean {
  return route().get("queue") === key && !["status", "job", "id"].some((f) => route().has(f));
}

async function navigate({ oldURL }: HashChangeEvent): Promise<void> {
  const [left, before] = [drawnKey, new URLSearchParams(new URL(oldURL).hash.slice(1))];
  await live.open();
  const fields = ["status", "after", "before", "error"];
  const isNewList = fields.some((field) => before.get(field) !== route().get(field));
  const list = root.querySelector(".list");
  if (drawnKey !== left || !isNewList || !list) return;
  // On a phone the list is far below its tabs, and anywhere its top may be far above "Next".
  const { top } = list.getBoundingClientRect();
  if (top < 0 || top > innerHeight - 100) list.scrollIntoView();
}

addEventListener("hashchange", (event) => void navigate(event));
document.addEventListener("visibilitychange", () => {
  if (live.status === "frozen" || live.status === "locked") return;
  if (document.hidden) live.close();
  else void live.open();
});
// "5 s ago" goes out of date with no news from the server.
setInterval(() => live.status === "live" && !document.hidden && draw(), 1000);

restoreTheme();
const token = new URLSearchParams(location.search).get("token");
if (token !== null) {
  history.replaceState(null, "", location.origin + location.pathname + location.hash);
  // After a wrong token, `open` is refused too, and that brings up the sign-in form.
  void Promise.allSettled([signIn(token)]).then(() => live.open());
} else if (document.body.hasAttribute("data-locked")) {
  live.status = "locked";
  draw();
} else {
  void live.open();
}
