import type { Store } from "@millrace/core";

/** The store without the means to write to it. */
export function readOnly<Value>(store: Store<Value>): Store<Value> {
  return { get: () => store.get(), source: store.source };
}
