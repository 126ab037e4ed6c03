import { isError } from "@millrace/internal";

/** JSON for any stored value. What JSON has no form for gets the nearest one, and is never dropped. */
export function toJson(root: unknown): string {
  return JSON.stringify(plain(root, new Set()));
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
