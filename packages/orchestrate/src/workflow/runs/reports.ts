import { unescapeText } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import { childId, Journal, nameOf, resultOf, type StoredStep } from "../store/Journal.js";
import type { ListedRun, OpenedRun, RunDetails } from "../store/WorkflowStore.js";
import type { RunRef, WorkflowReport, WorkflowStep, WorkflowSummary } from "../WorkflowReport.js";
import type { RunStorage } from "./RunStorage.js";

function decoded<Value>(text: string | null | undefined): Value | undefined {
  return text ? decode<Value>(text) : undefined;
}

export function summarise(
  storage: RunStorage,
  workflow: string,
  runs: readonly ListedRun[],
): Promise<WorkflowSummary[]> {
  const workers = new Map<string | undefined, unknown[] | Promise<unknown[]>>();
  async function isUnserved(version: string | undefined): Promise<boolean> {
    if (!workers.has(version)) workers.set(version, storage.queue(workflow, version).workers());
    return (await workers.get(version))?.length === 0;
  }
  return Promise.all(
    runs.map(async (run) => {
      const { version, parent }: RunDetails = JSON.parse(run.details);
      return {
        workflow,
        id: unescapeText(run.id),
        status: run.status,
        version,
        startedAt: run.startedAt,
        finishedAt: run.finishedAt ?? undefined,
        error: decoded<Error>(run.failure),
        waitingFor: JSON.parse(run.waitingFor ?? "[]"),
        wakeAt: run.wakeAt ?? undefined,
        isStranded: run.finishedAt === null && (await isUnserved(version)),
        parent,
      };
    }),
  );
}

export async function reportOf(
  storage: RunStorage,
  workflow: string,
  run: OpenedRun,
): Promise<WorkflowReport> {
  const [summary] = await summarise(storage, workflow, [run]);
  const journal = new Journal(run.entries);
  return {
    ...(summary as WorkflowSummary),
    input: decode(journal.input ?? run.request),
    output: decoded(run.output),
    report: decoded(run.report),
    steps: journal.inOrder.map((step) => reportStep(step, run)),
  };
}

function reportStep(step: StoredStep, run: ListedRun): WorkflowStep {
  const status = statusOf(step, run);
  return {
    name: nameOf(step),
    kind: step.kind,
    status,
    startedAt: step.startedAt,
    finishedAt: step.endedAt,
    attempts: (step.earlierAttempts ?? 0) + (step.attempts ?? 0),
    wakeAt: step.wakeAt ?? undefined,
    result: status === "completed" ? resultOf(step) : undefined,
    error: decoded<Error>(step.error),
    children: childrenOf(step),
  };
}

function statusOf(
  { kind, endedAt, error, wakeAt }: StoredStep,
  run: ListedRun,
): WorkflowStep["status"] {
  if (endedAt !== undefined) return error ? "failed" : "completed";
  if (run.finishedAt !== null) return "aborted";
  if (kind === "compensation") return wakeAt ? "waiting" : "running";
  if (run.status === "compensating") return "aborted";
  return kind === "step" && !wakeAt ? "running" : "waiting";
}

function childrenOf(step: StoredStep): RunRef[] {
  const { children, allowed = 0, completed } = step;
  if (!children) return [];
  return Array.from({ length: allowed }, (_, item) => ({
    workflow: children.workflow,
    id: completed?.get(item)?.id ?? childId(step, item),
  }));
}
