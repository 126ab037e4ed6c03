import { aStore, check } from "@millrace/internal";
import type { Store } from "../store.js";
import { batch } from "../stores/batch.js";
import { Fifo } from "../streams/Fifo.js";
import { subscribeUntilError } from "../streams/subscribe.js";

interface Reader<T> {
  resolve(result: IteratorResult<T>): void;
  reject(error: unknown): void;
}

/**
 * A store's later values, for `for await`. It subscribes at once and keeps values until they are
 * asked for; leaving the loop unsubscribes.
 */
export function toAsyncIter<T>(store: Store<T>): AsyncIterableIterator<T> {
  check("toAsyncIter", "store", store, aStore);
  let values = new Fifo<T>();
  const readers = new Fifo<Reader<T>>();
  let ended = false;
  let failure: { error: unknown } | undefined;

  const serve = (): void => {
    while (readers.size > 0 && (values.size > 0 || ended)) {
      const { resolve, reject } = readers.shift();
      if (values.size > 0) resolve({ value: values.shift(), done: false });
      else if (!failure) resolve({ value: undefined, done: true });
      else {
        reject(failure.error);
        failure = undefined;
      }
    }
  };
  const receive = (value: T): void => {
    values.push(value);
    serve();
  };
  const end = (withFailure?: { error: unknown }): void => {
    ended = true;
    failure = withFailure;
    serve();
  };
  const subscription = subscribeUntilError(store, receive, {
    onEnd: () => end(),
    onError: (error) => end({ error }),
  });

  return {
    next: () =>
      new Promise((resolve, reject) => {
        readers.push({ resolve, reject });
        serve();
      }),
    async return() {
      subscription.unsubscribe();
      values = new Fifo();
      end();
      return { value: undefined, done: true };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** The store's present value if it has one, or else its next. Rejects if it ends without one. */
export function firstValueFrom<T>(store: Store<T>): Promise<T> {
  check("firstValueFrom", "store", store, aStore);
  return new Promise((resolve, reject) => {
    const onEnd = (): void =>
      reject(new Error("firstValueFrom: the store completed without a value"));
    // In a batch, so that `settle` does not run before `unsubscribe` is set.
    batch(() => {
      const settle = (value: T): void => {
        resolve(value);
        unsubscribe();
      };
      const { unsubscribe } = subscribeUntilError(store, settle, { onEnd, onError: reject }, true);
    });
  });
}
