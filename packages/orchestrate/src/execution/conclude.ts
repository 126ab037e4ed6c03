import type { Journal } from "../runs/Journal.js";
import { encodeFailure, encodeValue } from "../storage/encoding.js";
import { compensate, type Undo } from "./compensate.js";
import type { Scope } from "./Scope.js";
import { StepError } from "./StepError.js";

/** What is left to do once every step has settled. */
export interface Ending {
  readonly scope: Scope;
  readonly journal: Journal | undefined;
  readonly undos: readonly Undo[];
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
export async function conclude(ending: Ending): Promise<StepError | undefined> {
  const { scope, journal, undos } = ending;
  const failure = ending.failure ?? (await complete(ending));
  if (!failure) return undefined;
  if (undos.length === 0 && !scope.isReplay && !journal?.undoableExcept([]).length) {
    await journal?.update({ status: "failed", failure: encodeFailure(failure, false) });
    return failure;
  }
  // Stored first, so that after a crash the run goes on undoing and never forwards again.
  const stored = journal && encodeFailure(failure, true);
  await journal?.update({ status: "compensating", failure: stored });
  const errors = await compensate(undos, scope, journal, ending.signal());
  if (errors.length === 0) await journal?.update({ status: "failed", failure: stored });
  failure.compensationErrors = errors;
  for (const { message } of errors) failure.message += `. ${message}`;
  return failure;
}

async function complete({ journal, output, outputStep }: Ending): Promise<StepError | undefined> {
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
