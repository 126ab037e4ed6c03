import { escapeText, show, unescapeText } from "@millrace/internal";
import { errorMessage } from "../../shared/describe.js";
import type { RunLike, StepLike, StepReportLike } from "../../shared/pipelines.js";
import { HttpError } from "../HttpError.js";
import type { PipelineMonitor } from "../monitors/PipelineMonitor.js";
import type { PipelineView, RunRow, StepRow } from "../PageData.js";
import { choiceIn } from "./query.js";
import { LINE_LENGTH } from "./readJobs.js";

const PAGE_SIZE = 20;
const ERROR_LENGTH = 2000;
const RUN_STATUSES = ["running", "compensating", "completed", "failed"] as const;

export async function readPipeline(
  { key, pipeline }: PipelineMonitor,
  query: URLSearchParams,
): Promise<PipelineView> {
  const [id, after] = ["run", "after"].map((name) => unescapeText(query.get(name) ?? ""));
  const status = choiceIn(query, "status", RUN_STATUSES);
  const [runs, run] = await Promise.all([
    pipeline.listRuns({ status, after: after || undefined, limit: PAGE_SIZE + 1 }),
    id ? pipeline.getRun(id) : undefined,
  ]);
  if (id && !run) throw new HttpError(404, `The run ${show(id)} is not remembered`);

  const snapshot = pipeline.inspect();
  const error = run ? run.error : pipeline.error.get();
  const steps = snapshot.nodes.flatMap((node) =>
    run ? stepInRun(node, run.steps) : [stepAtPresent(node)],
  );
  const rows = runs.slice(0, PAGE_SIZE).map(runRow);
  return {
    kind: "pipeline",
    key,
    run: run && runRow(run),
    steps: inferStatuses(steps, run?.status ?? snapshot.status, error),
    error: error && errorMessage(error, ERROR_LENGTH),
    runs: {
      rows,
      before: undefined,
      after: runs.length > PAGE_SIZE ? rows.at(-1)?.key : undefined,
    },
  };
}

/** Sources and raw steps have no status of their own. */
type Draft = Omit<StepRow, "status"> & { readonly status: string | undefined };

function stepAtPresent({ runCount, error, ...node }: StepLike): Draft {
  return { ...node, count: runCount, error: error && errorMessage(error, ERROR_LENGTH) };
}

function stepInRun(node: StepLike, reports: Record<string, StepReportLike>): Draft[] {
  const { name, label, kind, deps } = node;
  const report = Object.hasOwn(reports, name) ? reports[name] : undefined;
  return reported({ name, label, kind, deps }, report);
}

function reported(
  step: Pick<StepRow, "name" | "label" | "kind" | "deps">,
  report: StepReportLike | undefined,
): Draft[] {
  const { status, attempts, duration, error, steps = {} } = report ?? {};
  const message = error && errorMessage(error, ERROR_LENGTH);
  const children = Object.entries(steps).flatMap(([child, childReport]) => {
    const name = `${step.name}/${child}`;
    return reported({ name, label: name, kind: "step", deps: undefined }, childReport);
  });
  const own = { ...step, status, count: attempts, duration, progress: undefined, error: message };
  return [own, ...children];
}

/** A step without a status has succeeded if what depends on it has begun, or if all has ended well. */
function inferStatuses(steps: readonly Draft[], overall: string, error: unknown): StepRow[] {
  const blamed = (error as { step?: unknown } | undefined)?.step;
  const delivered = new Set<string>();
  const infer = ({ name }: Draft): string => {
    if (name === blamed) return "error";
    return delivered.has(name) || overall === "completed" ? "success" : "idle";
  };
  const rows = steps.toReversed().map((step) => {
    const status = step.status ?? infer(step);
    if (status !== "idle" && status !== "skipped") {
      for (const dep of step.deps ?? []) delivered.add(dep);
    }
    return { ...step, status };
  });
  return rows.reverse();
}

function runRow({ id, status, startedAt, finishedAt, error }: RunLike): RunRow {
  const message = error && errorMessage(error, LINE_LENGTH);
  return { key: escapeText(id), id, status, startedAt, finishedAt, error: message };
}
