import { aStore, check, withMethods } from "@millrace/internal";
import type { Store } from "../store.js";
import { coldSource } from "../streams/coldSource.js";
import { type Subscription, subscribeUntilError } from "../streams/subscribe.js";

export interface Observer<T> {
  next(value: T): void;
  error(error: unknown): void;
  complete(): void;
}

export interface Observable<T> {
  subscribe(observer: Partial<Observer<T>> | ((value: T) => void)): Subscription;
}

/** A store from an RxJS observable, or anything else whose `subscribe` takes an observer. */
export function fromObservable<T>(observable: Observable<T>): Store<T>;
export function fromObservable<T>(observable: {
  subscribe(observer: Observer<T>): Subscription;
}): Store<T>;
export function fromObservable<T>(observable: Observable<T>): Store<T> {
  check("fromObservable", "observable", observable, withMethods("an observable", "subscribe"));
  return coldSource<T>({ kind: "fromObservable" }, ({ emit, complete, error }) => {
    const subscription = observable.subscribe({ next: emit, complete, error });
    return () => subscription.unsubscribe();
  });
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
