import { type CancelTimer, startTimer, type TimerOptions } from "@millrace/internal";

/** Timers stand still while the machine sleeps, so a long wait looks at the clock this often. */
const LONGEST_WAIT_MS = 55_000;

/** One timer for many deadlines: it rings at the earliest, and its owner then asks for the next. */
export class DeadlineTimer {
  readonly #ring: () => void;
  readonly #options: TimerOptions | undefined;
  #cancel: CancelTimer | undefined;
  #ringsAt = Number.POSITIVE_INFINITY;

  constructor(ring: () => void, options?: TimerOptions) {
    this.#ring = ring;
    this.#options = options;
  }

  /** Makes sure that it rings no later than `ms` from `now`. */
  within(ms: number, now = Date.now()): void {
    if (now + ms >= this.#ringsAt) return;
    this.#cancel?.();
    this.#ringsAt = now + ms;
    this.#wait(ms);
  }

  cancel(): void {
    this.#cancel?.();
    this.#cancel = undefined;
    this.#ringsAt = Number.POSITIVE_INFINITY;
  }

  #wait(ms: number): void {
    const step = Math.min(ms, LONGEST_WAIT_MS);
    const waited = (): void => {
      const left = Math.min(ms - step, this.#ringsAt - Date.now());
      if (left > 0) {
        this.#wait(left);
        return;
      }
      this.cancel();
      this.#ring();
    };
    this.#cancel = startTimer(step, waited, this.#options);
  }
}
