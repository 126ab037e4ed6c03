import { aFunction, aStore, check } from "@millrace/internal";
import type { Store, WritableStore } from "../store.js";
import { batch } from "../stores/batch.js";
import { type Subscription, subscribe } from "../streams/subscribe.js";

/** Both what React's `useSyncExternalStore` takes and a Svelte store. Its members need no receiver. */
export interface ExternalStore<T> {
  /** Calls `run` with the present value, then with each later one. Returns a function that stops it. */
  subscribe(run: (value: T) => void): () => void;
  /** The present value. Throws the error with which a subscribed stream has ended. */
  getSnapshot(): T;
}

export interface ServerExternalStore<T> extends ExternalStore<T> {
  /** The present value; but while a page is subscribed, the one with which it began to hydrate. */
  getServerSnapshot(): T;
}

export interface WritableExternalStore<T> extends ServerExternalStore<T> {
  set(value: T): void;
  update(fn: (value: T) => T): void;
}

const externalStores = /* @__PURE__ */ new WeakMap<object, ServerExternalStore<unknown>>();

// Not overloads, which would lose the value's type in `stores.map(toExternalStore)`.
type ExternalStoreOf<T, Given> = ServerExternalStore<T> &
  (Given extends { set: unknown; update: unknown } ? WritableExternalStore<T> : unknown);

/** A store in the shape that UI frameworks take. The same store always gives the same object. */
export function toExternalStore<T, Given = unknown>(
  store: Store<T> & Given,
): ExternalStoreOf<T, Given> {
  let external = externalStores.get(store);
  if (!external) {
    check("toExternalStore", "store", store, aStore);
    external = { ...readers(store), ...writers(store) };
    externalStores.set(store, external);
  }
  return external as ExternalStoreOf<T, Given>;
}

function writers<T>(store: Store<T> & Partial<WritableStore<T>>): Partial<WritableStore<T>> {
  if (typeof store.set !== "function") return {};
  return { set: (value) => store.set?.(value), update: (fn) => store.set?.(fn(store.get())) };
}

function readers<T>(store: Store<T>): ServerExternalStore<T> {
  let subscribers = 0;
  // Both are forgotten with the last subscriber, so that a component that mounts again starts afresh.
  let completed = false;
  let failure: { error: unknown } | undefined;
  let hydrated: { value: T } | undefined;

  function subscribeRun(run: (value: T) => void): () => void {
    check("subscribe", "run", run, aFunction);
    let subscription: Subscription | undefined;
    let left = false;
    const unsubscribe = (): void => {
      if (left) return;
      left = true;
      if (--subscribers === 0) {
        completed = false;
        failure = undefined;
      }
      subscription?.unsubscribe();
    };
    const next = (value: T): void => {
      failure = undefined;
      run(value);
    };
    const onEnd = (): void => {
      completed = true;
    };
    const fail = (error: unknown): void => {
      failure = { error };
      (run as () => void)();
    };
    // React's callback takes no value: it reads the snapshot, and hands an error to a boundary.
    const onError = run.length === 0 ? fail : undefined;
    const sendPresent = (): void => {
      let value: T;
      try {
        value = store.get();
      } catch (error) {
        if (!onError) throw error;
        onError(error);
        return;
      }
      next(value);
    };

    subscribers++;
    try {
      batch(() => {
        // To start a completed stream again would take its value from those who are showing it.
        if (!completed) subscription = subscribe(store, next, { onEnd, onError });
        sendPresent();
      });
    } catch (error) {
      unsubscribe();
      throw error;
    }
    return unsubscribe;
  }

  return {
    subscribe: subscribeRun,
    getSnapshot() {
      const value = store.get();
      if (failure) throw failure.error;
      return value;
    },
    getServerSnapshot() {
      // A server never subscribes. In a page, a Suspense boundary may hydrate after the store has changed.
      if (subscribers === 0 || !hydrated) hydrated = { value: store.get() };
      return hydrated.value;
    },
  };
}
