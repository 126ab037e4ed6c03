import { isDeepStrictEqual } from "node:util";
import { isError } from "@millrace/internal";

/** JSON for any stored value. What JSON has no form for gets the nearest one, and is never dropped. */
export function toJson(root: unknown, indent?: number): string {
  return JSON.stringify(plain(root, new Set()), undefined, indent);
}

/**
 * The value that an edit of its JSON stands for. Parts that were not touched stay as they were, so
 * that a Date or a BigInt does not turn into the string that showed it.
 */
export function applyEdit(
  original: unknown,
  edited: unknown,
  shown: unknown = JSON.parse(toJson(original)),
): unknown {
  if (isDeepStrictEqual(edited, shown)) return original;
  if (original instanceof Date && typeof edited === "string") {
    return new Date(edited).toJSON() === edited ? new Date(edited) : edited;
  }
  if (!isContainer(original) || !isContainer(edited)) return edited;
  const before = shown as Record<string, unknown>;
  const entries = Object.entries(edited).map(([key, part]) => [
    key,
    Object.hasOwn(before, key) ? applyEdit(original[key], part, before[key]) : part,
  ]);
  return Array.isArray(edited) ? entries.map(([, part]) => part) : Object.fromEntries(entries);
}

function isContainer(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  return Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function plain(value: unknown, above: Set<unknown>): unknown {
  if (value === undefined) return null;
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) {
    return `${value}`;
  }
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if ([RegExp, URL, URLSearchParams].some((kind) => value instanceof kind)) return `${value}`;
  if (above.has(value)) return "[Circular]";
  above.add(value);
  const items = itemsOf(value);
  const result = items
    ? Array.from(items, (item) => plain(item, above))
    : Object.fromEntries(fieldsOf(value).map(([key, item]) => [key, plain(item, above)]));
  above.delete(value);
  return result;
}

function itemsOf(value: object): Iterable<unknown> | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (value instanceof DataView)
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return Symbol.iterator in value ? (value as Iterable<unknown>) : undefined;
}

function fieldsOf(value: object): [string, unknown][] {
  if (!isError(value)) return Object.entries(value);
  const { name, message, stack, cause, errors } = value as AggregateError;
  const fields = Object.entries({ ...value, name, message, stack, cause, errors });
  return fields.filter(([, field]) => field !== undefined);
}
