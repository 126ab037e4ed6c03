import { type ParseOptions, parse, type StringifyOptions, stringify } from "devalue";
import { define, fromErrorRecord, toErrorRecord } from "./errorRecord.js";
import { isError } from "./valueKinds.js";

// devalue refuses the key `__proto__`, which is valid JSON. So that key, and any that could be
// mistaken for its stand-in, is stored with one more `$` in front.
const PROTO_KEY = /^\$*__proto__$/;
const isProtoKey = (key: unknown): key is string => typeof key === "string" && PROTO_KEY.test(key);

const reducers = {
  Error: (value: unknown) => isError(value) && toErrorRecord(value),
  Buffer: (value: unknown) => globalThis.Buffer?.isBuffer(value) && new Uint8Array(value),
};

const revivers = {
  Error: fromErrorRecord,
  // A browser has no Buffer, and gets the bytes.
  Buffer: (bytes: Uint8Array) => {
    if (!ArrayBuffer.isView(bytes)) throw new TypeError("A Buffer must hold bytes");
    return globalThis.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.byteLength) ?? bytes;
  },
};

const writing: StringifyOptions = {
  operations: {
    // `checkStorable` has already refused whatever is not plain.
    shapeOf: (value) => ({
      kind: Object.getPrototypeOf(value) === null ? "null-proto" : "plain",
      keys: Object.keys(value).map((key) => (isProtoKey(key) ? `$${key}` : key)),
    }),
    get: (value, key) => value[isProtoKey(key) ? key.slice(1) : key],
    // Only the bytes in view are stored: the rest of the buffer may be large, or somebody else's.
    viewInfo: ({ buffer, byteOffset, byteLength, length }) => ({
      buffer: new Uint8Array(buffer, byteOffset, byteLength).slice().buffer,
      byteOffset: 0,
      byteLength,
      length,
      bufferByteLength: byteLength,
    }),
  },
};

const reading: ParseOptions = {
  operations: {
    set: (target, key, value) => {
      if (isProtoKey(key)) define(target, key.slice(1), value, true);
      else target[key] = value;
    },
  },
};

export function stringifyRich(value: unknown): string {
  return stringify(value, reducers, writing);
}

export function parseRich(text: string): unknown {
  return parse(text, revivers, reading);
}
