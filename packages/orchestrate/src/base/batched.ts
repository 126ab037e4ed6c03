interface Waiting<Item, Answer> {
  readonly item: Item;
  readonly size: number;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

/** Characters in one batch, unless a single item has more. */
const BATCH_SIZE = 4 * 2 ** 20;

/** More than lie between one run's last write and the first write of the run that follows it. */
const QUIET_MICROTASKS = 32;

/**
 * Gathers the calls of concurrent runs, so that they share one statement. A batch goes as soon as the
 * one before it is done, so a run that is alone waits for nothing. A batch that fails because of one
 * item in it is sent again in halves, so that no other run fails with that one.
 */
export function batched<Item, Answer>(
  sendAll: (items: readonly Item[]) => Promise<readonly Answer[]> | readonly Answer[],
  isFaultOfOneItem?: (error: unknown) => boolean,
): (item: Item, size: number) => Promise<Answer> {
  const waiting: Waiting<Item, Answer>[] = [];
  let isSending = false;

  async function drain(): Promise<void> {
    isSending = true;
    while (waiting.length > 0) {
      await gather();
      await send(takeBatch());
    }
    isSending = false;
  }

  async function send(batch: readonly Waiting<Item, Answer>[]): Promise<void> {
    try {
      const answers = await sendAll(batch.map(({ item }) => item));
      for (const [index, { resolve }] of batch.entries()) resolve(answers[index] as Answer);
    } catch (error) {
      if (batch.length === 1 || !isFaultOfOneItem?.(error)) {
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

  function takeBatch(): Waiting<Item, Answer>[] {
    let count = 0;
    let total = 0;
    for (const { size } of waiting) {
      total += size;
      if (count > 0 && total > BATCH_SIZE) break;
      count++;
    }
    return waiting.splice(0, count);
  }

  return (item, size) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, size, resolve, reject });
      if (!isSending) void drain();
    });
}
