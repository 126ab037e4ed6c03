import { escapeText, show, unescapeText } from "@millrace/internal";
import { cut, describeError, describeValue, errorMessage } from "../../shared/describe.js";
import {
  type RunRefLike,
  WORKFLOW_STATUSES,
  type WorkflowLike,
  type WorkflowReportLike,
  type WorkflowRunLike,
  type WorkflowStepLike,
} from "../../shared/workflows.js";
import { HttpError } from "../HttpError.js";
import type { WorkflowMonitor } from "../monitors/WorkflowMonitor.js";
import type {
  Paged,
  RunLink,
  TimelineRow,
  WorkflowRunRow,
  WorkflowRunView,
  WorkflowView,
} from "../PageData.js";
import { badRequest, choiceIn, wholeIn } from "./query.js";
import { DETAIL_LENGTH, LINE_LENGTH } from "./readJobs.js";

const PAGE_SIZE = 20;
const STEPS_IN_A_PAGE = 100;
const STEP_VALUE_LENGTH = 2000;
const MOST_CHILDREN = 50;

type Linker = (ref: RunRefLike) => RunLink;

export async function readWorkflow(
  { key, workflow }: WorkflowMonitor,
  query: URLSearchParams,
): Promise<WorkflowView> {
  // A search may go through every run, so the page asks for it once, and not at each update.
  const runs = query.get("search") ? undefined : await readRuns(workflow, query);
  return { kind: "workflow", key, runs };
}

export async function readRuns(
  workflow: WorkflowLike,
  query: URLSearchParams,
): Promise<Paged<WorkflowRunRow>> {
  const runs = await workflow.listRuns({
    status: choiceIn(query, "status", WORKFLOW_STATUSES),
    search: query.get("search") || undefined,
    after: unescapeText(query.get("after") ?? "") || undefined,
    limit: PAGE_SIZE + 1,
  });
  const rows = runs.slice(0, PAGE_SIZE).map(runRow);
  return { rows, before: undefined, after: runs.length > PAGE_SIZE ? rows.at(-1)?.key : undefined };
}

export function runIn(query: URLSearchParams): string {
  const key = query.get("run");
  if (!key) throw badRequest("run", key, "a run's id");
  return unescapeText(key);
}

export async function existingRun(workflow: WorkflowLike, id: string): Promise<WorkflowReportLike> {
  const run = await workflow.getRun(id);
  if (run) return run;
  throw new HttpError(404, `There is no run ${show(id)} of ${show(workflow.name)}`);
}

/** Without `from`, the steps are the latest, so that the page follows a long run. */
export async function readWorkflowRun(
  { key, workflow }: WorkflowMonitor,
  query: URLSearchParams,
  monitors: readonly WorkflowMonitor[],
): Promise<WorkflowRunView> {
  const run = await existingRun(workflow, runIn(query));
  const { steps, status, error, parent } = run;
  const keys = new Map(monitors.map((monitor) => [monitor.workflow.name, monitor.key]));
  keys.set(workflow.name, key);
  const link: Linker = ({ workflow, id }) => ({
    workflow: keys.get(workflow),
    key: escapeText(id),
    name: workflow,
    id,
  });
  const latest = Math.max(steps.length - STEPS_IN_A_PAGE, 0);
  const from = Math.min(wholeIn(query, "from") ?? latest, latest);
  const rows = steps
    .slice(from, from + STEPS_IN_A_PAGE)
    .map((step, index) => timelineRow(step, from + index, link));
  const text = (value: unknown): string =>
    describeValue(value, { length: DETAIL_LENGTH, isMultiline: true });
  return {
    kind: "run",
    key,
    run: runRow(run),
    parent: parent && link(parent),
    input: text(run.input),
    output: status === "completed" ? text(run.output) : undefined,
    report: run.report === undefined ? undefined : text(run.report),
    error: error && describeError(error, DETAIL_LENGTH),
    isUndone: steps.some(({ kind }) => kind === "compensation"),
    steps: { rows, total: steps.length },
  };
}

function runRow(run: WorkflowRunLike): WorkflowRunRow {
  const { id, status, version, startedAt, finishedAt, waitingFor, wakeAt, isStranded } = run;
  const error = run.error && errorMessage(run.error, LINE_LENGTH);
  const key = escapeText(id);
  return { key, id, status, version, startedAt, finishedAt, error, waitingFor, wakeAt, isStranded };
}

function timelineRow(step: WorkflowStepLike, index: number, link: Linker): TimelineRow {
  const { kind, status, startedAt, finishedAt, attempts, wakeAt, result, error, children } = step;
  const limits = { length: STEP_VALUE_LENGTH, isMultiline: true };
  return {
    index,
    name: cut(step.name, LINE_LENGTH),
    kind,
    status,
    startedAt,
    finishedAt,
    attempts,
    wakeAt,
    result: result === undefined ? undefined : describeValue(result, limits),
    error: error && errorMessage(error, STEP_VALUE_LENGTH),
    children: { rows: children.slice(0, MOST_CHILDREN).map(link), total: children.length },
  };
}
