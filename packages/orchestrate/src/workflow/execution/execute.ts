import { RetryAfter } from "@millrace/messaging";
import { randomId } from "../../base/randomId.js";
import type { Definition } from "../runs/Definition.js";
import { keyOf, type OpenedRun, type RunDetails } from "../store/WorkflowStore.js";
import { Execution, type ExecutionSetup } from "./Execution.js";
import { tellParent } from "./endRun.js";

/** How soon a job tries again whose run another transaction has locked. */
const LOCKED_RETRY_MS = 200;

type Taken = Pick<ExecutionSetup, "definition" | "ref" | "held" | "run" | "readAt">;

/** Gives the run if it could not be taken over, and null if there is none. */
async function takeOver(
  definition: Definition,
  id: string,
  onlyIfIdle?: boolean,
): Promise<Taken | OpenedRun | null> {
  const ref = { workflow: definition.name, id };
  const opening = { ...keyOf(ref), owner: randomId() };
  const readAt = Date.now();
  const storage = definition.storage();
  const run = await storage.takeOver({ ...opening, onlyIfIdle });
  if (!run?.isTaken) return run;
  storage.watchers.progressed(opening);
  const held = { ...opening, seq: run.seq, generation: run.generation };
  return { definition, ref, held, run, readAt };
}

/** Does a run's job: resolves once the run has finished, or has another job or a message to wait for. */
export async function execute(
  definition: Definition,
  id: string,
  signal: AbortSignal,
  handsOn: ExecutionSetup["handsOn"],
): Promise<void> {
  const taken = await takeOver(definition, id);
  if (!taken) return;
  if (!("run" in taken)) {
    if (taken.finishedAt === null) throw new RetryAfter(LOCKED_RETRY_MS);
    const { parent }: RunDetails = JSON.parse(taken.details);
    if (parent)
      await tellParent(definition.storage(), { workflow: definition.name, id }, parent, taken);
    return;
  }
  signal.throwIfAborted();
  await new Promise<void>((resolve, reject) => {
    const onEnd = (error?: Error): void => (error ? reject(error) : resolve());
    const execution = new Execution({ ...taken, fn: definition.fn, handsOn, onEnd });
    signal.addEventListener("abort", () => execution.abort(signal.reason));
    execution.start();
  });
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
