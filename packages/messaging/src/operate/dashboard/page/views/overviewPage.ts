import type { OverviewView, PageSummary, PipelineSummary, QueueSummary } from "../../PageData.js";
import { type Child, h } from "../dom.js";
import { capitalised, count, counted, shortCount } from "../format.js";
import { linkTo } from "../route.js";
import { chartCard } from "./chartCard.js";
import { badge, type Column, card, dot, empty, heading, JOB_STATUSES, table } from "./parts.js";

/** One word for what a queue is doing. */
export function conditionOf({ problem, isPaused, counts }: QueueSummary): string {
  if (problem !== undefined) return "unreachable";
  if (isPaused) return "paused";
  return counts?.active ? "active" : counts?.waiting ? "waiting" : "idle";
}

export function tile(status: string, n: number | undefined): Child {
  const label = h("span.label", {}, dot(status), capitalised(status));
  return [label, h("strong", {}, n === undefined ? "–" : count(n))];
}

export function overviewPage({ queues, pipelines }: PageSummary, { chart }: OverviewView): Child {
  const tiles = JOB_STATUSES.map((status) => {
    const total = queues.reduce((sum, { counts }) => sum + (counts?.[status] ?? 0), 0);
    return h("div.tile", { "data-status": status }, tile(status, total));
  });
  const trail = `${counted(queues.length, "queue")} · ${counted(pipelines.length, "pipeline")}`;
  return [
    heading(trail, "Overview"),
    queues.length > 0 && [h("div.tiles", {}, tiles), chartCard(chart), queueTable(queues)],
    pipelines.length > 0 && pipelineTable(pipelines),
    queues.length + pipelines.length === 0 &&
      empty("There are no queues or pipelines to show yet."),
  ];
}

function queueTable(queues: readonly QueueSummary[]): Element {
  const counts = JOB_STATUSES.map((status): Column<QueueSummary> => {
    const cell = ({ key, counts }: QueueSummary): Child => {
      const n = counts?.[status];
      if (!n) return h("span.muted", {}, n === 0 ? "0" : "–");
      const href = linkTo({ queue: key, status });
      const text = n < 1e6 ? count(n) : shortCount(n);
      return h(status === "failed" ? "a.bad" : "a.plain", { href, title: count(n) }, text);
    };
    const isVital = status === "waiting" || status === "failed";
    return [capitalised(status), isVital ? "number" : "number.wide", cell];
  });
  return card(
    "Queues",
    undefined,
    table(queues, ({ key }) => key, [
      ["Name", "grow", ({ key, name }) => h("a.line", { href: linkTo({ queue: key }) }, name)],
      ["State", "fit", (queue) => badge(conditionOf(queue))],
      ...counts,
    ]),
  );
}

function pipelineTable(pipelines: readonly PipelineSummary[]): Element {
  return card(
    "Pipelines",
    undefined,
    table(pipelines, ({ key }) => key, [
      ["Name", "grow", ({ key, name }) => h("a.line", { href: linkTo({ pipeline: key }) }, name)],
      ["State", "fit", ({ status }) => badge(status)],
      ["Steps", "number.wide", ({ steps }) => count(steps)],
      ["Running", "number", ({ activeRuns }) => count(activeRuns)],
    ]),
  );
}
