import { toError } from "@millrace/internal";
import { whenSettled } from "../base/async.js";
import type { TaskSpec } from "../steps/StepSpec.js";
import { attempt } from "./retryAndTimeout.js";
import type { StepExecution } from "./StepExecution.js";

export function runTask(execution: StepExecution, spec: TaskSpec): void {
  const restored = restoreTask(execution, spec);
  const { skip } = spec;
  if (restored) execution.restore(restored.value);
  else if (execution.isOver || execution.context.isCompensating) execution.skip();
  else if (!skip) work(execution, spec);
  else {
    whenSettled(
      () => skip(execution.values),
      (isSkipped) => (isSkipped ? execution.skip() : work(execution, spec)),
      (thrown) => execution.fail(thrown),
    );
  }
}

/** Gives the task's stored result, if any, and registers its compensation unless that has run. */
export function restoreTask(
  execution: StepExecution,
  spec: TaskSpec,
): { readonly value: unknown } | undefined {
  const restored = execution.storedResult();
  // With an error, the value is a fallback: the task did nothing that could be undone.
  if (restored && execution.stored?.status === "success" && execution.stored.error === undefined) {
    registerCompensation(execution, spec, restored.value, execution.stored.rank);
  }
  return restored;
}

function work(execution: StepExecution, spec: TaskSpec): void {
  if (!execution.begin()) return;
  const { policy, work, fallback } = spec;
  const onRetry = (error: Error): void => execution.retrying(error);
  whenSettled(
    () => attempt((signal) => work(signal, execution.values), policy, execution.signal, onRetry),
    (value) => {
      if (execution.isOver) return;
      execution.succeed({ value, undoable: registerCompensation(execution, spec, value) });
    },
    (thrown) => {
      if (!fallback || execution.isOver) return execution.fail(thrown);
      const error = toError(thrown);
      whenSettled(
        () => fallback(error, execution.values),
        (value) => execution.succeed({ value, error }),
        (fallbackError) => execution.fail(fallbackError),
      );
    },
  );
}

function registerCompensation(
  { path, values, context, executor }: StepExecution,
  { compensate, policy }: TaskSpec,
  result: unknown,
  rank = Number.MAX_SAFE_INTEGER,
): true | undefined {
  if (!compensate) return undefined;
  executor.hasCompensation = true;
  context.compensations.push({
    path,
    rank,
    policy,
    work: (signal) => compensate(signal, result, values),
  });
  return true;
}
