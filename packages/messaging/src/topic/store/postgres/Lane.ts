const MOST_ITEMS = 1000;
const MOST_WEIGHT = 16 * 1024 * 1024;

interface Gathering {
  readonly kind: unknown;
  readonly items: unknown[];
  readonly answers: Promise<readonly unknown[]>;
  weight: number;
}

/** Runs statements one at a time, so that calls take effect in order even if nobody awaits them. */
export class Lane {
  #tail: Promise<unknown> = Promise.resolve();
  /** The last in line, while it can still take items. */
  #gathering: Gathering | undefined;

  run<T>(work: () => Promise<T>): Promise<T> {
    const done = this.#tail.then(work);
    this.#gathering = undefined;
    // The failure is the caller's, who has `done`.
    this.#tail = done.catch(() => {});
    return done;
  }

  /** Neighbours of one kind share a call of `work`, which gives an answer for each. */
  gather<Item, T>(
    kind: unknown,
    item: Item,
    weight: number,
    work: (items: Item[]) => Promise<readonly T[]>,
  ): Promise<T> {
    let batch = this.#gathering;
    const isFull = batch && (batch.items.length === MOST_ITEMS || batch.weight > MOST_WEIGHT);
    if (!batch || batch.kind !== kind || isFull) {
      const items: Item[] = [];
      const answers = this.run(() => {
        if (this.#gathering?.items === items) this.#gathering = undefined;
        return work(items);
      });
      batch = this.#gathering = { kind, items, answers, weight: 0 };
    }
    const index = batch.items.push(item) - 1;
    batch.weight += weight;
    return batch.answers.then((answers) => answers[index] as T);
  }
}
