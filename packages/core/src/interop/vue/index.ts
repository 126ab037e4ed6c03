import {
  customRef,
  hasInjectionContext,
  inject,
  onScopeDispose,
  type Ref,
  ssrContextKey,
} from "vue";
import { type Store, toExternalStore, type WritableStore } from "../../index.js";

/**
 * A ref that follows the store until the present component or effect scope ends. It is writable if the
 * store is, and reading it throws the store's error.
 */
export function useStore<T>(store: WritableStore<T>): Ref<T>;
export function useStore<T>(store: Store<T>): Readonly<Ref<T>>;
export function useStore<T>(store: Store<T>): Ref<T> {
  const { subscribe, getSnapshot, set } = toExternalStore(store as WritableStore<T>);
  let read = getSnapshot;

  return customRef((track, trigger) => {
    // A server renders once and never ends the scope, so a subscription made there would stay for ever.
    if (!(hasInjectionContext() && inject(ssrContextKey, null))) {
      const unsubscribe = subscribe(() => trigger());
      onScopeDispose(() => {
        read = frozen(getSnapshot);
        unsubscribe();
      });
    }
    return {
      get() {
        track();
        return read();
      },
      set(value) {
        if (!set)
          throw new TypeError("useStore: cannot set a value, because the store is read-only");
        set(value);
      },
    };
  });
}

/** A function that always does what `read` does now. */
function frozen<T>(read: () => T): () => T {
  try {
    const value = read();
    return () => value;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
