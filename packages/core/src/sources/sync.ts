import { check, withMethods } from "@millrace/internal";
import type { Store } from "../store.js";
import { coldSource } from "../streams/coldSource.js";
import { defer } from "../streams/waves.js";

function iterate<T>(kind: string, iterable: Iterable<T>): Store<T> {
  return coldSource<T>({ kind }, ({ emit, emitDeferred, complete, guard, isOpen }) => {
    const iterator = iterable[Symbol.iterator]();
    let exhausted = false;
    // Each value is heard before the next is asked for, so a subscriber can stop an endless iterator.
    const advance = guard((starting: boolean) => {
      while (isOpen()) {
        const result = iterator.next();
        if (result.done) {
          exhausted = true;
          complete();
        } else if (starting || !emitDeferred(result.value)) {
          if (starting) emit(result.value);
          defer(() => advance(false));
          break;
        }
      }
    });
    advance(true);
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
