import { sleep } from "@millrace/internal";
import { RetryAfter } from "@millrace/messaging";
import { randomId } from "../../base/randomId.js";
import type { Definition } from "../runs/Definition.js";
import type { JournalRecord } from "../store/Journal.js";
import { keyOf, type OpenedRun, type RunDetails } from "../store/WorkflowStore.js";
import { Execution, type ExecutionSetup } from "./Execution.js";
import { tellParent } from "./endRun.js";
import { HANDOVER_MS } from "./Tenure.js";

/** How soon a job tries again whose run another transaction has locked. */
const LOCKED_RETRY_MS = 200;

type Taken = Pick<ExecutionSetup, "definition" | "ref" | "held" | "run" | "readAt" | "confirmedAt">;

/** Gives the run if it could not be taken over, and null if there is none. */
async function takeOver(
  definition: Definition,
  id: string,
  onlyIfIdle: boolean,
): Promise<Taken | OpenedRun | null> {
  const ref = { workflow: definition.name, id };
  const opening = { ...keyOf(ref), owner: randomId() };
  const readAt = Date.now();
  const storage = definition.storage();
  const run = await storage.takeOver({ ...opening, onlyIfIdle });
  if (!run?.isTaken) return run;
  storage.watchers.progressed(opening);
  const held = { ...opening, seq: run.seq, generation: run.generation };
  return { definition, ref, held, run, readAt, confirmedAt: readAt };
}

/** Waits until the last owner can begin no step, and then records that the run's code runs again. */
async function handOver(taken: Taken, signal: AbortSignal): Promise<Taken> {
  const { definition, held, run } = taken;
  await sleep(HANDOVER_MS, signal);
  const entry = JSON.stringify([{ takenOver: true } satisfies JournalRecord]);
  const write = { seq: held.seq, owner: held.owner, position: run.entries.length, entry };
  const confirmedAt = Date.now();
  const { outcome, interruption = null } = await definition.storage().write(write);
  if (outcome !== "done") throw new RetryAfter(LOCKED_RETRY_MS);
  return { ...taken, run: { ...run, interruption, entries: [...run.entries, entry] }, confirmedAt };
}

/** Does a run's job: resolves once the run has finished, or has another job or a message to wait for. */
export async function execute(
  definition: Definition,
  id: string,
  signal: AbortSignal,
  handsOn: ExecutionSetup["handsOn"],
): Promise<void> {
  let taken = await takeOver(definition, id, true);
  const isOwned = !!taken && !("run" in taken) && taken.finishedAt === null;
  if (isOwned) {
    signal.throwIfAborted();
    taken = await takeOver(definition, id, false);
  }
  if (!taken) return;
  if (!("run" in taken)) {
    if (taken.finishedAt === null) throw new RetryAfter(LOCKED_RETRY_MS);
    const { parent }: RunDetails = JSON.parse(taken.details);
    if (parent)
      await tellParent(definition.storage(), { workflow: definition.name, id }, parent, taken);
    return;
  }
  const storage = definition.storage();
  try {
    const setup = isOwned && storage.isShared ? await handOver(taken, signal) : taken;
    signal.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      const onEnd = (error?: Error): void => (error ? reject(error) : resolve());
      const execution = new Execution({ ...setup, fn: definition.fn, handsOn, onEnd });
      signal.addEventListener("abort", () => execution.abort(signal.reason));
      execution.start();
    });
  } catch (error) {
    // A takeover that came late may have found the run parked by the job's next worker.
    if (signal.reason?.code === "MILLRACE_LEASE_LOST") {
      await storage.wake(taken.ref, JSON.parse(taken.run.details));
    }
    throw error;
  }
}

/**
 * Ends a run that has been cancelled, if no worker has it and it has nothing to undo, so that this
 * needs no worker of its version. If it fails, the run's job does the same.
 */
export async function endIfIdle(definition: Definition, id: string): Promise<void> {
  const taken = await takeOver(definition, id, true).catch(() => null);
  if (!taken || !("run" in taken)) return;
  await new Promise((onEnd) => {
    new Execution({ ...taken, fn: undefined, handsOn: () => false, onEnd }).start();
  });
}
