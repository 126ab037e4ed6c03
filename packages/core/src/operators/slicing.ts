// Operators that cut a stream short, at its start or its end.

import { aStore, aWholeNumber, check, orInfinity } from "@millrace/internal";
import { DATA } from "../protocol/messages.js";
import type { Store, StoreOperator } from "../store.js";
import { DROP, forwardEnd } from "../streams/TransformNode.js";
import { combinator, transformer } from "./operator.js";

/** Passes on the first `count` values, then completes. */
export function take<A>(count: number): StoreOperator<A, A> {
  check("take", "count", count, orInfinity(aWholeNumber(0)));
  return (input) =>
    combinator<A>("take", [input], (actions) => {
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
export function skip<A>(count: number): StoreOperator<A, A> {
  check("skip", "count", count, orInfinity(aWholeNumber(0)));
  return transformer<A, A>("skip", ({ carried }) => {
    carried.accumulator = count;
    return (value) => ((carried.accumulator as number)-- > 0 ? DROP : value);
  });
}

/** Passes on values until `notifier` emits, then completes. The notifier's present value does not count. */
export function takeUntil<A>(notifier: Store<unknown>): StoreOperator<A, A> {
  check("takeUntil", "notifier", notifier, aStore);
  // The notifier comes first, so that it wins when one change reaches both.
  return (input) =>
    combinator<A>("takeUntil", [notifier, input], (actions, live) => (index, type, payload) => {
      if (type !== DATA) {
        if (index === 1 || payload !== undefined) forwardEnd(actions, payload);
      } else if (index === 1) actions.emit(payload);
      else if (live) actions.complete();
    });
}
