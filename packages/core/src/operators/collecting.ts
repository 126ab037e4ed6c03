// Synchronous operators that make one value of several.

import { aFunction, aWholeNumber, check } from "@millrace/internal";
import { DATA } from "../protocol/messages.js";
import type { StoreOperator, StoreOptions } from "../store.js";
import { builtInOptions } from "../streams/builtInOptions.js";
import type { StreamOptions } from "../streams/Stream.js";
import { isValueStore } from "../streams/streamNode.js";
import { DROP, forwardEnd } from "../streams/TransformNode.js";
import { combinator, transformer } from "./operator.js";

/**
 * Emits `[previous, value]` from the second value on. The present value of a state or a derived store
 * counts as its first.
 */
export function pairwise<A>(options?: StoreOptions<[A, A]>): StoreOperator<A, [A, A]> {
  const settings = builtInOptions<[A, A]>("pairwise", options);
  return (input) =>
    transformer<A, [A, A]>(settings, ({ carried, live }) => {
      carried.accumulator = live && isValueStore(input) ? input.get() : DROP;
      return (value) => {
        const previous = carried.accumulator;
        carried.accumulator = value;
        return previous === DROP ? DROP : [previous as A, value];
      };
    })(input);
}

/** Emits arrays of `size` values, and at completion those left over, if any. */
export function bufferCount<A>(size: number, options?: StoreOptions<A[]>): StoreOperator<A, A[]> {
  check("bufferCount", "size", size, aWholeNumber(1));
  const settings = builtInOptions<A[]>("bufferCount", options);
  return (input) =>
    combinator(settings, [input], (actions) => {
      const buffer: A[] = [];
      return (_index, type, payload) => {
        if (type === DATA) {
          if (buffer.push(payload) === size) actions.emit(buffer.splice(0));
          return;
        }
        if (payload === undefined && buffer.length > 0) actions.emit(buffer.splice(0));
        forwardEnd(actions, payload);
      };
    });
}

function fold<A, B>(
  options: StreamOptions<B>,
  start: () => B,
  add: (total: B, value: A) => B,
): StoreOperator<A, B> {
  return (input) =>
    combinator(options, [input], (actions, live) => {
      let total = start();
      return (_index, type, payload) => {
        if (type === DATA) {
          // A dry run never reaches the end, and `add` may change `total` in place.
          if (live) total = add(total, payload);
          return;
        }
        if (payload === undefined) actions.emit(total);
        forwardEnd(actions, payload);
      };
    });
}

/** Emits the total of all values when the input completes. */
export function reduce<A, B>(
  reducer: (total: B, value: A) => B,
  initial: B,
  options?: StoreOptions<B>,
): StoreOperator<A, B> {
  check("reduce", "reducer", reducer, aFunction);
  return fold(builtInOptions<B>("reduce", options), () => initial, reducer);
}

/** Emits an array of all values when the input completes. */
export function toArray<A>(options?: StoreOptions<A[]>): StoreOperator<A, A[]> {
  const append = (values: A[], value: A): A[] => {
    values.push(value);
    return values;
  };
  return fold(builtInOptions<A[]>("toArray", options), () => [], append);
}
