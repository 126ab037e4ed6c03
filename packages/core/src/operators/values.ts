// Operators that look at one value at a time.
import { aFunction, check } from "@millrace/internal";
import type { Store, StoreOperator } from "../store.js";
import { hasPresent, streamNode } from "../streams/streamNode.js";
import { transform } from "./transform.js";

export function map<A, B>(fn: (value: A) => B): StoreOperator<A, B> {
  check("map", "fn", fn, aFunction);
  return (input) =>
    transform<A, B>(
      "map",
      input,
      ({ emit }) =>
        (value) =>
          emit(fn(value)),
    );
}

/** Passes on the values that `predicate` accepts. It reads as the last of them, or `undefined`. */
export function filter<A, B extends A>(predicate: (value: A) => value is B): StoreOperator<A, B>;
export function filter<A>(predicate: (value: A) => unknown): StoreOperator<A, A>;
export function filter<A>(predicate: (value: A) => unknown): StoreOperator<A, A> {
  check("filter", "predicate", predicate, aFunction);
  return (input) =>
    transform<A, A>("filter", input, ({ emit }) => (value) => {
      if (predicate(value)) emit(value);
    });
}

/** Emits a running total. It reads as `initial` until the first value, on each connection. */
export function scan<A, B>(reducer: (total: B, value: A) => B, initial: B): StoreOperator<A, B> {
  check("scan", "reducer", reducer, aFunction);
  return (input) =>
    transform<A, B>("scan", input, ({ emit, seed }) => {
      let total = initial;
      seed(total);
      return (value) => {
        total = reducer(total, value);
        emit(total);
      };
    });
}

/** Calls `fn` with each value on its way through. Reading the store never calls it. */
export function tap<A>(fn: (value: A) => unknown): StoreOperator<A, A> {
  check("tap", "fn", fn, aFunction);
  return (input) =>
    transform<A, A>("tap", input, ({ emit }, live) => (value) => {
      if (live) fn(value);
      emit(value);
    });
}

/** Drops each value that equals the one before it, counting the input's present value. */
export function distinctUntilChanged<A>(
  equals: (previous: A, next: A) => boolean = Object.is,
): StoreOperator<A, A> {
  check("distinctUntilChanged", "equals", equals, aFunction);
  return (input: Store<A>) => {
    const node = streamNode("distinctUntilChanged", input, "input");
    return transform<A, A>("distinctUntilChanged", input, ({ emit }, live) => {
      let last = live && hasPresent(node) ? { value: node.read() } : undefined;
      return (value) => {
        if (last && equals(last.value, value)) return;
        last = { value };
        emit(value);
      };
    });
  };
}
