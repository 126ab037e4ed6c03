import { type RateLimit, RateWindow } from "../store/RateWindow.js";

/**
 * The store counts a start at the claim, and the job begins a little later. This holds the rate
 * limit by when jobs really began in this process.
 */
export class LocalRateLimiter {
  readonly #limit: RateLimit | undefined;
  readonly #log = new RateWindow();
  /** Starts that are not in the log yet. */
  #starting = 0;

  constructor(limit: RateLimit | undefined) {
    this.#limit = limit;
  }

  get room(): number {
    if (!this.#limit) return Infinity;
    return Math.max(this.#limit.max - this.#log.count(Date.now()) - this.#starting, 0);
  }

  get opensInMs(): number {
    return Math.min(this.#log.nextExpiry - Date.now(), this.#limit?.windowMs ?? 0);
  }

  passed(): void {
    const limit = this.#limit;
    if (!limit || this.#starting++ > 0) return;
    // Timed once the processors have been called, plus one since the clock tells whole milliseconds.
    Promise.resolve().then(() => {
      this.#log.record(this.#starting, Date.now() + limit.windowMs + 1);
      this.#starting = 0;
    });
  }
}
