import { inspect } from "node:util";
import { isError, toError } from "@millrace/internal";

export interface TextLimits {
  /** The most characters in the description. */
  readonly length: number;
  readonly isMultiline: boolean;
}

const DEEPEST_JSON = 64;
const MOST_CAUSES = 8;

/** A user's value as text: JSON where that is exact, and else as Node would print it. */
export function describeValue(value: unknown, { length, isMultiline }: TextLimits): string {
  try {
    const room = Math.max(length, 10_000);
    if (!isSmallJson(value, room)) return cut(inspected(value, length, isMultiline), length);
    return cut(JSON.stringify(value, undefined, isMultiline ? 2 : 0), length);
  } catch (error) {
    // In memory a job may hold anything, such as an object whose getter throws.
    return `[cannot be shown: ${isError(error) ? error.message : "it threw"}]`;
  }
}

/** For a list, which has no room for the error's name. */
export function errorMessage(error: unknown, length: number): string {
  return isError(error) && error.message
    ? cut(`${error.message}`, length)
    : errorHeadline(error, length);
}

function errorHeadline(error: unknown, length: number): string {
  if (!isError(error)) return describeValue(error, { length, isMultiline: false });
  return cut(error.message ? `${error.name}: ${error.message}` : `${error.name}`, length);
}

/** The stack of the error and of each of its causes. */
export function describeError(error: unknown, length: number): string {
  const parts: string[] = [];
  for (let cause = error; cause !== undefined && parts.length <= MOST_CAUSES; ) {
    const headline = errorHeadline(cause, length);
    const stack = isError(cause) && typeof cause.stack === "string" ? cause.stack : "";
    const frames = stack.search(/\n\s+at /);
    parts.push(frames < 0 ? headline : headline + stack.slice(frames));
    cause = isError(cause) ? cause.cause : undefined;
  }
  return cut(parts.join("\nCaused by "), length);
}

export function cut(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/\p{Surrogate}$/u, "")}…`;
}

function inspected(value: unknown, length: number, isMultiline: boolean): string {
  return inspect(value, {
    customInspect: false,
    depth: isMultiline ? 12 : 2,
    maxArrayLength: isMultiline ? 1000 : 20,
    maxStringLength: length,
    ...(isMultiline ? { breakLength: 100 } : { breakLength: Infinity, compact: true }),
  });
}

/** Gives up after about `room` characters' worth, so a huge value costs no more than a large one. */
function isSmallJson(root: unknown, room: number): boolean {
  let left = room;
  const visit = (value: unknown, depth: number): boolean => {
    left -= typeof value === "string" ? value.length + 1 : 1;
    if (left < 0 || depth > DEEPEST_JSON) return false;
    if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
    if (value === null || typeof value === "string" || typeof value === "boolean") return true;
    if (Array.isArray(value)) {
      for (const item of value) if (!visit(item, depth + 1)) return false;
      return true;
    }
    if (typeof value !== "object" || Object.getPrototypeOf(value) !== Object.prototype)
      return false;
    return Object.values(value).every((item) => visit(item, depth + 1));
  };
  return visit(root, 0);
}

/** An error's message. That of a refused connection to several addresses is only in its parts. */
export function reasonOf(thrown: unknown): string {
  const error = toError(thrown);
  return error.message || (error as AggregateError).errors?.map(reasonOf).join("; ") || error.name;
}
