import type { JobRow, QueueSummary, QueueView, ScheduleRow } from "../../PageData.js";
import { type Child, h } from "../dom.js";
import { capitalised, count, duration } from "../format.js";
import { linkTo, linkWith, route } from "../route.js";
import { chartCard } from "./chartCard.js";
import { conditionOf, tile } from "./overviewPage.js";
import {
  alarm,
  badge,
  card,
  changeButton,
  empty,
  heading,
  JOB_STATUSES,
  jobButtons,
  moment,
  pager,
  progressBar,
  table,
} from "./parts.js";

const ORDERS = {
  active: "Oldest first",
  waiting: "By priority",
  scheduled: "Soonest first",
  completed: "Latest first",
  failed: "Latest first",
};

export function queuePage(queue: QueueSummary, view: QueueView, readOnly: boolean): Child {
  const { key, name, counts, isPaused, problem } = queue;
  const toggle = isPaused ? "resume" : "pause";
  const tiles = JOB_STATUSES.map((status) => {
    const href = linkWith({ status, after: undefined, before: undefined });
    const current = status === view.status && "true";
    const attributes = { href, "data-status": status, "aria-current": current };
    return h("a.tile", attributes, tile(status, counts?.[status]));
  });
  return [
    heading(
      "Queue",
      name,
      badge(conditionOf(queue)),
      !readOnly && changeButton(toggle, toggle, capitalised(toggle), key),
    ),
    alarm(problem),
    h("nav.tiles", { "aria-label": "Jobs by status" }, tiles),
    h("div.pair", {}, chartCard(view.chart), activeCard(view, counts?.active ?? 0)),
    jobsCard(view, counts?.[view.status] ?? 0, readOnly),
    view.schedules.total > 0 && schedulesCard(view),
  ];
}

function jobLink(queue: string, { seq }: JobRow): Element {
  return h("a.seq", { href: linkTo({ queue, job: seq }) }, `#${seq}`);
}

function activeCard({ key, active }: QueueView, total: number): Element {
  const items = active.map((job) =>
    h(
      "li",
      { "data-key": job.seq },
      jobLink(key, job),
      h("code.line", {}, job.data),
      progressBar(job.progress, `Progress of job ${job.seq}`),
    ),
  );
  const all = linkWith({ status: "active", after: undefined, before: undefined });
  return card(
    "Running now",
    total > active.length && h("a", { href: all }, `All ${count(total)}`),
    items.length > 0 ? h("ul.running", {}, items) : empty("Nothing is running."),
  );
}

function jobsCard({ key, status, jobs }: QueueView, total: number, readOnly: boolean): Element {
  const isFinished = status === "completed" || status === "failed";
  const summary = ({ data, error }: JobRow): Child => [
    h("code.line", {}, data),
    error !== undefined && h("span.line.bad", { title: error }, error),
  ];
  const rows = table(jobs.rows, ({ seq }) => seq, [
    ["Job", "fit", (job) => jobLink(key, job)],
    ["Data", "grow", summary],
    status === "active" && [
      "Progress",
      "fit",
      ({ progress, seq }) => progressBar(progress, `Progress of job ${seq}`),
    ],
    status === "scheduled" && ["Due", "number", ({ runAt = 0 }) => moment(runAt)],
    ["Attempts", "number.wide", ({ attempts }) => count(attempts)],
    isFinished && ["Took", "number.wide", (job) => duration(job.duration)],
    ["Added", "number.wide", ({ addedAt }) => moment(addedAt)],
    !readOnly && ["Actions", "buttons", (job) => jobButtons(key, job, true)],
  ]);
  const hasRows = jobs.rows.length > 0;
  const canRetry = !readOnly && hasRows && status === "failed";
  const aside = [
    h("span.muted", {}, ORDERS[status]),
    canRetry && changeButton("retry-all", "retry", "Retry all", key),
  ];
  const nothing = route().has("after")
    ? "There are no jobs past this point."
    : `No ${status} jobs${isFinished && total > 0 ? " are kept" : ""}.`;
  return card(
    `${capitalised(status)} jobs`,
    h("div.actions", {}, aside),
    hasRows ? rows : empty(nothing),
    pager(jobs),
  );
}

function schedulesCard({ schedules: { rows, total } }: QueueView): Element {
  const timing = ({ cron, timezone, every }: ScheduleRow): Child =>
    cron === undefined
      ? `Every ${duration(every)}`
      : [h("code", {}, cron), h("span.muted.wide", {}, ` ${timezone}`)];
  const about = ({ id, data }: ScheduleRow): Child => [
    h("span.line", {}, id),
    h("code.line.muted", {}, data),
  ];
  return card(
    "Schedules",
    total > rows.length && h("span.muted", {}, `The next ${rows.length} of ${count(total)}`),
    table(rows, ({ id }) => id, [
      ["Schedule", "grow", about],
      ["When", "fit", timing],
      ["Next", "number", ({ nextAt }) => moment(nextAt)],
    ]),
  );
}
