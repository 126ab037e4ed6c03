import {
  aDuration,
  aFunction,
  anObject,
  aPositiveDuration,
  aWholeNumber,
  checkOptions,
  orInfinity,
  type Rules,
} from "@millrace/internal";
import { type Backoff, constant, exponential } from "@millrace/utils";

export interface RetryOptions {
  /** Further attempts after the first: 2 makes 3 in all. Default: 3. */
  maxRetries?: number;
  /**
   * The wait before each retry: milliseconds, or `(attempt, error) => ms`, with null to give up.
   * Default: `exponential()`. Too short a wait spends every retry on the same outage.
   */
  backoff?: Backoff | number;
}

export interface AttemptOptions {
  /**
   * `{ maxRetries, backoff }`, or either alone: a number of retries, or a backoff function.
   * Default: none. Retried work must be safe to repeat.
   */
  retry?: number | Backoff | RetryOptions;
  /**
   * Milliseconds for each attempt, after which its signal aborts and it fails, even if it ignores
   * the signal. Default: none. Too short a time fails work that would have finished.
   */
  timeout?: number;
}

export interface AttemptPolicy {
  readonly maxRetries: number;
  readonly backoff: Backoff;
  readonly timeout: number | undefined;
}

const DEFAULT_MAX_RETRIES = 3;

const aRetryCount = /* @__PURE__ */ orInfinity(/* @__PURE__ */ aWholeNumber(0));

export const attemptRules: Rules<AttemptOptions> = {
  retry: {
    allowed: "a whole number of 0 or more, a backoff function, or { maxRetries, backoff }",
    test: (value) => aRetryCount.test(value) || aFunction.test(value) || anObject.test(value),
  },
  timeout: aPositiveDuration,
};

const retryRules: Rules<RetryOptions> = {
  maxRetries: aRetryCount,
  backoff: {
    allowed: "a number of milliseconds, or a function (attempt, error) => milliseconds or null",
    test: (value) => aDuration.test(value) || aFunction.test(value),
  },
};

export function attemptPolicy(caller: string, options: AttemptOptions = {}): AttemptPolicy {
  const { retry = 0, timeout } = options;
  const retryOptions = inFull(retry);
  checkOptions(caller, retryOptions, retryRules, "retry.");
  const { maxRetries = DEFAULT_MAX_RETRIES, backoff = exponential() } = retryOptions;
  return {
    maxRetries,
    backoff: typeof backoff === "number" ? constant(backoff) : backoff,
    timeout,
  };
}

function inFull(retry: number | Backoff | RetryOptions): RetryOptions {
  if (typeof retry === "number") return { maxRetries: retry };
  return typeof retry === "function" ? { backoff: retry } : retry;
}
