import { Buffer } from "node:buffer";
import { types } from "node:util";
import { isStore, takeSnapshot } from "@millrace/internal";
import type { Kind } from "./kindOf.js";

/** What an object holds apart from its properties, at one moment. */
export interface Contents {
  /** A Map's keys, an adapter's ids, or a log's seqs. */
  readonly keys?: readonly unknown[];
  /** A Map's or a log's values, a Set's members, or a store's one value. */
  readonly values?: readonly unknown[];
  /** A Date's time, a URL's text, or a copy of a buffer's bytes. */
  readonly state?: number | string | Uint8Array;
  restore(): void;
}

type AnyMap = Map<unknown, unknown>;
type Bytes = ArrayBufferView | ArrayBufferLike;

// The built-in methods, because a subclass may count, validate or forbid calls of its own.
const mapMethods: AnyMap = Map.prototype;
const setMethods: Set<unknown> = Set.prototype;
const { getTime, setTime } = Date.prototype;
const { is } = Object;

export function readContents(target: object, kind: Kind): Contents | undefined {
  switch (kind) {
    case "map":
      return readMap(target as AnyMap);
    case "set":
      return readSet(target as Set<unknown>);
    case "date": {
      const state = getTime.call(target);
      return { state, restore: () => setTime.call(target, state) };
    }
    case "url":
      return readUrl(target as URL | URLSearchParams);
    case "bytes":
      return readBytes(target as Bytes);
    case "store":
      return readStore(target);
    default:
      return undefined;
  }
}

function sameItems(present: Iterable<unknown>, saved: readonly unknown[]): boolean {
  let index = 0;
  for (const item of present) if (index >= saved.length || !is(item, saved[index++])) return false;
  return index === saved.length;
}

function readMap(map: AnyMap): Contents {
  const methods = types.isProxy(map) ? map : mapMethods;
  const keys = [...methods.keys.call(map)];
  const values = [...methods.values.call(map)];
  const restore = (): void => {
    if (!sameItems(methods.keys.call(map), keys)) methods.clear.call(map);
    else if (sameItems(methods.values.call(map), values)) return;
    for (const [index, key] of keys.entries()) methods.set.call(map, key, values[index]);
  };
  return { keys, values, restore };
}

function readSet(set: Set<unknown>): Contents {
  const methods = types.isProxy(set) ? set : setMethods;
  const values = [...methods.values.call(set)];
  const restore = (): void => {
    if (sameItems(methods.values.call(set), values)) return;
    methods.clear.call(set);
    for (const value of values) methods.add.call(set, value);
  };
  return { values, restore };
}

function readUrl(url: URL | URLSearchParams): Contents {
  const state = url.toString();
  const restore = (): void => {
    if (url.toString() === state) return;
    if ("href" in url) {
      url.href = state;
      return;
    }
    for (const name of [...url.keys()]) url.delete(name);
    for (const [name, value] of new URLSearchParams(state)) url.append(name, value);
  };
  return { state, restore };
}

/** Only the view's own bytes: small Buffers share one ArrayBuffer with the rest of the process. */
function bytesOf(target: Bytes): Uint8Array {
  if (target.byteLength === 0) return new Uint8Array(0);
  return "buffer" in target
    ? new Uint8Array(target.buffer, target.byteOffset, target.byteLength)
    : new Uint8Array(target);
}

function readBytes(target: Bytes): Contents {
  const state = bytesOf(target).slice();
  const buffer: ArrayBufferLike & { resizable?: boolean; resize?(size: number): void } =
    "buffer" in target ? target.buffer : target;
  const size = buffer.byteLength;
  const restore = (): void => {
    if (buffer.resizable && buffer.byteLength !== size) buffer.resize?.(size);
    const present = bytesOf(target);
    if (present.length < state.length) throw new Error("its buffer has been transferred");
    if (Buffer.compare(present, state) !== 0) present.set(state);
  };
  return { state, restore };
}

interface Log {
  toArray(): { seq: number; value: unknown }[];
}

/** Gives nothing for a read-only store, which follows whatever it is made from. */
function readStore(target: object): Contents | undefined {
  const restore = takeSnapshot(target);
  if (!restore) return undefined;
  if (isStore(target)) return { values: [target.get()], restore };
  const held = restore.entries;
  if (held) return { keys: [...held.keys()], values: [...held.values()], restore };
  const entries = (target as Partial<Log>).toArray?.() ?? [];
  const keys = entries.map((entry) => entry.seq);
  return { keys, values: entries.map((entry) => entry.value), restore };
}
