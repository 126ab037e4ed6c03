import { isError, toError } from "@millrace/internal";
import { decode, encode } from "@millrace/utils/codec";

/** A user's value, which no store looks into: itself in memory, encoded text on storage. */
export type Payload = unknown;

/** Turns users' values into what a store keeps, and back. */
export interface Payloads {
  /** Throws if the data cannot be stored or is too large. */
  packData(data: unknown): Payload;
  /** Throws if the result cannot be stored as it is, or is too large. */
  packResult(result: unknown): Payload;
  /** Never throws: what cannot be stored of an error is left out. */
  packError(error: Error): Payload;
  unpack(payload: Payload): unknown;
  /** The data as it was packed, where `unpack` gives an object that may have been changed since. */
  unpackOriginal?(payload: Payload): unknown;
  /** Roughly how much of a write it takes up. */
  sizeOf(payload: Payload): number;
}

const MIB = 1024 * 1024;
const DEFAULT_MAX_BYTES = 8 * MIB;
/** A result that storage could never take would be sent again for ever, so results have a limit. */
const RESULT_MAX_BYTES = 64 * MIB;
const ERROR_MAX_LENGTH = MIB;
const ERROR_TEXT_LENGTH = 64 * 1024;

const same = (value: unknown): unknown => value;

/** Values stay as they are. A limit, if one is given, holds for data that has a stored size. */
export function memoryPayloads(
  caller: string,
  maxBytes: number | undefined,
  owner = "job",
): Payloads {
  const measured = (data: unknown): unknown => {
    const text = tryEncode(data);
    if (text !== undefined) checkSize(caller, `${owner}'s data`, text, maxBytes as number);
    return data;
  };
  const packData = maxBytes === undefined ? same : measured;
  return { packData, packResult: same, packError: same, unpack: same, sizeOf: () => 0 };
}

/** Payloads in memory that also keep a copy of all data that can be stored. */
export function withOriginals(payloads: Payloads): Payloads {
  const originals = new WeakMap<object, string | undefined>();
  return {
    ...payloads,
    packData(data) {
      const payload = payloads.packData(data);
      if (typeof payload === "object" && payload) originals.set(payload, tryEncode(payload));
      return payload;
    },
    unpackOriginal(payload) {
      const text = originals.get(payload as object);
      return text === undefined || text === tryEncode(payload) ? payload : decode(text);
    },
  };
}

export function storedPayloads(
  caller: string,
  maxBytes = DEFAULT_MAX_BYTES,
  owner = "job",
): Payloads {
  const pack = (what: "data" | "result", value: unknown, limit: number): string => {
    let text: string;
    try {
      text = encode(value);
    } catch (cause) {
      const message = `${caller}: the ${owner}'s ${what} cannot be stored: ${toError(cause).message}`;
      const { path } = cause as { path?: unknown };
      throw Object.assign(new TypeError(message, { cause }), { path });
    }
    checkSize(caller, `${owner}'s ${what}`, text, limit);
    return text;
  };
  const resultLimit = Math.max(maxBytes, RESULT_MAX_BYTES);
  return {
    packData: (data) => pack("data", data, maxBytes),
    packResult: (result) => (result === undefined ? result : pack("result", result, resultLimit)),
    packError: (error) => storableError(error, 8),
    unpack: (payload) => (payload === undefined ? payload : decode(payload as string)),
    sizeOf: (payload) => (payload as string | undefined)?.length ?? 0,
  };
}

function checkSize(caller: string, what: string, text: string, limit: number): void {
  // No UTF-16 unit takes more than three bytes, so most text need not be measured.
  if (text.length * 3 <= limit) return;
  const bytes = new TextEncoder().encode(text).length;
  if (bytes <= limit) return;
  throw new RangeError(
    `${caller}: the ${what} takes ${bytes} bytes when stored, over the limit of ${limit}; ` +
      "store it elsewhere and pass a reference, or raise maxPayloadBytes",
  );
}

function tryEncode(value: unknown): string | undefined {
  try {
    return encode(value);
  } catch {
    return undefined;
  }
}

/** The whole error if it can be stored; else all of it but the parts that cannot. */
function storableError(error: Error, depth: number): string {
  const whole = tryEncode(error);
  if (whole !== undefined && whole.length <= ERROR_MAX_LENGTH) return whole;
  const cut = (text: unknown): string =>
    typeof text === "string" ? text.slice(0, ERROR_TEXT_LENGTH) : "";
  const plain = new Error(cut(error.message));
  const set = (key: string, value: unknown, enumerable: boolean): Error =>
    Object.defineProperty(plain, key, { value, enumerable, writable: true, configurable: true });
  let room = ERROR_MAX_LENGTH / 2;
  const storable = (value: unknown): unknown => {
    const text = isError(value) && depth > 0 ? storableError(value, depth - 1) : tryEncode(value);
    if (text === undefined || text.length > room) return undefined;
    room -= text.length;
    return decode(text);
  };
  for (const [key, value] of Object.entries(error)) {
    const kept = key === "cause" || isError(value) ? undefined : storable(value);
    if (kept !== undefined) set(key, kept, true);
  }
  set("name", cut(error.name), false);
  set("message", cut(error.message), false);
  set("stack", cut(error.stack), false);
  const { cause, errors } = error as Partial<AggregateError>;
  if (error.name === "AggregateError" && Array.isArray(errors) && depth > 0) {
    set("errors", errors.slice(0, 100).map(storable).filter(Boolean), false);
  }
  if (cause !== undefined && depth > 0)
    set("cause", storable(cause) ?? storable(toError(cause)), false);
  return encode(plain);
}

/**
 * The value itself if it can be stored. Otherwise a copy in which each part that cannot be is
 * replaced by what its `toJSON` gives. Throws if such a part has none.
 */
export function storableForm(value: unknown): unknown {
  if (tryEncode(value) !== undefined) return value;
  const converted = viaToJson(value, new Map());
  encode(converted);
  return converted;
}

function viaToJson(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const convert = (part: unknown): unknown => viaToJson(part, copies);
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON === "function") {
    // A Date or a Buffer has `toJSON` too, but is better kept as it is.
    if (tryEncode(value) !== undefined) return value;
    const form = toJSON.call(value);
    return form === value ? value : convert(form);
  }
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, convert(item)]));
  if (value instanceof Set) return new Set([...value].map(convert));
  const prototype = Object.getPrototypeOf(value);
  const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
  if (!isPlain && !Array.isArray(value)) return value;
  const copy = isPlain ? {} : [];
  copies.set(value, copy);
  for (const [key, part] of Object.entries(value)) {
    const property = { value: convert(part), enumerable: true, writable: true, configurable: true };
    Object.defineProperty(copy, key, property);
  }
  return copy;
}

const DROPPED = /* @__PURE__ */ Symbol.for("millrace.droppedResult");

/** What a processor of ours gives in place of a result that could not reach it. */
export class DroppedResult {
  readonly [DROPPED] = true;
  readonly cause: unknown;

  constructor(cause: unknown) {
    this.cause = cause;
  }
}

export function isDroppedResult(result: unknown): result is DroppedResult {
  return typeof result === "object" && result !== null && DROPPED in result;
}

/** Writes every character of encoded text in ASCII. It decodes to the same value. */
export function toAscii(json: string): string {
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return json.replace(/[\u0080-\uffff]/g, escaped);
}
