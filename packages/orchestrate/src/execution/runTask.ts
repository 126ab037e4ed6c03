import { toError } from "@millrace/internal";
import type { TaskRecipe } from "../steps/Recipe.js";
import { attempt, whenSettled } from "./attempt.js";
import type { Job } from "./Job.js";

export function runTask(job: Job, recipe: TaskRecipe): void {
  const restored = restoreTask(job, recipe);
  const { skip } = recipe;
  if (restored) job.restore(restored.value);
  else if (job.isOver || job.scope.isReplay) job.skip();
  else if (!skip) work(job, recipe);
  else {
    whenSettled(
      () => skip(job.values),
      (isSkipped) => (isSkipped ? job.skip() : work(job, recipe)),
      (thrown) => job.fail(thrown),
    );
  }
}

/** Gives the task's stored result, if any, and takes on the compensation that it is still owed. */
export function restoreTask(job: Job, recipe: TaskRecipe): { readonly value: unknown } | undefined {
  const restored = job.storedResult();
  // With an error, the value is a fallback: the task did nothing that could be undone.
  if (restored && job.stored?.status === "success" && job.stored.error === undefined) {
    oweCompensation(job, recipe, restored.value, job.stored.rank);
  }
  return restored;
}

function work(job: Job, recipe: TaskRecipe): void {
  if (!job.begin()) return;
  const { policy, work, fallback } = recipe;
  const onRetry = (error: Error): void => job.retrying(error);
  whenSettled(
    () => attempt((signal) => work(signal, job.values), policy, job.signal, onRetry),
    (value) => {
      if (job.isOver) return;
      job.succeed({ value, undoable: oweCompensation(job, recipe, value) });
    },
    (thrown) => {
      if (!fallback || job.isOver) return job.fail(thrown);
      const error = toError(thrown);
      whenSettled(
        () => fallback(error, job.values),
        (value) => job.succeed({ value, error }),
        (fallbackError) => job.fail(fallbackError),
      );
    },
  );
}

function oweCompensation(
  { path, values, scope, execution }: Job,
  { compensate, policy }: TaskRecipe,
  result: unknown,
  rank = Number.MAX_SAFE_INTEGER,
): true | undefined {
  if (!compensate) return undefined;
  execution.isUndoable = true;
  scope.undos.push({ path, rank, policy, work: (signal) => compensate(signal, result, values) });
  return true;
}
