import { aFunction, aStore, check } from "@millrace/internal";
import type { Store } from "../store.js";
import { batch } from "../stores/batch.js";
import { subscribe } from "../streams/subscribe.js";

/** Both what React's `useSyncExternalStore` takes and a Svelte store. Its members need no receiver. */
export interface ExternalStore<T> {
  /** Calls `run` with the present value, then with each later one. Returns a function that stops it. */
  subscribe(run: (value: T) => void): () => void;
  getSnapshot(): T;
}

export function toExternalStore<T>(store: Store<T>): ExternalStore<T> {
  check("toExternalStore", "store", store, aStore);
  return {
    getSnapshot: () => store.get(),
    subscribe(run) {
      check("subscribe", "run", run, aFunction);
      // React's callback takes no value: it reads the snapshot, and hands an error to a boundary.
      const onError = run.length === 0 ? () => (run as () => void)() : undefined;
      return batch(() => {
        const { unsubscribe } = subscribe(store, (value) => run(value), { onError });
        try {
          run(store.get());
        } catch (error) {
          unsubscribe();
          throw error;
        }
        return unsubscribe;
      });
    },
  };
}
