import { noRows, type RowCounts } from "../sql/RowCounts.js";

type Slot = readonly [slot: number, version: number, census: RowCounts];

/** The counts that come with each answer from the database. */
export interface CountsReply {
  readonly pause: readonly [version: number, paused: boolean];
  readonly slots: readonly Slot[];
}

/**
 * A queue's counts as far as this process knows. Calls overlap and each sees only what had been
 * committed, so answers are merged by keeping the latest version of every tally row.
 */
export class KnownCounts {
  census = noRows();
  paused = false;
  #pauseVersion = -1;
  readonly #slots = new Map<number, { version: number; census: RowCounts; learntAt: number }>();
  #clock = 0;

  /** Call this before asking, and pass what it gives to `learn`. */
  get moment(): number {
    return this.#clock;
  }

  learn({ pause, slots }: CountsReply, askedAt: number): void {
    const learntAt = ++this.#clock;
    if (pause[0] > this.#pauseVersion) [this.#pauseVersion, this.paused] = pause;
    // What was known before asking gives way even to a lower version: a crash can undo a claim.
    for (const [slot, known] of this.#slots)
      if (known.learntAt <= askedAt) this.#slots.delete(slot);
    for (const [slot, version, census] of slots) {
      if (version > (this.#slots.get(slot)?.version ?? 0)) {
        this.#slots.set(slot, { version, census, learntAt });
      }
    }
    this.census = sumOf([...this.#slots.values()].map(({ census }) => census));
  }
}

export function sumOf(censuses: readonly RowCounts[]): RowCounts {
  const sum = noRows();
  for (const census of censuses) {
    census.forEach((count, i) => {
      sum[i] = (sum[i] as number) + count;
    });
  }
  return sum;
}
