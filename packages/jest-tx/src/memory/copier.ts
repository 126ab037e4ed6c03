import { types } from "node:util";
import { hasPrivateFields } from "./hasPrivateFields.js";
import { descriptorsOf } from "./Properties.js";
import type { SavedObject, Snapshot } from "./Snapshot.js";

/**
 * Gives a function that builds a value as it was in the snapshot, so that no later write or
 * rollback alters it. What cannot be rebuilt (a store, a promise, `#private` state) is given itself.
 */
export function copier(snapshot: Snapshot): (value: unknown) => unknown {
  const copies = new Map<unknown, object>();
  const unfilled: SavedObject[] = [];

  const copyOf = (value: unknown): unknown => {
    if (copies.has(value)) return copies.get(value);
    const saved = snapshot.get(value);
    const copy =
      saved && (saved.shape.kind === "url" || !hasPrivateFields(saved.target)) && emptyCopy(saved);
    if (!copy) return value;
    copies.set(value, Object.setPrototypeOf(copy, saved.shape.prototype));
    unfilled.push(saved);
    return copy;
  };

  const fill = (saved: SavedObject): void => {
    const { target, shape, contents } = saved;
    const copy = copies.get(target) as object;
    for (const [key, descriptor] of descriptorsOf(saved)) {
      const value = "value" in descriptor && { value: copyOf(descriptor.value) };
      Reflect.defineProperty(copy, key, { ...descriptor, ...value });
    }
    for (const [index, value] of contents?.values?.entries() ?? []) {
      if (shape.kind === "set") Set.prototype.add.call(copy, copyOf(value));
      else Map.prototype.set.call(copy, contents?.keys?.[index], copyOf(value));
    }
  };

  return (value) => {
    const copy = copyOf(value);
    for (let saved = unfilled.pop(); saved; saved = unfilled.pop()) fill(saved);
    return copy;
  };
}

function emptyCopy({ target, shape, contents }: SavedObject): object | undefined {
  const state = contents?.state;
  switch (shape.kind) {
    case "array":
      return [];
    case "map":
      return new Map();
    case "set":
      return new Set();
    case "date":
      return new Date(state as number);
    case "url":
      return "href" in target ? new URL(state as string) : new URLSearchParams(state as string);
    case "bytes":
      return copyBytes(target, (state as Uint8Array).slice().buffer);
    case "record":
      if (types.isNativeError(target)) return new Error();
      return Object.prototype.toString.call(target) === "[object Object]" ? {} : undefined;
    default:
      return undefined;
  }
}

function copyBytes(target: object, buffer: ArrayBuffer): object | undefined {
  if (types.isSharedArrayBuffer(target)) return undefined;
  if (types.isArrayBuffer(target)) return buffer;
  const View = Reflect.get(globalThis, Reflect.get(target, Symbol.toStringTag));
  return new View(buffer);
}
