import { producer, type Store, state } from "@millrace/core";
import { type CancelTimer, startTimer, toError } from "@millrace/internal";
import type { CacheStats } from "./types.js";

/** Store hits take nanoseconds, so watchers hear of them in bulk. */
const STORE_HIT_DELAY_MS = 100;

/** A cache's `stats` and `error` stores. Counting allocates nothing until somebody looks. */
export class StatsRecorder {
  readonly error = state<Error | undefined>(undefined, { equals: () => false });
  readonly stats: Store<CacheStats>;
  #storeHits = 0;
  readonly #hits: number[];
  #misses = 0;
  #errors = 0;
  #snapshot: CacheStats | undefined;
  #emit: ((stats: CacheStats) => void) | undefined;
  #isWaitingForHit = false;
  #cancelPublish: CancelTimer | undefined;

  constructor(tierCount: number) {
    this.#hits = Array(tierCount).fill(0);
    const get = (): CacheStats => this.#read();
    const { source } = producer<CacheStats>(
      ({ emit }) => {
        this.#emit = emit;
        this.#publish();
        return () => {
          this.#emit = undefined;
          this.#isWaitingForHit = false;
          this.#cancelPublish?.();
        };
      },
      { name: "stats", getter: get, equals: Object.is },
    );
    this.stats = { get, source };
  }

  storeHit(): void {
    this.#storeHits++;
    if (this.#isWaitingForHit) this.#publishSoon();
  }

  hit(tier: number): void {
    (this.#hits[tier] as number)++;
    this.#changed();
  }

  miss(): void {
    this.#misses++;
    this.#changed();
  }

  /** Watchers hear at once of the store hits that a timer was holding back. */
  close(): void {
    this.#cancelPublish?.();
    this.#emit?.(this.#read());
  }

  /** Never throws, so that a watcher of `error` cannot break the work that is reporting. */
  readonly fail = (thrown: unknown): void => {
    this.#errors++;
    for (const tell of [() => this.#changed(), () => this.error.set(toError(thrown))]) {
      try {
        tell();
      } catch (watcherError) {
        Promise.reject(watcherError);
      }
    }
  };

  #read(): CacheStats {
    if (this.#snapshot?.storeHits !== this.#storeHits) {
      const [storeHits, misses, errors] = [this.#storeHits, this.#misses, this.#errors];
      this.#snapshot = { storeHits, hits: [...this.#hits], misses, errors };
    }
    return this.#snapshot;
  }

  #changed(): void {
    this.#snapshot = undefined;
    this.#emit?.(this.#read());
  }

  #publish(): void {
    this.#isWaitingForHit = this.#emit !== undefined;
    this.#emit?.(this.#read());
  }

  #publishSoon(): void {
    this.#isWaitingForHit = false;
    this.#cancelPublish = startTimer(STORE_HIT_DELAY_MS, () => this.#publish(), {
      keepAlive: false,
    });
  }
}
