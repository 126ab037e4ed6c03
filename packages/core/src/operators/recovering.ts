// Operators that go on after an error.

import {
  aDuration,
  aFunction,
  anObject,
  aWholeNumber,
  check,
  checkOptions,
  invalid,
  orInfinity,
} from "@millrace/internal";
import type { StoreOperator, StoreOptions } from "../store.js";
import { builtInOptions } from "../streams/builtInOptions.js";
import { asyncOperator } from "./asyncOperator.js";
import { type Inner, innerStore } from "./flattening.js";

/** Milliseconds to wait before retry number `attempt` (from 0), or null to give up. */
export type Backoff = (attempt: number, error: unknown) => number | null;

export interface RetryPolicy {
  /** How many retries one connection may make. Default: no limit. */
  count?: number;
  /** How long to wait before each: milliseconds, or a function. Default: no wait. */
  backoff?: Backoff | number;
}

/** After an error, follows the store or promise that `fn` returns for it, as `switchMap` would. */
export function rescue<A, B = A>(
  fn: (error: unknown) => Inner<B>,
  options?: StoreOptions<A | B>,
): StoreOperator<A, A | B> {
  check("rescue", "fn", fn, aFunction);
  const settings = builtInOptions<A | B>("rescue", options);
  return (input) =>
    asyncOperator(settings, [input], ({ emit, guard, resolve, listen }) => {
      const onError = guard((error: unknown) => {
        listen(innerStore("rescue", fn(error)), emit, {}, true);
      });
      listen(input, emit, { onError, onUnchanged: resolve });
    });
}

function toPolicy(given: number | Backoff | RetryPolicy): RetryPolicy {
  if (typeof given === "function") return { backoff: given };
  const policy = typeof given === "number" ? { count: given } : given;
  if (!anObject.test(policy))
    throw invalid("retry", "policy", given, "a count, a backoff function, or { count, backoff }");
  checkOptions("retry", policy, {
    count: orInfinity(aWholeNumber(0)),
    backoff: {
      allowed: `a function, or ${aDuration.allowed}`,
      test: (value) => aFunction.test(value) || aDuration.test(value),
    },
  });
  return policy;
}

/** After an error, connects the input again. When the retries run out, it ends with the last error. */
export function retry<A>(
  policy: number | Backoff | RetryPolicy,
  options?: StoreOptions<A>,
): StoreOperator<A, A> {
  const { count = Number.POSITIVE_INFINITY, backoff } = toPolicy(policy);
  const settings = builtInOptions<A>("retry", options);
  return (input) =>
    asyncOperator(settings, [input], ({ emit, error, guard, resolve, listen, after }) => {
      let attempt = 0;
      const connect = (): void => void listen(input, emit, { onError, onUnchanged: resolve });
      const onError = guard((cause: unknown) => {
        if (attempt >= count) return error(cause);
        const ms = typeof backoff === "function" ? backoff(attempt, cause) : backoff;
        attempt++;
        if (backoff === undefined) return connect();
        if (ms === null) return error(cause);
        check("retry", "the result of backoff", ms, aDuration);
        after(ms as number, connect);
      });
      connect();
    });
}
