import { decode } from "@millrace/utils/codec";
import type { StepError } from "../execution/StepError.js";
import { decodeFailure } from "../storage/encoding.js";
import type { RunStore, StoredRun } from "../storage/RunStore.js";
import { Journal } from "./Journal.js";
import { checkSameRequest, decodeRequest, type RunRequest } from "./RunRequest.js";
import { randomId } from "./randomId.js";

export type OpenedRun =
  | { readonly kind: "completed"; readonly output: unknown }
  | { readonly kind: "failed"; readonly failure: StepError }
  | {
      readonly kind: "held";
      readonly journal: Journal;
      /** Set if the run was being undone when it stopped. */
      readonly failure?: StepError;
    };

/** Makes the run, or takes it over, unless it has an outcome that stands. */
export async function openRun(
  store: RunStore,
  id: string,
  request: RunRequest,
  encodedRequest: string,
  isWanted: () => boolean,
): Promise<OpenedRun | undefined> {
  const lease = { id, owner: randomId() };

  async function readMatching(): Promise<StoredRun | undefined> {
    const run = await store.read(id);
    if (run && run.request !== encodedRequest) {
      checkSameRequest(id, decodeRequest(run.request), request);
    }
    return run;
  }

  // It comes round again only if the run is forgotten between two of these calls.
  while (isWanted()) {
    if (await store.create(lease, encodedRequest)) {
      return { kind: "held", journal: new Journal(store, lease) };
    }
    // Checked before the claim, so that a caller who is refused disturbs no worker.
    const seen = await readMatching();
    const early = seen && standingOutcome(seen);
    if (early) return early;
    if (!seen || !isWanted()) continue;
    await store.claim(lease);
    const run = await readMatching();
    if (run)
      return (
        standingOutcome(run) ?? resume(run, new Journal(store, lease, await store.entries(id)))
      );
  }
  return undefined;
}

function standingOutcome({ status, output, failure }: StoredRun): OpenedRun | undefined {
  if (status === "completed") return { kind: "completed", output: decode(output as string) };
  if (status !== "failed") return undefined;
  const { error, isFinal } = decodeFailure(failure as string);
  return isFinal ? { kind: "failed", failure: error } : undefined;
}

async function resume({ status, failure }: StoredRun, journal: Journal): Promise<OpenedRun> {
  if (status === "compensating") {
    return { kind: "held", journal, failure: decodeFailure(failure as string).error };
  }
  if (status === "failed") await journal.update({ status: "running" });
  return { kind: "held", journal };
}
