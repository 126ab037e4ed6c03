/** At most `max` job starts in any `windowMs` milliseconds. */
export interface RateLimit {
  readonly max: number;
  readonly windowMs: number;
}

/** The starts that still count against one rate limit. */
export class RateWindow {
  /** When each start stops counting, oldest first. Those before `#oldest` have stopped. */
  #expiries: number[] = [];
  #oldest = 0;

  /** How many starts count at `now`. */
  count(now: number): number {
    while ((this.#expiries[this.#oldest] ?? Number.POSITIVE_INFINITY) <= now) this.#oldest++;
    if (this.#oldest * 2 > this.#expiries.length) {
      this.#expiries = this.#expiries.slice(this.#oldest);
      this.#oldest = 0;
    }
    return this.#expiries.length - this.#oldest;
  }

  /** When the oldest start that `count` saw stops counting. */
  get nextExpiry(): number {
    return this.#expiries[this.#oldest] ?? Number.POSITIVE_INFINITY;
  }

  record(starts: number, until: number): void {
    for (let i = 0; i < starts; i++) this.#expiries.push(until);
  }
}
