import { decode } from "@millrace/utils/codec";
import { randomId } from "../base/randomId.js";
import type { StepError } from "../steps/StepError.js";
import { decodeFailure } from "../storage/encoding.js";
import { RunJournal } from "../storage/RunJournal.js";
import type { RunStore, StoredRun } from "../storage/RunStore.js";
import { checkSameRequest, decodeRequest, type RunRequest } from "./RunRequest.js";

export type OpenedRun =
  | { readonly kind: "completed"; readonly output: unknown }
  | { readonly kind: "failed"; readonly failure: StepError }
  | {
      readonly kind: "owned";
      readonly journal: RunJournal;
      /** Set if the run was being undone when it stopped. */
      readonly failure?: StepError;
    };

/** Makes the run, or takes it over, unless it has an outcome that is final. */
export async function openRun(
  store: RunStore,
  id: string,
  request: RunRequest,
  encodedRequest: string,
  isWanted: () => boolean,
): Promise<OpenedRun | undefined> {
  const ownership = { id, owner: randomId() };

  async function readMatching(): Promise<StoredRun | undefined> {
    const run = await store.read(id);
    if (run && run.request !== encodedRequest) {
      checkSameRequest(id, decodeRequest(run.request), request);
    }
    return run;
  }

  // The loop repeats only if the run is forgotten between two of these calls.
  while (isWanted()) {
    if (await store.create(ownership, encodedRequest)) {
      return { kind: "owned", journal: new RunJournal(store, ownership) };
    }
    // Checked before the takeover, so that a caller who is refused disturbs no worker.
    const seen = await readMatching();
    const early = seen && finalOutcome(seen);
    if (early) return early;
    if (!seen || !isWanted()) continue;
    await store.takeOver(ownership);
    const run = await readMatching();
    if (run)
      return (
        finalOutcome(run) ?? resume(run, new RunJournal(store, ownership, await store.entries(id)))
      );
  }
  return undefined;
}

function finalOutcome({ status, output, failure }: StoredRun): OpenedRun | undefined {
  if (status === "completed") return { kind: "completed", output: decode(output as string) };
  if (status !== "failed") return undefined;
  const { error, isFinal } = decodeFailure(failure as string);
  return isFinal ? { kind: "failed", failure: error } : undefined;
}

async function resume({ status, failure }: StoredRun, journal: RunJournal): Promise<OpenedRun> {
  if (status === "compensating") {
    return { kind: "owned", journal, failure: decodeFailure(failure as string).error };
  }
  if (status === "failed") await journal.update({ status: "running" });
  return { kind: "owned", journal };
}
