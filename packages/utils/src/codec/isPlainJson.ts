import { hasPlainPrototype, symbolKeyOf } from "./kinds.js";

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
