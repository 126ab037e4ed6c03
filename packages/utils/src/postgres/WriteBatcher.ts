/** Enough to amortise a commit, yet far below the 1 GB that one parameter can hold. */
const MOST_WRITES = 1000;
const MOST_CHARACTERS = 8 * 1024 * 1024;

interface Batch<Write> {
  readonly writes: Map<string, Write>;
  characters: number;
  /** Gives the error for each id whose write was refused. */
  readonly stored: Promise<Map<string, unknown>>;
}

/**
 * Gathers writes into batches and stores one batch at a time, so writes to an id land in order.
 * Within a batch, the last write to an id stands for them all.
 */
export class WriteBatcher<Write> {
  readonly #store: (writes: Write[]) => Promise<void>;
  readonly #isRefusal: (error: unknown) => boolean;
  /** Those not yet settled, oldest first. */
  readonly #batches: Batch<Write>[] = [];
  #open: Batch<Write> | undefined;

  /** `isRefusal` tells an error that one write has caused, and that must not fail the others. */
  constructor(store: (writes: Write[]) => Promise<void>, isRefusal: (error: unknown) => boolean) {
    this.#store = store;
    this.#isRefusal = isRefusal;
  }

  add(id: string, write: Write, characters: number): Promise<void> {
    let batch = this.#open;
    if (!batch || batch.writes.size >= MOST_WRITES || batch.characters >= MOST_CHARACTERS) {
      batch = this.#startBatch();
    }
    batch.writes.set(id, write);
    batch.characters += characters;
    return batch.stored.then((refused) => {
      if (refused.has(id)) throw refused.get(id);
    });
  }

  /** Resolves when the writes so far, to `id` or to any id, have succeeded or failed. */
  settled(id?: string): Promise<unknown> {
    const last = this.#batches.findLast(({ writes }) => id === undefined || writes.has(id));
    return Promise.allSettled([last?.stored]);
  }

  async #storeOrSplit(
    writes: [string, Write][],
    refused: Map<string, unknown>,
  ): Promise<Map<string, unknown>> {
    try {
      await this.#store(writes.map(([, write]) => write));
    } catch (error) {
      if (!this.#isRefusal(error)) throw error;
      if (writes.length === 1) return refused.set(writes[0]?.[0] as string, error);
      const half = writes.length >> 1;
      await this.#storeOrSplit(writes.slice(0, half), refused);
      await this.#storeOrSplit(writes.slice(half), refused);
    }
    return refused;
  }

  #startBatch(): Batch<Write> {
    const batch: Batch<Write> = {
      writes: new Map(),
      characters: 0,
      stored: this.settled().then(async () => {
        // Callers whom the last batch has just released get the rest of this tick to join.
        await new Promise((resolve) => process.nextTick(resolve));
        if (this.#open === batch) this.#open = undefined;
        try {
          return await this.#storeOrSplit([...batch.writes], new Map());
        } finally {
          this.#batches.shift();
        }
      }),
    };
    this.#batches.push(batch);
    this.#open = batch;
    return batch;
  }
}
