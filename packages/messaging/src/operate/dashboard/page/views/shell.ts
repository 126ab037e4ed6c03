import type { PageData, PageSummary, View } from "../../PageData.js";
import { type Child, h } from "../dom.js";
import { capitalised, counted, shortCount } from "../format.js";
import type { ConnectionStatus } from "../LiveData.js";
import { linkTo, route } from "../route.js";
import { isDark } from "../theme.js";
import { icon } from "./icon.js";
import { jobPage } from "./jobPage.js";
import { conditionOf, overviewPage } from "./overviewPage.js";
import { alarm, dot, heading } from "./parts.js";
import { pipelinePage } from "./pipelinePage.js";
import { queuePage } from "./queuePage.js";

export function shell({ summary, view }: Partial<PageData>, status: ConnectionStatus): Element {
  const offline = "The server cannot be reached, so this may be out of date. Trying again…";
  return h(
    "div.shell",
    {},
    h("button.button.skip", { "data-action": "skip" }, "Skip to content"),
    h(
      "aside.side",
      {},
      h("a.brand", { href: "#" }, icon("wheel"), "Millrace"),
      menu(summary),
      controls(status, summary?.readOnly ?? false),
    ),
    h(
      "main",
      { tabindex: -1, "data-key": subjectOf(view) },
      status === "offline" && alarm(offline),
      view && content(summary, view),
    ),
  );
}

function subjectOf(view: View | undefined): string {
  const part = view?.kind === "job" ? view.job.seq : view?.kind === "pipeline" && view.run?.key;
  return JSON.stringify([view?.kind, view && "key" in view && view.key, part]);
}

function content(summary: PageSummary | undefined, view: View): Child {
  if (view.kind === "problem") {
    return [heading(h("a", { href: "#" }, "Overview"), "Cannot show this"), alarm(view.message)];
  }
  if (!summary) return undefined;
  if (view.kind === "overview") return overviewPage(summary, view);
  if (view.kind === "pipeline") {
    const pipeline = summary.pipelines.find(({ key }) => key === view.key);
    return pipeline && pipelinePage(pipeline, view);
  }
  const queue = summary.queues.find(({ key }) => key === view.key);
  if (view.kind === "job") return queue && jobPage(queue, view, summary.readOnly);
  return queue && queuePage(queue, view, summary.readOnly);
}

function menu(summary: PageSummary | undefined): Element {
  const here = route();
  const item = (field: string, key: string, ...children: Child[]): Element => {
    const href = linkTo({ [field]: key });
    const current = here.get(field) === key && "page";
    return h("a", { href, "data-key": href, "aria-current": current }, children);
  };
  const tally = (tag: string, n: number | undefined, noun: string): Child =>
    n ? h(tag, { title: counted(n, noun) }, shortCount(n)) : undefined;
  const queues = summary?.queues.map((queue) =>
    item(
      "queue",
      queue.key,
      dot(conditionOf(queue)),
      h("span.line", {}, queue.name),
      tally("small.bad", queue.counts?.failed, "failed job"),
      tally("small", queue.counts?.waiting, "waiting job"),
    ),
  );
  const pipelines = summary?.pipelines.map(({ key, name, status, activeRuns }) =>
    item("pipeline", key, dot(status), h("span.line", {}, name), tally("small", activeRuns, "run")),
  );
  const group = (title: string, items: Element[] = []): Child =>
    items.length > 0 && [h("p", { "data-key": title }, title), items];
  const isHome = !here.has("queue") && !here.has("pipeline");
  return h(
    "nav.menu",
    { "aria-label": "Queues and pipelines" },
    h("a", { href: "#", "aria-current": isHome && "page" }, icon("overview"), "Overview"),
    group("Queues", queues),
    group("Pipelines", pipelines),
  );
}

function controls(status: ConnectionStatus, readOnly: boolean): Element {
  const freeze = status === "frozen" ? "Resume updates" : "Freeze updates";
  const theme = isDark() ? "Use the light theme" : "Use the dark theme";
  return h(
    "div.controls",
    {},
    h("button.quiet", { "data-action": "freeze", title: freeze }, dot(status), capitalised(status)),
    readOnly && h("span.muted", {}, "Read-only"),
    h(
      "button.quiet",
      { "data-action": "theme", "aria-label": theme, title: theme },
      icon(isDark() ? "sun" : "moon"),
    ),
  );
}
