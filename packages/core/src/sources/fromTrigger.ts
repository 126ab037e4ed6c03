import { anything, aString, checkOptions } from "@millrace/internal";
import type { Store } from "../store.js";
import { expose, Producer } from "../streams/producer.js";

/** A stream that you fire by hand. It reads as the last value fired, or as `undefined` before the first. */
export interface Trigger<T> extends Store<T> {
  /** Emits `value`, even if it equals the last. */
  fire(...value: undefined extends T ? [value?: T] : [value: T]): void;
}

export interface TriggerOptions<T> {
  /** What `get()` gives before the first `fire`. Default: no value. */
  initial?: T;
  /** Shown by `inspect`. Default: none. */
  name?: string;
}

export function fromTrigger<T = unknown>(options?: TriggerOptions<T>): Trigger<T> {
  checkOptions("fromTrigger", options, { initial: anything, name: aString });
  const node = new Producer<T>(undefined, { ...options, kind: "fromTrigger" });
  return Object.assign(expose(node), { fire: (value?: T) => node.emit(value as T) });
}
