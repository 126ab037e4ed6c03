import { toError } from "@millrace/internal";
import { decode, encode } from "@millrace/utils/codec";

/** A user's value, which no store looks into: itself in memory, encoded text on storage. */
export type Payload = unknown;

/** Turns users' values into what a store keeps, and back. */
export interface Payloads {
  /** Throws if the data cannot be stored or is too large. */
  packData(data: unknown): Payload;
  /** Throws if the result cannot be stored or is too large. */
  packResult(result: unknown): Payload;
  /** Never throws: what cannot be stored of an error is left out. */
  packError(error: Error): Payload;
  unpack(payload: Payload): unknown;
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

/** The whole error if it can be stored; else its texts, and as much of its causes as can be. */
function storableError(error: Error, depth: number): string {
  const whole = tryEncode(error);
  if (whole !== undefined && whole.length <= ERROR_MAX_LENGTH) return whole;
  const cut = (text: unknown): string =>
    typeof text === "string" ? text.slice(0, ERROR_TEXT_LENGTH) : "";
  const plain = new Error(cut(error.message));
  plain.name = cut(error.name);
  plain.stack = cut(error.stack);
  if (error.cause !== undefined && depth > 0) {
    plain.cause = decode(storableError(toError(error.cause), depth - 1));
  }
  return encode(plain);
}
