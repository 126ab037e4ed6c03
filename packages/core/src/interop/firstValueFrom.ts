import { aStore, check } from "@millrace/internal";
import type { Store } from "../store.js";
import { batch } from "../stores/batch.js";
import { follow } from "../streams/follow.js";

/** The store's present value if it has one, or else its next. Rejects if it ends without one. */
export function firstValueFrom<T>(store: Store<T>): Promise<T> {
  check("firstValueFrom", "store", store, aStore);
  return new Promise((resolve, reject) => {
    // In a batch, so that nothing is heard before `stop` is set.
    batch(() => {
      const settle = (value: T): void => {
        resolve(value);
        stop();
      };
      const stop = follow("firstValueFrom", store, settle, {
        onEnd: () => reject(new Error("firstValueFrom: the store completed without a value")),
        onError: reject,
      });
    });
  });
}
