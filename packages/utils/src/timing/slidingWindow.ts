import {
  aPositiveDuration,
  aWholeNumber,
  type CancelTimer,
  check,
  checkOptions,
  startTimer,
  withMethods,
} from "@millrace/internal";

export interface SlidingWindowOptions {
  /** How many may start within any one window. They may all start in the same instant. */
  max: number;
  /** The window's length in milliseconds. */
  windowMs: number;
}

export interface RateLimiter {
  /**
   * Resolves when the caller may go, in order of asking. If `signal` aborts first, it rejects with
   * the signal's reason and uses up nothing.
   */
  acquire(signal?: AbortSignal): Promise<void>;
}

const aSignal = /* @__PURE__ */ withMethods("an AbortSignal", "addEventListener");

/** Lets at most `max` callers through in any `windowMs`, within this process. */
export function slidingWindow(options: SlidingWindowOptions): RateLimiter {
  const rules = { max: aWholeNumber(1), windowMs: aPositiveDuration };
  checkOptions("slidingWindow", options, rules);
  check("slidingWindow", "max", options?.max, rules.max);
  check("slidingWindow", "windowMs", options.windowMs, rules.windowMs);
  const { max, windowMs } = options;

  /** The times of the last `max` grants, as a ring whose oldest is at `oldest`. */
  const grants: number[] = [];
  let oldest = 0;
  let latest = -Infinity;
  const waiters = new Set<() => void>();
  let cancelTimer: CancelTimer | undefined;

  /** Takes a place and gives 0, or gives the milliseconds until there is one. */
  function take(): number {
    const now = Date.now();
    // If the clock is set back, the grants go with it; otherwise callers would wait out the difference.
    if (now < latest)
      for (const [index, time] of grants.entries()) grants[index] = time + now - latest;
    latest = now;
    const wait = (grants[oldest] ?? -Infinity) + windowMs - now;
    if (wait > 0) return wait;
    grants[oldest] = now;
    oldest = (oldest + 1) % max;
    return 0;
  }

  function admit(): void {
    cancelTimer = undefined;
    for (const grant of waiters) {
      const wait = take();
      if (wait > 0) {
        cancelTimer = startTimer(wait, admit);
        return;
      }
      waiters.delete(grant);
      grant();
    }
  }

  return {
    acquire: (signal) =>
      new Promise((resolve, reject) => {
        if (signal !== undefined) check("acquire", "signal", signal, aSignal);
        if (signal?.aborted) return reject(signal.reason);
        const grant = (): void => {
          signal?.removeEventListener("abort", abort);
          resolve();
        };
        const abort = (): void => {
          waiters.delete(grant);
          if (waiters.size === 0) {
            cancelTimer?.();
            cancelTimer = undefined;
          }
          reject(signal?.reason);
        };
        signal?.addEventListener("abort", abort, { once: true });
        waiters.add(grant);
        if (!cancelTimer) admit();
      }),
  };
}
