import { type RateLimit, StartLog } from "../shared/StartLog.js";

/**
 * The store counts a start at the claim, and the job begins a little later. This holds the rate
 * limit by when jobs really began in this process.
 */
export class StartGate {
  readonly #limit: RateLimit | undefined;
  readonly #log = new StartLog();

  constructor(limit: RateLimit | undefined) {
    this.#limit = limit;
  }

  get room(): number {
    return this.#limit ? Math.max(this.#limit.max - this.#log.count(Date.now()), 0) : Infinity;
  }

  get opensInMs(): number {
    return this.#log.nextExpiry - Date.now();
  }

  passed(): void {
    // One more, since the clock only tells whole milliseconds.
    if (this.#limit) this.#log.record(1, Date.now() + this.#limit.windowMs + 1);
  }
}
