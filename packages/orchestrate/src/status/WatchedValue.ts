import { producer, type Store } from "@millrace/core";
import { readOnly } from "../base/stores.js";

/** Makes a write to a store, and deals with what a watcher throws. */
export type Publish = (write: () => void) => void;

/**
 * A value for users to watch. Unlike a `state`, it reports each change inside a batch too, so a
 * pipeline that goes from `completed` through `active` to `completed` at once is seen to do so.
 */
export class WatchedValue<Value> {
  value: Value;
  readonly store: Store<Value>;
  readonly #changes;
  readonly #publish: Publish;

  constructor(initial: Value, publish: Publish) {
    this.value = initial;
    this.#changes = producer<Value>(undefined, { initial });
    this.store = readOnly(this.#changes);
    this.#publish = publish;
  }

  set(value: Value): void {
    if (Object.is(value, this.value)) return;
    this.value = value;
    this.#publish(() => this.#changes.emit(value));
  }
}
