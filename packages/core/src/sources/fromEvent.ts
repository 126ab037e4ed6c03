import { check, invalid, withMethods } from "@millrace/internal";
import type { Store } from "../store.js";
import { coldSource } from "../streams/coldSource.js";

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
): Store<T> {
  const allowed = "an EventTarget or an EventEmitter";
  const isDom = withMethods(allowed, "addEventListener", "removeEventListener").test(target);
  if (!isDom) check("fromEvent", "target", target, withMethods(allowed, "on", "off"));
  if (typeof type !== "string" && typeof type !== "symbol") {
    throw invalid("fromEvent", "type", type, "a string or a symbol");
  }
  return coldSource<T>({ kind: "fromEvent" }, ({ emit }) => {
    if (isDom) {
      (target as DomTarget<T>).addEventListener(type as string, emit);
      return () => (target as DomTarget<T>).removeEventListener(type as string, emit);
    }
    (target as NodeEmitter<T>).on(type, emit);
    return () => (target as NodeEmitter<T>).off(type, emit);
  });
}
