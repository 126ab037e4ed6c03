// Operators that look at one value at a time.

import { aFunction, check } from "@millrace/internal";
import type { StoreOperator, StoreOptions } from "../store.js";
import { builtInOptions, type OptionsOrKey, unlessKey } from "../streams/builtInOptions.js";
import { hasCurrentValue, streamNode } from "../streams/streamNode.js";
import { DROP } from "../streams/TransformNode.js";
import { transformer } from "./operator.js";

export function map<A, B>(
  fn: (value: A) => B,
  options?: OptionsOrKey<StoreOptions<B>>,
): StoreOperator<A, B> {
  check("map", "fn", fn, aFunction);
  return transformer<A, B>(builtInOptions<B>("map", unlessKey(options)), () => fn);
}

/** Passes on the values that `predicate` accepts. It reads as the last of them, or `undefined`. */
export function filter<A, B extends A>(
  predicate: (value: A) => value is B,
  options?: OptionsOrKey<StoreOptions<B>>,
): StoreOperator<A, B>;
export function filter<A>(
  predicate: (value: A) => unknown,
  options?: OptionsOrKey<StoreOptions<A>>,
): StoreOperator<A, A>;
export function filter<A>(
  predicate: (value: A) => unknown,
  options?: OptionsOrKey<StoreOptions<A>>,
): StoreOperator<A, A> {
  check("filter", "predicate", predicate, aFunction);
  return transformer<A, A>(
    builtInOptions<A>("filter", unlessKey(options)),
    () => (value) => (predicate(value) ? value : DROP),
  );
}

/** Emits a running total. It reads as `initial` until the first value, on each connection. */
export function scan<A, B>(
  reducer: (total: B, value: A) => B,
  initial: B,
  options?: StoreOptions<B>,
): StoreOperator<A, B> {
  check("scan", "reducer", reducer, aFunction);
  return transformer<A, B>(builtInOptions<B>("scan", options), ({ carried, seed }) => {
    carried.accumulator = initial;
    seed(initial);
    return (value) => {
      const total = reducer(carried.accumulator as B, value);
      carried.accumulator = total;
      return total;
    };
  });
}

/** Calls `fn` with each value on its way through. Reading the store never calls it. */
export function tap<A>(
  fn: (value: A) => unknown,
  options?: OptionsOrKey<StoreOptions<A>>,
): StoreOperator<A, A> {
  check("tap", "fn", fn, aFunction);
  return transformer<A, A>(builtInOptions<A>("tap", unlessKey(options)), ({ live }) => (value) => {
    if (live) fn(value);
    return value;
  });
}

/** Drops each value that equals the one before it, counting the input's present value. */
export function distinctUntilChanged<A>(
  equals: (previous: A, next: A) => boolean = Object.is,
  options?: OptionsOrKey<StoreOptions<A>>,
): StoreOperator<A, A> {
  check("distinctUntilChanged", "equals", equals, aFunction);
  const settings = builtInOptions<A>("distinctUntilChanged", unlessKey(options));
  return (input) => {
    const node = streamNode("distinctUntilChanged", input, "input");
    return transformer<A, A>(settings, ({ carried, live }) => {
      carried.accumulator = live && hasCurrentValue(node) ? node.read() : DROP;
      return (value) => {
        if (carried.accumulator !== DROP && equals(carried.accumulator as A, value)) return DROP;
        carried.accumulator = value;
        return value;
      };
    })(node);
  };
}
