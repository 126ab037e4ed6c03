import { isFinished, type Ownership, type RunState, type RunStore } from "./RunStore.js";

/**
 * One of the writes that every run makes. It succeeds unless the id is taken or the ownership lost.
 */
export type RunWrite =
  | {
      readonly kind: "create";
      readonly ownership: Ownership;
      readonly request: string;
      readonly details: string | undefined;
    }
  | {
      readonly kind: "append";
      readonly ownership: Ownership;
      readonly position: number;
      readonly entry: string;
    }
  | ({
      readonly kind: "update";
      readonly ownership: Ownership;
      readonly isFinished: boolean;
    } & RunState);

interface Waiting {
  readonly write: RunWrite;
  readonly size: number;
  resolve(isAccepted: boolean): void;
  reject(error: unknown): void;
}

/** Characters in one batch, unless a single write has more. */
const BATCH_SIZE = 4 * 2 ** 20;

/** More than lie between one run's last write and the first write of the run that follows it. */
const QUIET_MICROTASKS = 32;

/**
 * Gathers the writes of concurrent runs, so that they share one commit. A batch goes as soon as the
 * one before it is done, so a run that is alone waits for nothing. A batch that fails because of one
 * write in it is sent again in halves, so that no other run fails with that one.
 */
export function batchedWrites(
  writeAll: (writes: readonly RunWrite[]) => Promise<readonly boolean[]> | readonly boolean[],
  isFaultOfOneWrite?: (error: unknown) => boolean,
): Pick<RunStore, "create" | "append" | "update"> {
  const waiting: Waiting[] = [];
  let isWriting = false;

  async function drain(): Promise<void> {
    isWriting = true;
    while (waiting.length > 0) {
      await gather();
      await send(takeBatch());
    }
    isWriting = false;
  }

  async function send(batch: readonly Waiting[]): Promise<void> {
    try {
      const accepted = await writeAll(batch.map(({ write }) => write));
      for (const [index, { resolve }] of batch.entries()) resolve(accepted[index] === true);
    } catch (error) {
      if (batch.length === 1 || !isFaultOfOneWrite?.(error)) {
        for (const { reject } of batch) reject(error);
        return;
      }
      const half = batch.length >> 1;
      await send(batch.slice(0, half));
      await send(batch.slice(half));
    }
  }

  /**
   * Lets the runs that the last batch released reach their next write, if they need no I/O for it.
   * Otherwise the first to arrive would go alone, and the runs would split into two half batches.
   */
  async function gather(): Promise<void> {
    for (let quiet = 0, seen = waiting.length; quiet < QUIET_MICROTASKS; seen = waiting.length) {
      await undefined;
      quiet = waiting.length > seen ? 0 : quiet + 1;
    }
  }

  function takeBatch(): Waiting[] {
    let count = 0;
    let total = 0;
    for (const { size } of waiting) {
      total += size;
      if (count > 0 && total > BATCH_SIZE) break;
      count++;
    }
    return waiting.splice(0, count);
  }

  const submit = (write: RunWrite, size: number): Promise<boolean> =>
    new Promise((resolve, reject) => {
      waiting.push({ write, size, resolve, reject });
      if (!isWriting) void drain();
    });

  return {
    create: (ownership, request, details) =>
      submit({ kind: "create", ownership, request, details }, request.length),
    append: (ownership, position, entry) =>
      submit({ kind: "append", ownership, position, entry }, entry.length),
    update: (ownership, state) =>
      submit(
        { kind: "update", ownership, isFinished: isFinished(state.status), ...state },
        (state.output ?? state.failure ?? "").length,
      ),
  };
}
