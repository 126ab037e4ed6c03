import { toError } from "@millrace/internal";
import type { Journal } from "../runs/Journal.js";
import type { AttemptPolicy } from "../steps/attemptPolicy.js";
import { attempt } from "./attempt.js";
import type { Scope } from "./Scope.js";
import { describePath, type StepPath } from "./StepError.js";

/** A compensation that is owed if the run fails. */
export interface Undo {
  readonly path: StepPath;
  /** When a stored task finished, among those stored. Tasks of this go rank above them all. */
  readonly rank: number;
  readonly policy: AttemptPolicy;
  work(signal: AbortSignal): unknown;
}

/**
 * Undoes tasks one by one, the last to finish first, and stores each before the next. One that
 * fails does not hold back the others. Gives those failures; rejects on abort or a storage error.
 */
export async function compensate(
  undos: readonly Undo[],
  scope: Scope,
  journal: Journal | undefined,
  signal: AbortSignal,
): Promise<Error[]> {
  const errors: Error[] = [];
  for (const { path, policy, work } of undos.toSorted((a, b) => a.rank - b.rank).reverse()) {
    signal.throwIfAborted();
    try {
      await attempt(work, policy, signal);
    } catch (cause) {
      errors.push(couldNotUndo(path, toError(cause).message, { cause }));
      continue;
    }
    signal.throwIfAborted();
    await journal?.append({ path, status: "compensated" });
    scope.report(path, "compensated");
  }
  signal.throwIfAborted();
  for (const path of journal?.undoableExcept(undos.map((undo) => undo.path)) ?? []) {
    errors.push(couldNotUndo(path, "the pipeline no longer reaches its compensation"));
  }
  return errors;
}

function couldNotUndo(path: StepPath, why: string, options?: ErrorOptions): Error {
  return new Error(`Step ${describePath(path)} could not be undone: ${why}`, options);
}
