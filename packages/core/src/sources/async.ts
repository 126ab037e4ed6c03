import {
  aDuration,
  aPositiveDuration,
  check,
  startInterval,
  startTimer,
  withMethods,
} from "@millrace/internal";
import type { Store, StoreOptions } from "../store.js";
import { batch } from "../stores/batch.js";
import { builtInOptions, type OptionsOrKey, unlessKey } from "../streams/builtInOptions.js";
import { coldSource } from "../streams/coldSource.js";

/** Emits the promise's value and completes, or ends with its error. */
export function fromPromise<T>(
  promise: PromiseLike<T>,
  options?: OptionsOrKey<StoreOptions<T>>,
): Store<T> {
  check("fromPromise", "promise", promise, withMethods("a promise", "then"));
  return coldSource(
    builtInOptions<T>("fromPromise", unlessKey(options)),
    ({ emit, complete, error }) => {
      const deliver = (value: T): void =>
        batch(() => {
          emit(value);
          complete();
        });
      promise.then(deliver, error);
      return undefined;
    },
  );
}

/** Emits an async iterable's values, then completes. When the subscribers leave, the iterator is closed. */
export function fromAsyncIter<T>(
  iterable: AsyncIterable<T>,
  options?: OptionsOrKey<StoreOptions<T>>,
): Store<T> {
  check(
    "fromAsyncIter",
    "iterable",
    iterable,
    withMethods("an async iterable", Symbol.asyncIterator),
  );
  return coldSource(
    builtInOptions<T>("fromAsyncIter", unlessKey(options)),
    ({ emit, complete, error, isOpen }) => {
      const iterator = iterable[Symbol.asyncIterator]();
      let exhausted = false;
      const receive = (result: IteratorResult<T>): void => {
        exhausted = !!result.done;
        try {
          if (result.done) complete();
          else emit(result.value);
        } finally {
          // A watcher that throws must not stop the stream for the others.
          step();
        }
      };
      const step = (): void => {
        if (isOpen())
          new Promise<IteratorResult<T>>((resolve) => resolve(iterator.next())).then(
            receive,
            error,
          );
      };
      step();
      return () => {
        if (!exhausted) iterator.return?.();
      };
    },
  );
}

/** Emits 0 once, `ms` after the first subscriber comes, then completes. */
export function fromTimer(ms: number, options?: OptionsOrKey<StoreOptions<number>>): Store<number> {
  check("fromTimer", "ms", ms, aDuration);
  return coldSource(builtInOptions<number>("fromTimer", unlessKey(options)), ({ emit, complete }) =>
    startTimer(ms, () =>
      batch(() => {
        emit(0);
        complete();
      }),
    ),
  );
}

/** Emits 0, 1, 2, … every `ms` while it has subscribers. */
export function interval(ms: number, options?: OptionsOrKey<StoreOptions<number>>): Store<number> {
  check("interval", "ms", ms, aPositiveDuration);
  return coldSource(builtInOptions<number>("interval", unlessKey(options)), ({ emit }) => {
    let count = 0;
    return startInterval(ms, () => emit(count++));
  });
}
