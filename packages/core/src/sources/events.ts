import { anything, aString, check, checkOptions, invalid, withMethods } from "@millrace/internal";
import type { Store, StoreOptions } from "../store.js";
import { builtInOptions } from "../streams/builtInOptions.js";
import { coldSource } from "../streams/coldSource.js";
import { Producer, toStore } from "../streams/producer.js";

type Handler<T> = (event: T) => void;

interface DomTarget<T> {
  addEventListener(type: string, handler: Handler<T>): unknown;
  removeEventListener(type: string, handler: Handler<T>): unknown;
}

interface NodeEmitter<T> {
  on(type: string | symbol, handler: Handler<T>): unknown;
  off(type: string | symbol, handler: Handler<T>): unknown;
}

/** Emits the events of a DOM `EventTarget`, or the first argument of a Node `EventEmitter`'s. */
export function fromEvent<T = unknown>(
  target: DomTarget<T> | NodeEmitter<T>,
  type: string | symbol,
  options?: StoreOptions<T>,
): Store<T> {
  const allowed = "an EventTarget or an EventEmitter";
  const isDom = withMethods(allowed, "addEventListener", "removeEventListener").test(target);
  if (!isDom) check("fromEvent", "target", target, withMethods(allowed, "on", "off"));
  if (typeof type !== "string" && typeof type !== "symbol") {
    throw invalid("fromEvent", "type", type, "a string or a symbol");
  }
  return coldSource(builtInOptions<T>("fromEvent", options), ({ emit }) => {
    if (isDom) {
      (target as DomTarget<T>).addEventListener(type as string, emit);
      return () => (target as DomTarget<T>).removeEventListener(type as string, emit);
    }
    (target as NodeEmitter<T>).on(type, emit);
    return () => (target as NodeEmitter<T>).off(type, emit);
  });
}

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
  return Object.assign(toStore(node), { fire: (value?: T) => node.emit(value as T) });
}
