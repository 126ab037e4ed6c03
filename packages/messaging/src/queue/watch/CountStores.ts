import { derived, producer, type Store } from "@millrace/core";
import type { StateCounts } from "../store/counts.js";
import type { JobStore, Summary } from "../store/JobStore.js";
import type { LeaseMap } from "../worker/LeaseMap.js";

export interface JobCounts {
  readonly waiting: number;
  /** Due later: delayed jobs, and those that wait for a retry. */
  readonly scheduled: number;
  readonly active: number;
  /** A total: it includes jobs that `keep` has dropped, but not those removed. */
  readonly completed: number;
  /** A total: it includes jobs that `keep` has dropped, but not those removed or retried. */
  readonly failed: number;
}

export function countsOf(counts: StateCounts): JobCounts {
  const { waiting, scheduled, retrying, active, completed, failed } = counts;
  return { waiting, scheduled: scheduled + retrying, active, completed, failed };
}

interface Surroundings {
  readonly store: JobStore;
  readonly held: LeaseMap;
  onSubscription(): void;
  onError(error: unknown): void;
}

/** A queue's stores. They cost nothing while nobody reads or subscribes to them. */
export class CountStores {
  readonly counts: Record<keyof JobCounts, Store<number>>;
  readonly progress: Store<number>;
  /** Changes whenever the queue may have. */
  readonly pulse;
  isSubscribed = false;
  readonly #queue: Surroundings;
  #last: JobCounts = { waiting: 0, scheduled: 0, active: 0, completed: 0, failed: 0 };
  /** The sum of the progress of jobs that others hold. */
  #othersProgress = 0;
  #isFrozen = false;

  constructor(name: string, queue: Surroundings) {
    this.#queue = queue;
    const setSubscribed = (isSubscribed: boolean): void => {
      this.isSubscribed = isSubscribed;
      queue.onSubscription();
    };
    this.pulse = producer<object>(
      () => {
        setSubscribed(true);
        return () => setSubscribed(false);
      },
      // Unwatched, it hears of no change, so every read counts as one.
      { name, getter: () => ({}) },
    );
    const all = derived([this.pulse], () => this.#read(), { name: `${name}.counts` });
    const count = (key: keyof JobCounts): Store<number> =>
      derived([all], () => all.get()[key], { name: `${name}.${key}` });
    this.counts = {
      waiting: count("waiting"),
      scheduled: count("scheduled"),
      active: count("active"),
      completed: count("completed"),
      failed: count("failed"),
    };
    this.progress = derived([all], () => this.#meanProgress(all.get().active), {
      name: `${name}.progress`,
    });
  }

  update(): void {
    if (!this.isSubscribed) return;
    try {
      this.pulse.emit({});
    } catch (error) {
      this.#queue.onError(error);
    }
  }

  learn({ progress }: Summary): void {
    this.#othersProgress = 0;
    for (const [seq, share] of progress)
      if (!this.#queue.held.has(seq)) this.#othersProgress += share;
  }

  /** Keeps the last values, since storage may be closed from now on. */
  freeze(): void {
    this.#read();
    this.#isFrozen = true;
    this.update();
  }

  #read(): JobCounts {
    try {
      if (!this.#isFrozen) this.#last = countsOf(this.#queue.store.counts());
    } catch (error) {
      this.#queue.onError(error);
    }
    return { ...this.#last };
  }

  #meanProgress(active: number): number {
    if (active === 0) return 0;
    const { store, held } = this.#queue;
    if (!this.isSubscribed && !this.#isFrozen && !store.isAsync)
      this.learn(store.summary() as Summary);
    let sum = active > held.size ? this.#othersProgress : 0;
    for (const lease of held.values()) sum += lease.progress;
    return Math.min(sum / active, 1);
  }
}
