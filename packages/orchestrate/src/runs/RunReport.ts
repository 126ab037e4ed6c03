import { decode } from "@millrace/utils/codec";
import type { Plan } from "../steps/compilePlan.js";
import type { TaskStatus } from "../steps/StepDefinition.js";
import type { StepPath } from "../steps/StepError.js";
import type { StepEvent, StepEventStatus } from "../steps/StepEvent.js";
import { isWork } from "../steps/StepSpec.js";
import { decodeFailure } from "../storage/encoding.js";
import type { ListedRun, RunStatus } from "../storage/RunStore.js";
import { attemptsOf, foldEntries } from "../storage/StepRecord.js";

export interface RunSummary {
  readonly id: string;
  readonly status: RunStatus;
  /** Milliseconds since the epoch. */
  readonly startedAt: number;
  readonly finishedAt: number | undefined;
  readonly error: Error | undefined;
}

export interface RunReport extends RunSummary {
  /** Every task, fan-out and child pipeline, by name. */
  readonly steps: Record<string, StepReport>;
}

export interface StepReport {
  status: TaskStatus | "compensated";
  /** Over every resumption of the run, but for attempts that a crash cut short. */
  attempts: number;
  duration: number | undefined;
  error: Error | undefined;
  /** For a child pipeline: those of its steps that were reached. */
  steps?: Record<string, StepReport>;
}

export function summarise({ id, status, startedAt, finishedAt, failure }: ListedRun): RunSummary {
  const error = failure === undefined ? undefined : decodeFailure(failure).error;
  return { id, status, startedAt, finishedAt, error };
}

const STATUS_AFTER: Record<StepEventStatus, StepReport["status"] | undefined> = {
  running: "running",
  retrying: "running",
  success: "success",
  error: "error",
  aborted: "idle",
  skipped: "skipped",
  compensated: "compensated",
  restored: undefined,
};

/** What is stored, brought up to date by what this process has seen of the run. */
export function reportSteps(
  plan: Plan,
  entries: readonly string[],
  events: readonly StepEvent[],
): Record<string, StepReport> {
  const steps: Record<string, StepReport> = {};
  for (const { name, spec } of plan.nodes) if (isWork(spec)) reportAt(steps, [name]);
  for (const stored of foldEntries(entries).values()) {
    const { path, status = "idle", duration, error } = stored;
    const attempts = attemptsOf(stored);
    if (typeof path.at(-1) === "number") continue;
    const decoded = error === undefined ? undefined : decode<Error>(error);
    Object.assign(reportAt(steps, path), { status, attempts, duration, error: decoded });
  }
  for (const event of events) {
    const report = reportAt(steps, event.path);
    report.status = STATUS_AFTER[event.status] ?? report.status;
    if (event.status === "compensated" || event.status === "restored") continue;
    report.attempts = event.attempts + (event.status === "retrying" ? 1 : 0);
    report.duration = event.duration;
    report.error = event.error;
  }
  return steps;
}

function reportAt(top: Record<string, StepReport>, path: StepPath): StepReport {
  let report: StepReport | undefined;
  for (const name of path) {
    if (report) report.steps ??= {};
    const steps = report?.steps ?? top;
    if (!Object.hasOwn(steps, name)) {
      // Unlike an assignment, this treats `__proto__` as any other name.
      const value = { status: "idle", attempts: 0, duration: undefined, error: undefined };
      Object.defineProperty(steps, name, {
        value,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    }
    report = steps[name];
  }
  return report as StepReport;
}
