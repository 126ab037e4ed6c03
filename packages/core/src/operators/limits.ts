// Operators that cut a stream short, at its start or its end.
import { aStore, aWholeNumber, check, orInfinity } from "@millrace/internal";
import { DATA } from "../protocol/messages.js";
import type { Store, StoreOperator } from "../store.js";
import { combinator, forwardEnd, transform } from "./transform.js";

/** Passes on the first `count` values, then completes. */
export function take<A>(count: number): StoreOperator<A, A> {
  check("take", "count", count, orInfinity(aWholeNumber(0)));
  return (input) =>
    transform<A, A>("take", input, ({ emit, complete }) => {
      let left = count;
      if (left === 0) complete();
      return (value) => {
        emit(value);
        if (--left === 0) complete();
      };
    });
}

/** Drops the first `count` values. It reads as `undefined` until one has passed. */
export function skip<A>(count: number): StoreOperator<A, A> {
  check("skip", "count", count, orInfinity(aWholeNumber(0)));
  return (input) =>
    transform<A, A>("skip", input, ({ emit }) => {
      let left = count;
      return (value) => {
        if (left > 0) left--;
        else emit(value);
      };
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
