import { aFunction, aStore, check, withMethods } from "@millrace/internal";
import { DATA, END, START } from "../protocol/messages.js";
import type { Callbag, Store, StoreOptions } from "../store.js";
import { builtInOptions, type OptionsOrKey, unlessKey } from "../streams/builtInOptions.js";
import { coldSource } from "../streams/coldSource.js";
import { type Subscription, subscribeUntilError } from "../streams/subscribe.js";
import { deferDraw } from "../streams/waves.js";

export interface Observer<T> {
  next(value: T): void;
  error(error: unknown): void;
  complete(): void;
}

export interface Observable<T> {
  subscribe(observer: Partial<Observer<T>> | ((value: T) => void)): Subscription;
}

/** A store from an RxJS observable, or anything else whose `subscribe` takes an observer. */
export function fromObservable<T>(
  observable: Observable<T>,
  options?: OptionsOrKey<StoreOptions<T>>,
): Store<T>;
export function fromObservable<T>(
  observable: {
    subscribe(observer: Observer<T>): Subscription;
  },
  options?: OptionsOrKey<StoreOptions<T>>,
): Store<T>;
export function fromObservable<T>(
  observable: Observable<T>,
  options?: OptionsOrKey<StoreOptions<T>>,
): Store<T> {
  check("fromObservable", "observable", observable, withMethods("an observable", "subscribe"));
  return coldSource(
    builtInOptions<T>("fromObservable", unlessKey(options)),
    ({ emit, complete, error }) => {
      const subscription = observable.subscribe({ next: emit, complete, error });
      return () => subscription.unsubscribe();
    },
  );
}

/** A store's later values as an observable, which RxJS's `from` accepts. */
export function toObservable<T>(store: Store<T>): Observable<T> {
  check("toObservable", "store", store, aStore);
  const observable: Observable<T> = {
    subscribe(given) {
      const observer = typeof given === "function" ? { next: given } : given;
      return subscribeUntilError(store, (value) => observer.next?.(value), {
        onEnd: () => observer.complete?.(),
        onError: observer.error?.bind(observer),
      });
    },
  };
  const interop = (Symbol as { observable?: symbol }).observable ?? "@@observable";
  return Object.assign(observable, { [interop]: () => observable });
}

/** A store from any callbag source. It asks for each next value, so pullable sources work too. */
export function fromCallbag<T = unknown>(
  source: (type: 0, sink: never) => void,
  options?: OptionsOrKey<StoreOptions<T>>,
): Store<T> {
  check("fromCallbag", "source", source, aFunction);
  return coldSource(
    builtInOptions<T>("fromCallbag", unlessKey(options)),
    ({ emit, complete, error, guard }) => {
      let talkback: Callbag | undefined;
      const ask = guard(() => talkback?.(DATA));
      const sink = (type: number, payload: unknown): void => {
        if (type === END) {
          talkback = undefined;
          if (payload === undefined) complete();
          else error(payload);
        } else if (type === START || type === DATA) {
          if (type === START) talkback = payload as Callbag;
          else emit(payload as T);
          deferDraw(ask);
        }
      };
      source(START, sink as never);
      return () => talkback?.(END);
    },
  );
}
