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

/** Deeper values take the general path, which owns the nesting limit. */
const DEEPEST = 64;

/** Whether JSON would bring the value back exactly, which also means that no object occurs twice. */
export function isPlainJson(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return isJsonScalar(value);
  return holdsOnlyJson(value, 0, undefined);
}

function isJsonScalar(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value === "string" || typeof value === "boolean" || value === null;
}

/** `seen` is made at the first nested object, so that a flat payload does without. */
function holdsOnlyJson(parent: object, depth: number, seen: Set<object> | undefined): boolean {
  if (depth > DEEPEST || typeof (parent as { toJSON?: unknown }).toJSON === "function")
    return false;
  const isArray = Array.isArray(parent);
  if (!isArray && (!hasPlainPrototype(parent) || symbolKeyOf(parent))) return false;
  const children: unknown[] = isArray ? parent : Object.values(parent);
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    if (typeof child !== "object" || child === null) {
      if (isJsonScalar(child)) continue;
      return false;
    }
    seen ??= new Set<object>().add(parent);
    if (seen.has(child) || !holdsOnlyJson(child, depth + 1, seen.add(child))) return false;
  }
  return true;
}
