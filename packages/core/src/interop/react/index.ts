import { useMemo, useSyncExternalStore } from "react";
import { type ExternalStore, type Store, toExternalStore } from "../../index.js";

/**
 * The store's value, or what `selector` makes of it. The component renders again when that changes,
 * and an error of the store goes to the nearest error boundary.
 */
export function useStore<T>(store: Store<T>): T;
export function useStore<T, Selected>(store: Store<T>, selector: (value: T) => Selected): Selected;
export function useStore<T>(store: Store<T>, selector?: (value: T) => unknown): unknown {
  const external = toExternalStore(store);
  const changes = useMemo(() => countChanges(external), [external]);
  const [getSnapshot, getServerSnapshot] = useMemo(() => {
    // React needs the same result for as long as the store has not changed.
    let last: { value: T; count: number; selected: unknown } | undefined;
    const selecting = (read: () => T) => (): unknown => {
      const value = read();
      const { count } = changes;
      // Some stores give another value at every read, as one with a `getter` may. That is no change.
      if (
        !last ||
        (!Object.is(value, last.value) && (count !== last.count || Object.is(value, read())))
      )
        last = { value, count, selected: selector ? selector(value) : value };
      return last.selected;
    };
    return [selecting(external.getSnapshot), selecting(external.getServerSnapshot)] as const;
  }, [external, changes, selector]);
  return useSyncExternalStore(changes.subscribe, getSnapshot, getServerSnapshot);
}

function countChanges(external: ExternalStore<unknown>) {
  const changes = {
    count: 0,
    subscribe: (onChange: () => void): (() => void) =>
      external.subscribe(() => {
        changes.count++;
        onChange();
      }),
  };
  return changes;
}
