/** Describes a value for an error message: short, on one line, and without calling its methods. */
export function show(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return value && typeof value === "object" ? "an object" : String(value);
}
