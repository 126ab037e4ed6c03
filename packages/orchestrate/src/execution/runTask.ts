import { toError } from "@millrace/internal";
import { whenSettled } from "../base/async.js";
import type { TaskSpec } from "../steps/StepSpec.js";
import { attempt } from "./retryAndTimeout.js";
import type { StepExecution } from "./StepExecution.js";
import { handOver, type StepResult } from "./StepState.js";

export function runTask(execution: StepExecution, spec: TaskSpec): void {
  const restored = restoreTask(execution, spec);
  const { stored, context } = execution;
  if (restored) execution.restore(restored);
  else if (execution.isOver || context.isCompensating || stored?.skip) execution.skip();
  else if (stored?.isExhausted) execution.restoreFailure(stored.error as string);
  else if (!spec.skip || stored?.skip === false) work(execution, spec);
  else skipOrWork(execution, spec);
}

/** Gives the task's stored result, if any, and registers its compensation unless that has run. */
export function restoreTask(execution: StepExecution, spec: TaskSpec): StepResult | undefined {
  const restored = execution.storedResult();
  // With an error, the value is a fallback: the task did nothing that could be undone.
  if (restored && execution.stored?.status === "success" && execution.stored.error === undefined) {
    execution.result = restored;
    registerCompensation(execution, spec, execution.stored.rank);
  }
  return restored;
}

/** Either answer is stored before anything comes of it, so a resumed run takes the same branch. */
function skipOrWork(execution: StepExecution, spec: TaskSpec): void {
  const { context, path } = execution;
  const { skip } = spec;
  whenSettled(
    () => skip?.(execution.values()),
    (isSkipped) => {
      const goOn = (): void => (isSkipped ? execution.skip() : work(execution, spec));
      if (!context.journal || execution.isOver) goOn();
      else void context.store({ path, skip: Boolean(isSkipped) }).then(goOn);
    },
    (thrown) => execution.fail(thrown),
  );
}

function work(execution: StepExecution, spec: TaskSpec): void {
  if (!execution.begin()) return;
  const { context, path } = execution;
  const { policy, work, fallback } = spec;
  whenSettled(
    () =>
      attempt({
        context,
        path,
        policy,
        signal: execution.signal,
        work: (signal) => work(signal, execution.values()),
        onRetry: (error) => execution.retrying(error),
      }),
    (value) => {
      if (execution.isOver) return;
      execution.succeed({ value, undoable: registerCompensation(execution, spec) });
    },
    (thrown) => {
      if (!fallback || execution.isOver) return execution.fail(thrown);
      const error = toError(thrown);
      whenSettled(
        () => fallback(error, execution.values()),
        (value) => execution.succeed({ value, error }),
        (fallbackError) => execution.fail(fallbackError),
      );
    },
  );
}

function registerCompensation(
  execution: StepExecution,
  { compensate, policy }: TaskSpec,
  rank = Number.MAX_SAFE_INTEGER,
): true | undefined {
  if (!compensate) return undefined;
  execution.executor.hasCompensation = true;
  execution.context.compensations.push({
    path: execution.path,
    rank,
    policy,
    work: (signal) => compensate(signal, handOver(execution.result), execution.values()),
  });
  return true;
}
