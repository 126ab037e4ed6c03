import type { PipelineSummary, PipelineView, RunRow, StepRow } from "../../PageData.js";
import { type Child, h } from "../dom.js";
import { capitalised, count, counted, duration } from "../format.js";
import { linkWith, route } from "../route.js";
import { graph } from "./graph.js";
import { alarm, badge, card, empty, heading, moment, pager, switcher, table } from "./parts.js";

export function pipelinePage(pipeline: PipelineSummary, view: PipelineView): Child {
  const { run, steps, error } = view;
  const title = run
    ? heading(
        ["Pipeline / ", h("a", { href: linkWith({ run: undefined }) }, pipeline.name)],
        `Run ${run.id}`,
        badge(run.status),
      )
    : heading("Pipeline", pipeline.name, badge(pipeline.status));
  const note = run
    ? ["Started ", moment(run.startedAt)]
    : `${counted(pipeline.activeRuns, "run")} under way in this process`;
  return [
    title,
    alarm(error),
    card("Graph", h("span.muted", {}, note), graph(steps)),
    h("div.pair.even", {}, stepsCard(view), runsCard(view)),
  ];
}

function withError(first: Element, error: string | undefined): Child {
  return [first, error !== undefined && h("span.line.bad", { title: error }, error)];
}

function stepsCard({ steps, run }: PipelineView): Element {
  const about = ({ label, deps, error }: StepRow): Child => {
    const after = deps?.length ? h("span.muted", {}, ` after ${deps.join(", ")}`) : undefined;
    return withError(h("span.line", {}, label, after), error);
  };
  return card(
    "Steps",
    undefined,
    table(steps, ({ name }) => name, [
      ["Step", "grow", about],
      ["Status", "fit", ({ status }) => badge(status)],
      [run ? "Attempts" : "Runs", "number.wide", (step) => (step.count ? count(step.count) : "–")],
      ["Took", "number", (step) => duration(step.duration)],
    ]),
  );
}

function runsCard({ runs, run }: PipelineView): Element {
  const filters = [undefined, "running", "completed", "failed"].map(
    (status): [string, string, boolean] => [
      capitalised(status ?? "all"),
      linkWith({ status, after: undefined }),
      (route().get("status") ?? undefined) === status,
    ],
  );
  const about = ({ key, id, error }: RunRow): Child => {
    const attributes = { href: linkWith({ run: key }), "aria-current": key === run?.key && "true" };
    return withError(h("a.line.seq", attributes, id), error);
  };
  const took = ({ startedAt, finishedAt }: RunRow): string =>
    duration(finishedAt && finishedAt - startedAt);
  const rows = table(runs.rows, ({ key }) => key, [
    ["Run", "grow", about],
    ["Status", "fit", ({ status }) => badge(status)],
    ["Started", "number.wide", ({ startedAt }) => moment(startedAt)],
    ["Took", "number", took],
  ]);
  return card(
    "Runs",
    switcher("Runs by status", filters),
    runs.rows.length > 0 ? rows : empty("No runs to show."),
    pager(runs),
  );
}
