// Operators that look at one value at a time.
import { aFunction, check } from "@millrace/internal";
import type { StoreOperator } from "../store.js";
import { DROP } from "../streams/StepNode.js";
import { hasPresent, streamNode } from "../streams/streamNode.js";
import { stepwise } from "./builders.js";

export function map<A, B>(fn: (value: A) => B): StoreOperator<A, B> {
  check("map", "fn", fn, aFunction);
  return stepwise("map", () => fn);
}

/** Passes on the values that `predicate` accepts. It reads as the last of them, or `undefined`. */
export function filter<A, B extends A>(predicate: (value: A) => value is B): StoreOperator<A, B>;
export function filter<A>(predicate: (value: A) => unknown): StoreOperator<A, A>;
export function filter<A>(predicate: (value: A) => unknown): StoreOperator<A, A> {
  check("filter", "predicate", predicate, aFunction);
  return stepwise<A, A>("filter", () => (value) => (predicate(value) ? value : DROP));
}

/** Emits a running total. It reads as `initial` until the first value, on each connection. */
export function scan<A, B>(reducer: (total: B, value: A) => B, initial: B): StoreOperator<A, B> {
  check("scan", "reducer", reducer, aFunction);
  return stepwise<A, B>("scan", ({ carried, seed }) => {
    carried.memory = initial;
    seed(initial);
    return (value) => {
      const total = reducer(carried.memory as B, value);
      carried.memory = total;
      return total;
    };
  });
}

/** Calls `fn` with each value on its way through. Reading the store never calls it. */
export function tap<A>(fn: (value: A) => unknown): StoreOperator<A, A> {
  check("tap", "fn", fn, aFunction);
  return stepwise<A, A>("tap", ({ live }) => (value) => {
    if (live) fn(value);
    return value;
  });
}

/** Drops each value that equals the one before it, counting the input's present value. */
export function distinctUntilChanged<A>(
  equals: (previous: A, next: A) => boolean = Object.is,
): StoreOperator<A, A> {
  check("distinctUntilChanged", "equals", equals, aFunction);
  return (input) => {
    const node = streamNode("distinctUntilChanged", input, "input");
    return stepwise<A, A>("distinctUntilChanged", ({ carried, live }) => {
      carried.memory = live && hasPresent(node) ? node.read() : DROP;
      return (value) => {
        if (carried.memory !== DROP && equals(carried.memory as A, value)) return DROP;
        carried.memory = value;
        return value;
      };
    })(node);
  };
}
