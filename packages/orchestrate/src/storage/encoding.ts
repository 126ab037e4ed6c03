import { toError } from "@millrace/internal";
import { decode, encode } from "@millrace/utils/codec";
import { StepError, type StepPath } from "../steps/StepError.js";

/** Characters of encoded text. It keeps a write far below the longest string that V8 can make. */
const VALUE_LIMIT = 64 * 2 ** 20;

export function encodeValue(value: unknown): string {
  const text = encode(value);
  if (text.length <= VALUE_LIMIT) return text;
  throw new RangeError(
    `Cannot store a value of ${text.length} characters; the limit is ${VALUE_LIMIT}`,
  );
}

/** Never throws: an error whose cause cannot be stored is stored without it. */
export function encodeError(error: Error): string {
  try {
    return encodeValue(error);
  } catch {
    const brief = (text: unknown): string => String(text).slice(0, 10_000);
    const bare = new Error(brief(error.message));
    Object.defineProperty(bare, "name", { value: brief(error.name) });
    bare.stack = brief(error.stack);
    return encode(bare);
  }
}

/** A stored format, as JSON. */
interface FailureRecord {
  readonly path: StepPath;
  readonly cause: string;
  /** Steps were undone, so the run can never go forwards again. */
  readonly isFinal: boolean;
}

export function encodeFailure({ path, cause }: StepError, isFinal: boolean): string {
  const record: FailureRecord = { path, cause: encodeError(toError(cause)), isFinal };
  return JSON.stringify(record);
}

export function decodeFailure(text: string): { error: StepError; isFinal: boolean } {
  const { path, cause, isFinal } = JSON.parse(text) as FailureRecord;
  return { error: new StepError(path, decode(cause)), isFinal };
}

/** Gives a value as it was when its step settled, whatever has been done to it since. */
export type Copier = () => unknown;

/** `value` is what `text` decodes to. */
export function copierOf(text: string, value: unknown): Copier {
  return isMutable(value) ? () => decode(text) : () => value;
}

/**
 * For a value that is not stored, and whose identity may matter: gives the value itself until
 * something changes it. Undefined if it cannot be encoded.
 */
export function copierOnceChanged(value: unknown): Copier | undefined {
  if (!isMutable(value)) return () => value;
  const text = encodeIfPossible(value);
  if (text === undefined) return undefined;
  return () => (encodeIfPossible(value) === text ? value : decode(text));
}

function isMutable(value: unknown): boolean {
  return typeof value === "object" && value !== null;
}

function encodeIfPossible(value: unknown): string | undefined {
  try {
    return encodeValue(value);
  } catch {
    return undefined;
  }
}
