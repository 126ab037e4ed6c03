import type { Claim } from "../store/JobStore.js";
import type { RateLimit } from "../store/records.js";

/**
 * The store counts a start at the claim, and the job begins a little later. This holds the rate
 * limit by when jobs really began in this process.
 */
export class LocalRateLimiter {
  /** Whether the last claim was under any rate limit. */
  isLimited: boolean;
  #limit: RateLimit | undefined;
  /** When jobs began, oldest first. Those before `#oldest` have left the window. */
  #starts: number[] = [];
  #oldest = 0;
  /** Starts that have no time yet. */
  #starting = 0;
  /** Since when jobs have been waiting for their batch to fill. */
  #gatheringSince: number | undefined;

  constructor(limit: RateLimit | undefined, isLimited: boolean) {
    this.#limit = limit;
    this.isLimited = isLimited;
  }

  /** How many more jobs may begin now. */
  get room(): number {
    if (!this.#limit) return Infinity;
    const now = Date.now();
    // After the clock is set back, they count for one more window.
    if ((this.#starts.at(-1) ?? 0) > now + 1) this.#starts.fill(now, this.#oldest);
    while ((this.#starts[this.#oldest] ?? Infinity) + this.#limit.windowMs <= now) this.#oldest++;
    if (this.#oldest * 2 > this.#starts.length) {
      this.#starts = this.#starts.slice(this.#oldest);
      this.#oldest = 0;
    }
    return Math.max(this.#limit.max - (this.#starts.length - this.#oldest) - this.#starting, 0);
  }

  get opensInMs(): number {
    const windowMs = this.#limit?.windowMs ?? 0;
    return Math.min((this.#starts[this.#oldest] ?? Infinity) + windowMs - Date.now(), windowMs);
  }

  learn({ rateLimit, isRateLimited }: Claim): void {
    this.#limit = rateLimit;
    this.isLimited = isRateLimited;
  }

  /**
   * A batch that waited to fill after its claim would start in a later window than it was counted
   * in. So under a rate limit it waits before, in the store. This says for how much longer.
   */
  gatherFor(waiting: number, wanted: number, gatherMs: number): number {
    if (waiting === 0) {
      this.#gatheringSince = undefined;
      return Infinity;
    }
    this.#gatheringSince ??= Date.now();
    const left = waiting >= wanted ? 0 : gatherMs - Math.abs(Date.now() - this.#gatheringSince);
    if (left <= 0) this.#gatheringSince = undefined;
    return left;
  }

  began(): void {
    if (!this.#limit || this.#starting++ > 0) return;
    // Timed once the processors have been called, plus one since the clock tells whole milliseconds.
    Promise.resolve().then(() => {
      for (const at = Date.now() + 1; this.#starting > 0; this.#starting--) this.#starts.push(at);
    });
  }
}
