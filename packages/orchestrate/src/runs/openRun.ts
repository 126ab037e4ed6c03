import { decode } from "@millrace/utils/codec";
import { randomId } from "../base/randomId.js";
import { listNames, type Plan, type PlanNode } from "../steps/compilePlan.js";
import { StepError } from "../steps/StepError.js";
import { isWork } from "../steps/StepSpec.js";
import { decodeFailure, encodeError, encodeFailure } from "../storage/encoding.js";
import { RunJournal } from "../storage/RunJournal.js";
import type { RunStore, StoredRun } from "../storage/RunStore.js";
import { countCrashedRecoveries } from "../storage/StepRecord.js";

export type OpenedRun =
  | { readonly kind: "completed"; readonly output: unknown }
  | { readonly kind: "failed"; readonly failure: StepError }
  | {
      readonly kind: "owned";
      readonly journal: RunJournal;
      /** Set if the run has failed, and all that is left is to undo it. */
      readonly failure?: StepError;
    };

export interface RunToOpen {
  readonly id: string;
  readonly plan: Plan;
  /** Encoded. */
  readonly request: string;
  readonly details: string | undefined;
  /** Set for `recover`, whose crashes are counted. A caller of `run` decides for itself. */
  readonly maxRecoveries: number | undefined;
  /** Rejects if the stored run is not the one that was asked for. */
  checkSame(stored: StoredRun): Promise<void>;
  isWanted(): boolean;
}

/** Makes the run, or takes it over, unless it has an outcome that is final. */
export async function openRun(store: RunStore, wanted: RunToOpen): Promise<OpenedRun | undefined> {
  const { id, request, details, isWanted } = wanted;
  const ownership = { id, owner: randomId() };

  async function readMatching(): Promise<StoredRun | undefined> {
    const run = await store.read(id);
    if (run && run.request !== request) await wanted.checkSame(run);
    return run;
  }

  // The loop repeats only if the run is forgotten between two of these calls.
  while (isWanted()) {
    if (await store.create(ownership, request, details)) {
      return { kind: "owned", journal: new RunJournal(store, ownership) };
    }
    // Checked before the takeover, so that a caller who is refused disturbs no worker.
    const seen = await readMatching();
    const early = seen && finalOutcome(seen);
    if (early) return early;
    if (!seen || !isWanted()) continue;
    await store.takeOver(ownership);
    const run = await readMatching();
    if (!run) continue;
    const outcome = finalOutcome(run);
    if (outcome) return outcome;
    const entries = await store.entries(id);
    return resume(run, new RunJournal(store, ownership, entries), entries, wanted);
  }
  return undefined;
}

function finalOutcome({ status, output, failure }: StoredRun): OpenedRun | undefined {
  if (status === "completed") return { kind: "completed", output: decode(output as string) };
  if (status !== "failed") return undefined;
  const { error, isFinal } = decodeFailure(failure as string);
  return isFinal ? { kind: "failed", failure: error } : undefined;
}

async function resume(
  { status, failure: storedFailure }: StoredRun,
  journal: RunJournal,
  entries: readonly string[],
  { plan, maxRecoveries }: RunToOpen,
): Promise<OpenedRun> {
  if (status === "failed") {
    await journal.reset();
    await journal.update({ status: "running" });
    return { kind: "owned", journal };
  }
  let failure = status === "running" ? undefined : decodeFailure(storedFailure as string).error;
  if (maxRecoveries === undefined) return { kind: "owned", journal, failure };

  const crashes = countCrashedRecoveries(entries);
  if (crashes >= maxRecoveries && failure) {
    const error = crashedError(crashes, "undoing it; run() with its id tries again");
    failure.compensationErrors = [error];
    failure.message += `. ${error.message}`;
    return { kind: "failed", failure };
  }
  if (crashes >= maxRecoveries) {
    const names = stepsUnderWay(plan, journal);
    const path = [names[0] ?? plan.output?.name ?? ""];
    const error = crashedError(crashes, `at ${listNames(names.length > 0 ? names : path)}`);
    failure = new StepError(path, error);
    const mustUndo = journal.undoableExcept([]).length > 0;
    if (names.length > 0) {
      await journal.append({ path, status: "error", error: encodeError(error) });
    }
    const stored = encodeFailure(failure, mustUndo);
    await journal.update({ status: mustUndo ? "compensating" : "failed", failure: stored });
    if (!mustUndo) return { kind: "failed", failure };
    await journal.reset();
  }
  await journal.recovery.start();
  return { kind: "owned", journal, failure };
}

/** The steps with no stored outcome that wait for no other such step. */
function stepsUnderWay({ nodes }: Plan, journal: RunJournal): string[] {
  const unsettled = new Set<PlanNode>();
  const names: string[] = [];
  for (const node of nodes) {
    const stored = journal.find([node.name]);
    if (node.deps.some((dep) => unsettled.has(dep))) unsettled.add(node);
    else if (isWork(node.spec) && stored?.status !== "success" && !stored?.skip) {
      unsettled.add(node);
      if (!stored?.isExhausted) names.push(node.name);
    }
  }
  return names;
}

function crashedError(recoveries: number, where: string): Error {
  const message = `The process ended in each of the last ${recoveries} recoveries of this run (maxRecoveries), while ${where}`;
  return Object.assign(new Error(message), { code: "MILLRACE_RUN_CRASHED" });
}
