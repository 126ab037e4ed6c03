// Operators that make an inner store for each outer value. They differ only in what they do with a
// value that comes while an inner store is still open.

import { aFunction, anything, aStore, check, checkOptions, isThenable } from "@millrace/internal";
import { fromPromise } from "../sources/async.js";
import { of } from "../sources/sync.js";
import type { Store, StoreOperator } from "../store.js";
import { coldSource } from "../streams/coldSource.js";
import { Fifo } from "../streams/Fifo.js";
import { observe, type Subscription, subscribeUntilError } from "../streams/subscribe.js";

export type Inner<T> = Store<T> | PromiseLike<T>;

export interface Flattener {
  <A, B>(fn: (value: A) => Inner<B>, options: { initial: B }): StoreOperator<A, B>;
  <A, B>(fn: (value: A) => Inner<B>, options?: { initial?: B }): StoreOperator<A, B | undefined>;
}

type WhenBusy = "switch" | "queue" | "ignore" | "merge";

function flatten<A, B>(
  kind: string,
  whenBusy: WhenBusy,
  input: Store<A>,
  fn: (value: A) => Inner<B>,
  options?: { initial?: B },
): Store<B> {
  check(kind, "input", input, aStore);
  return coldSource<B>({ ...options, kind, upstream: [input] }, (connection) => {
    const { emit, complete, error, guard, isOpen, resolve } = connection;
    const inners = new Set<Subscription>();
    const waiting = new Fifo<A>();
    let outerEnded = false;

    const leaveInners = (): void => {
      for (const inner of inners) inner.unsubscribe();
      inners.clear();
    };
    const advance = (): void => {
      if (inners.size > 0) return;
      if (waiting.size > 0) open(waiting.shift());
      else if (outerEnded) complete();
    };
    const open = guard((value: A) => {
      const inner = fn(value);
      const store = isThenable<unknown>(inner) ? fromPromise(inner) : inner;
      check(kind, "the inner store", store, aStore);
      if (!isOpen()) return;
      const onEnd = (): void => {
        inners.delete(subscription);
        advance();
      };
      const subscription = subscribeUntilError(
        store as Store<B>,
        emit,
        { onEnd, onError: error },
        true,
      );
      inners.add(subscription);
    });
    const receive = (value: A): void => {
      if (whenBusy === "switch") leaveInners();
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

    const outer = observe(input, receive, { onEnd, onError: error, onUnchanged });
    return () => {
      outer.unsubscribe();
      leaveInners();
    };
  });
}

function flattener(kind: string, whenBusy: WhenBusy): Flattener {
  return <A, B>(fn: (value: A) => Inner<B>, options?: { initial?: B }): StoreOperator<A, B> => {
    check(kind, "fn", fn, aFunction);
    checkOptions(kind, options, { initial: anything });
    return (input) => flatten(kind, whenBusy, input, fn, options);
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
export function flat<T>(): StoreOperator<Inner<T> | undefined, T | undefined> {
  return (input) => flatten("flat", "merge", input, (inner) => inner ?? of<T>());
}
