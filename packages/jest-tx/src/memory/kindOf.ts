import { types } from "node:util";
import { isStore, SNAPSHOT } from "@millrace/internal";
import { hasMethod, isDatabase, isForeignDriver } from "../base/handles.js";

/**
 * Where an object keeps its state. A `record` has only properties. A `resource` (a promise, a
 * stream, a timer) belongs to the running process, and restoring its fields would break it.
 */
export type Kind =
  "record" | "array" | "map" | "set" | "date" | "url" | "bytes" | "store" | "resource" | "database";

// In Jest each read of a global goes through the sandbox, which costs more than the call itself.
const { isArray } = Array;
const { getPrototypeOf } = Object;
const realm = globalThis;

/** Classes whose instances have turned out to be records. */
const recordPrototypes = new WeakSet<object>();

/** Never uses `instanceof`: Jest's tests have other constructors than Node's own modules. */
export function kindOf(target: object, prototype: object | null): Kind {
  if (isArray(target)) return "array";
  if (SNAPSHOT in target || ("source" in target && isStore(target))) return "store";
  if (target === realm) return "resource";
  if (prototype === null || recordPrototypes.has(prototype)) return "record";
  const kind = getPrototypeOf(prototype) === null ? "record" : kindOfInstance(target);
  if (kind === "record" && !(Symbol.toStringTag in target)) recordPrototypes.add(prototype);
  return kind;
}

function kindOfInstance(target: object): Kind {
  if (types.isDate(target)) return "date";
  if (types.isMap(target)) return "map";
  if (types.isSet(target)) return "set";
  if (types.isArrayBufferView(target) || types.isAnyArrayBuffer(target)) return "bytes";

  const tag: unknown = Reflect.get(target, Symbol.toStringTag);
  if (tag === "Map" && types.isProxy(target)) return "map";
  if (tag === "Set" && types.isProxy(target)) return "set";
  if (tag === "URL" || tag === "URLSearchParams") return "url";
  if (isDatabase(target)) return "database";
  if (hasMethod(target, "emit") && isForeignDriver(target)) return "database";

  const isWeak = tag === "WeakMap" || tag === "WeakSet" || tag === "WeakRef";
  const isStream = hasMethod(target, "pipe") && hasMethod(target, "on");
  const isHandle = hasMethod(target, "unref") || tag === "process" || tag === "AbortSignal";
  return isWeak || isStream || isHandle || types.isPromise(target) ? "resource" : "record";
}
