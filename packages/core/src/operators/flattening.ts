// Operators that make an inner store for each outer value. They differ only in what they do with a
// value that comes while an inner store is still open.

import { aFunction, anything, aStore, check, isThenable } from "@millrace/internal";
import { fromPromise } from "../sources/async.js";
import { of } from "../sources/sync.js";
import type { Store, StoreOperator, StoreOptions } from "../store.js";
import { storeRules } from "../stores/storeNode.js";
import { builtInOptions } from "../streams/builtInOptions.js";
import { Fifo } from "../streams/Fifo.js";
import type { StreamOptions } from "../streams/Stream.js";
import type { Subscription } from "../streams/subscribe.js";
import { asyncOperator } from "./asyncOperator.js";

export type Inner<T> = Store<T> | PromiseLike<T>;

export interface FlattenOptions<T> extends StoreOptions<T> {
  /** What `get()` gives before the first emission. Default: no value, which reads as `undefined`. */
  initial?: T;
}

export interface Flattener {
  <A, B>(
    fn: (value: A) => Inner<B>,
    options: FlattenOptions<B> & { initial: B },
  ): StoreOperator<A, B>;
  <A, B>(fn: (value: A) => Inner<B>, options?: FlattenOptions<B>): StoreOperator<A, B | undefined>;
}

type WhenBusy = "switch" | "queue" | "ignore" | "merge";

/** The store for what a user's function returned. */
export function innerStore<T>(caller: string, inner: Inner<T>): Store<T> {
  const store = isThenable<unknown>(inner) ? fromPromise(inner) : inner;
  check(caller, "the inner store", store, aStore);
  return store as Store<T>;
}

function flatten<A, B>(
  options: StreamOptions<B>,
  whenBusy: WhenBusy,
  input: Store<A>,
  fn: (value: A) => Inner<B>,
): Store<B> {
  return asyncOperator(options, [input], ({ emit, complete, guard, listen, resolve }) => {
    const inners = new Set<Subscription>();
    const waiting = new Fifo<A>();
    let outerEnded = false;

    const advance = (): void => {
      if (inners.size > 0) return;
      if (waiting.size > 0) open(waiting.shift());
      else if (outerEnded) complete();
    };
    const open = guard((value: A) => {
      const onEnd = (): void => {
        inners.delete(subscription);
        advance();
      };
      const subscription = listen(innerStore(options.kind, fn(value)), emit, { onEnd }, true);
      inners.add(subscription);
    });
    const receive = (value: A): void => {
      if (whenBusy === "switch") {
        for (const inner of inners) inner.unsubscribe();
        inners.clear();
      }
      if (inners.size === 0 || whenBusy === "merge") open(value);
      else if (whenBusy === "queue") waiting.push(value);
    };
    const onEnd = (): void => {
      outerEnded = true;
      advance();
    };
    const onUnchanged = (): void => {
      if (inners.size === 0) resolve();
    };

    listen(input, receive, { onEnd, onUnchanged });
  });
}

function flattenOptions<T>(kind: string, options: FlattenOptions<T> | undefined): StreamOptions<T> {
  return builtInOptions<T, FlattenOptions<T>>(kind, options, {
    initial: anything,
    ...storeRules,
  });
}

function flattener(kind: string, whenBusy: WhenBusy): Flattener {
  return <A, B>(fn: (value: A) => Inner<B>, options?: FlattenOptions<B>): StoreOperator<A, B> => {
    check(kind, "fn", fn, aFunction);
    const settings = flattenOptions(kind, options);
    return (input) => flatten(settings, whenBusy, input, fn);
  };
}

/** Follows the inner store of the latest outer value, and leaves the one before. */
export const switchMap: Flattener = /* @__PURE__ */ flattener("switchMap", "switch");

/** Follows one inner store at a time; outer values wait their turn. */
export const concatMap: Flattener = /* @__PURE__ */ flattener("concatMap", "queue");

/** Follows one inner store at a time; outer values that come meanwhile are dropped. */
export const exhaustMap: Flattener = /* @__PURE__ */ flattener("exhaustMap", "ignore");

/** Follows all inner stores at once. */
export const mergeMap: Flattener = /* @__PURE__ */ flattener("mergeMap", "merge");

/** Follows all the stores or promises that the input emits, at once. An `undefined` is passed over. */
export function flat<T>(
  options?: FlattenOptions<T>,
): StoreOperator<Inner<T> | undefined, T | undefined>;
export function flat<T>(): StoreOperator<Inner<T> | undefined, T | undefined>;
export function flat<T>(
  options?: FlattenOptions<T>,
  key?: unknown,
): StoreOperator<Inner<T> | undefined, T | undefined> {
  // As a collection's callback, `flat` is given an item and its key.
  const settings = flattenOptions("flat", key === undefined ? options : undefined);
  return (input) => flatten(settings, "merge", input, (inner) => inner ?? of<T>());
}
