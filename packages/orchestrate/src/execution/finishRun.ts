import { toError } from "@millrace/internal";
import { describePath, StepError, type StepPath } from "../steps/StepError.js";
import { encodeFailure, encodeValue } from "../storage/encoding.js";
import type { Compensation, ExecutionContext } from "./ExecutionContext.js";
import { attempt } from "./retryAndTimeout.js";

/** What is left to do once every step has settled. */
export interface SettledRun {
  readonly context: ExecutionContext;
  readonly compensations: readonly Compensation[];
  readonly failure: StepError | undefined;
  readonly output: unknown;
  readonly outputStep: string;
  /** Asked for only if there is something to undo. */
  signal(): AbortSignal;
}

/**
 * Stores the output, or undoes the finished steps and stores the failure. Gives the failure, if
 * there is one; rejects on abort or a storage error.
 */
export async function finishRun(run: SettledRun): Promise<StepError | undefined> {
  const { context, compensations } = run;
  const { journal } = context;
  const failure = run.failure ?? (await complete(run));
  if (!failure) return undefined;
  if (
    compensations.length === 0 &&
    !context.isCompensating &&
    !journal?.undoableExcept([]).length
  ) {
    await journal?.update({ status: "failed", failure: encodeFailure(failure, false) });
    return failure;
  }
  // Stored first, so that after a crash the run goes on undoing and never forwards again.
  const stored = journal && encodeFailure(failure, true);
  await journal?.update({ status: "compensating", failure: stored });
  const errors = await compensate(compensations, context, run.signal());
  if (errors.length === 0) await journal?.update({ status: "failed", failure: stored });
  else await journal?.reset();
  failure.compensationErrors = errors;
  for (const { message } of errors) failure.message += `. ${message}`;
  return failure;
}

async function complete({
  context: { journal },
  output,
  outputStep,
}: SettledRun): Promise<StepError | undefined> {
  if (!journal) return undefined;
  let text: string;
  try {
    text = encodeValue(output);
  } catch (refusal) {
    return new StepError([outputStep], refusal);
  }
  await journal.update({ status: "completed", output: text });
  return undefined;
}

/**
 * Undoes tasks one by one, the last to finish first, and stores each before the next. One that
 * fails does not hold back the others. Gives those failures; rejects on abort or a storage error.
 */
async function compensate(
  compensations: readonly Compensation[],
  context: ExecutionContext,
  signal: AbortSignal,
): Promise<Error[]> {
  const { journal } = context;
  const errors: Error[] = [];
  const lastFirst = compensations.toSorted((a, b) => a.rank - b.rank).reverse();
  for (const { path, policy, work } of lastFirst) {
    signal.throwIfAborted();
    try {
      await attempt({ context, path, policy, signal, work });
    } catch (cause) {
      errors.push(couldNotUndo(path, toError(cause).message, { cause }));
      continue;
    }
    signal.throwIfAborted();
    await journal?.append({ path, status: "compensated" });
    context.emit(path, "compensated");
  }
  signal.throwIfAborted();
  for (const path of journal?.undoableExcept(lastFirst.map(({ path }) => path)) ?? []) {
    errors.push(couldNotUndo(path, "the pipeline no longer reaches its compensation"));
  }
  return errors;
}

function couldNotUndo(path: StepPath, why: string, options?: ErrorOptions): Error {
  return new Error(`Step ${describePath(path)} could not be undone: ${why}`, options);
}
