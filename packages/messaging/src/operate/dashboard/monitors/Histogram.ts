/** The upper bounds of the buckets, in seconds. */
export const BOUNDS = [0.005, 0.025, 0.1, 0.5, 1, 5, 15, 60, 300, 1800, Infinity] as const;

/** A histogram of how long something took. */
export class Histogram {
  /** How many fell into each bucket and no earlier one. */
  readonly buckets = BOUNDS.map(() => 0);
  seconds = 0;

  add(ms: number): void {
    const seconds = ms / 1000;
    const index = BOUNDS.findIndex((bound) => seconds <= bound);
    this.buckets[index] = (this.buckets[index] ?? 0) + 1;
    this.seconds += seconds;
  }
}
