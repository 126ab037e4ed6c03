import { aDuration, check, checkOptions, oneOf, orInfinity, type Rule } from "@millrace/internal";
import { refuseOptions } from "../refuseOptions.js";

/** Milliseconds to wait before retry number `attempt` (from 0), or null to stop retrying. */
export type Backoff = (attempt: number, error?: unknown) => number | null;

export interface ExponentialOptions {
  /** The first wait, in milliseconds. Default: 100. With 0, retries never wait. */
  base?: number;
  /** How many times longer each wait is than the last. Default: 2. With 1, waits never grow. */
  factor?: number;
  /** The longest wait. Default: 30,000. A high one delays recovery after a long outage. */
  maxDelay?: number;
  /**
   * Shortens each wait at random, so that what failed together does not retry together: by up to
   * all of it (`true` or `"full"`), half (`"equal"`), or a fraction from 0 to 1. Default: none.
   */
  jitter?: boolean | number | "none" | "equal" | "full";
}

const JITTER_FRACTIONS = { false: 0, none: 0, equal: 0.5, true: 1, full: 1 };

const aFactor: Rule = {
  allowed: "a finite number of 1 or more",
  test: (value) => Number.isFinite(value) && (value as number) >= 1,
};

const aNamedJitter = /* @__PURE__ */ oneOf(true, false, "none", "equal", "full");
const aJitter: Rule = {
  allowed: 'true, false, "none", "equal", "full" or a number from 0 to 1',
  test: (value) =>
    typeof value === "number" ? value >= 0 && value <= 1 : aNamedJitter.test(value),
};

/** Waits `ms` every time. */
export function constant(ms: number): Backoff;
export function constant(ms: number, options?: unknown): Backoff {
  refuseOptions("constant", options);
  check("constant", "ms", ms, aDuration);
  return () => ms;
}

/** Waits `ms`, then twice that, then three times… */
export function linear(ms: number): Backoff;
export function linear(ms: number, options?: unknown): Backoff {
  refuseOptions("linear", options);
  check("linear", "ms", ms, aDuration);
  return (attempt) => ms * (attempt + 1);
}

/** Waits `base`, then `factor` times longer each time, up to `maxDelay`. */
export function exponential(options: ExponentialOptions = {}): Backoff {
  checkOptions("exponential", options, {
    base: aDuration,
    factor: aFactor,
    maxDelay: orInfinity(aDuration),
    jitter: aJitter,
  });
  const { base = 100, factor = 2, maxDelay = 30_000, jitter = 0 } = options;
  const spread = typeof jitter === "number" ? jitter : JITTER_FRACTIONS[`${jitter}`];
  return (attempt) => {
    // The power overflows after about a thousand attempts, and 0 times Infinity is NaN.
    const grown = base === 0 ? 0 : base * factor ** attempt;
    return Math.min(grown, maxDelay, Number.MAX_SAFE_INTEGER) * (1 - spread * Math.random());
  };
}

/** The wait before a lost connection is made again, after so many failures in a row. */
export function reconnectDelay(failures: number): number {
  return exponential({ base: 50, maxDelay: 2000, jitter: "equal" })(failures) ?? 0;
}
