import { check, withMethods } from "@millrace/internal";
import type { Store } from "../store.js";
import { coldSource } from "../streams/coldSource.js";
import { defer } from "../streams/waves.js";

function iterate<T>(kind: string, iterable: Iterable<T>): Store<T> {
  return coldSource<T>({ kind }, ({ emit, complete, guard }) => {
    const iterator = iterable[Symbol.iterator]();
    let exhausted = false;
    // One value a wave, so that a subscriber that has had enough can stop an endless iterator.
    const step = guard(() => {
      const result = iterator.next();
      exhausted = !!result.done;
      if (result.done) return complete();
      emit(result.value);
      defer(step);
    });
    step();
    return () => {
      if (!exhausted) iterator.return?.();
    };
  });
}

/** Emits an iterable's values to the first subscriber, then completes. */
export function fromIter<T>(iterable: Iterable<T>): Store<T> {
  check("fromIter", "iterable", iterable, withMethods("an iterable", Symbol.iterator));
  return iterate("fromIter", iterable);
}

/** Emits its arguments to the first subscriber, then completes. */
export function of<T>(...values: T[]): Store<T> {
  return iterate("of", values);
}
