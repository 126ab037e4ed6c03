// Kinds are told by tag and shape: inside Jest, `instanceof` fails on whatever Node itself made.

export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isError(value: unknown): value is Error {
  if (typeof value !== "object" || value === null) return false;
  if (value instanceof Error) return true;
  const tag = tagOf(value);
  return tag === "Error" || tag === "DOMException";
}

/** Whether the prototype is the `Object.prototype` of this realm or of another. */
export function hasPlainPrototype(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype) return true;
  return prototype !== null && Object.getPrototypeOf(prototype) === null;
}

export function symbolKeyOf(value: object): symbol | undefined {
  for (const key of Object.getOwnPropertySymbols(value)) {
    if (Object.prototype.propertyIsEnumerable.call(value, key)) return key;
  }
  return undefined;
}
