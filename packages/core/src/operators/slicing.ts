// Operators that cut a stream short, at its start or its end.

import { aBoolean, aFunction, aStore, aWholeNumber, check, orInfinity } from "@millrace/internal";
import { DATA } from "../protocol/messages.js";
import type { Store, StoreOperator, StoreOptions } from "../store.js";
import { storeRules } from "../stores/storeNode.js";
import { builtInOptions, type OptionsOrKey, unlessKey } from "../streams/builtInOptions.js";
import { DROP, forwardEnd } from "../streams/TransformNode.js";
import { combinator, transformer } from "./operator.js";

/** Passes on the first `count` values, then completes. */
export function take<A>(
  count: number,
  options?: OptionsOrKey<StoreOptions<A>>,
): StoreOperator<A, A> {
  check("take", "count", count, orInfinity(aWholeNumber(0)));
  const settings = builtInOptions<A>("take", unlessKey(options));
  return (input) =>
    combinator(settings, [input], (actions) => {
      let left = count;
      if (left === 0) actions.complete();
      return (_index, type, payload) => {
        if (type !== DATA) return forwardEnd(actions, payload);
        actions.emit(payload);
        if (--left === 0) actions.complete();
      };
    });
}

/** Drops the first `count` values. It reads as `undefined` until one has passed. */
export function skip<A>(
  count: number,
  options?: OptionsOrKey<StoreOptions<A>>,
): StoreOperator<A, A> {
  check("skip", "count", count, orInfinity(aWholeNumber(0)));
  return transformer<A, A>(builtInOptions<A>("skip", unlessKey(options)), ({ carried }) => {
    carried.accumulator = count;
    return (value) => ((carried.accumulator as number)-- > 0 ? DROP : value);
  });
}

/** Passes on values until `notifier` emits, then completes. The notifier's present value does not count. */
export function takeUntil<A>(
  notifier: Store<unknown>,
  options?: OptionsOrKey<StoreOptions<A>>,
): StoreOperator<A, A> {
  check("takeUntil", "notifier", notifier, aStore);
  const settings = builtInOptions<A>("takeUntil", unlessKey(options));
  // The notifier comes first, so that it wins when one change reaches both.
  return (input) =>
    combinator(settings, [notifier, input], (actions, live) => (index, type, payload) => {
      if (type !== DATA) {
        if (index === 1 || payload !== undefined) forwardEnd(actions, payload);
      } else if (index === 1) actions.emit(payload);
      else if (live) actions.complete();
    });
}

export interface TakeWhileOptions<T> extends StoreOptions<T> {
  /** Whether the value that fails the test is passed on too. Default: false. */
  inclusive?: boolean;
}

/** Passes on values while `predicate` accepts them, then completes. */
export function takeWhile<A, B extends A>(
  predicate: (value: A) => value is B,
  options?: TakeWhileOptions<B> & { inclusive?: false },
): StoreOperator<A, B>;
export function takeWhile<A>(
  predicate: (value: A) => unknown,
  options?: TakeWhileOptions<A>,
): StoreOperator<A, A>;
export function takeWhile<A>(
  predicate: (value: A) => unknown,
  options?: TakeWhileOptions<A>,
): StoreOperator<A, A> {
  check("takeWhile", "predicate", predicate, aFunction);
  const settings = builtInOptions<A, TakeWhileOptions<A>>("takeWhile", options, {
    inclusive: aBoolean,
    ...storeRules,
  });
  return (input) =>
    combinator<A>(settings, [input], (actions) => (_index, type, payload) => {
      if (type !== DATA) return forwardEnd(actions, payload);
      const accepted = predicate(payload);
      if (accepted || settings.inclusive) actions.emit(payload);
      if (!accepted) actions.complete();
    });
}
