const MOST_ITEMS = 1000;
const MOST_WEIGHT = 16 * 1024 * 1024;

interface Batch {
  readonly kind: unknown;
  readonly items: unknown[];
  readonly results: Promise<readonly unknown[]>;
  weight: number;
}

/** Runs statements one at a time, so that calls take effect in order even if nobody awaits them. */
export class CallSequencer {
  #tail: Promise<unknown> = Promise.resolve();
  /** The last batch, while it can still take items. */
  #openBatch: Batch | undefined;

  run<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#tail.then(work);
    this.#openBatch = undefined;
    // The failure is the caller's, who has `done`.
    this.#tail = done.catch(() => {});
    return done;
  }

  /** Neighbours of one kind share a call of `work`, which gives a result for each. */
  batch<Item, T>(
    kind: unknown,
    item: Item,
    weight: number,
    work: (items: Item[]) => Promise<readonly T[]>,
  ): Promise<T> {
    let batch = this.#openBatch;
    const isFull = batch && (batch.items.length === MOST_ITEMS || batch.weight > MOST_WEIGHT);
    if (!batch || batch.kind !== kind || isFull) {
      const items: Item[] = [];
      const results = this.run(() => {
        if (this.#openBatch?.items === items) this.#openBatch = undefined;
        return work(items);
      });
      batch = this.#openBatch = { kind, items, results, weight: 0 };
    }
    const index = batch.items.push(item) - 1;
    batch.weight += weight;
    return batch.results.then((results) => results[index] as T);
  }
}
