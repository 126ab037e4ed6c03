import { type CancelTimer, startTimer, type TimerOptions } from "@millrace/internal";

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
    this.#cancel = startTimer(ms, this.#fire, this.#options);
  }

  cancel(): void {
    this.#cancel?.();
    this.#cancel = undefined;
    this.#ringsAt = Number.POSITIVE_INFINITY;
  }

  readonly #fire = (): void => {
    this.cancel();
    this.#ring();
  };
}
