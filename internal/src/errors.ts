/** Describes a value for an error message: short, on one line, and without calling its methods. */
export function show(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "an array";
  return value && typeof value === "object" ? "an object" : String(value);
}

/** True of errors from another realm (Jest's sandbox) too. */
export function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

/** Whatever was thrown, as an Error. */
export function toError(thrown: unknown): Error {
  if (isError(thrown)) return thrown;
  const message = typeof thrown === "string" ? thrown : (thrown as Partial<Error> | null)?.message;
  return new Error(typeof message === "string" ? message : `Threw ${show(thrown)}`, {
    cause: thrown,
  });
}

/** The refusal of data that a later release wrote. */
export function newerFormat(what: string, found: number, known: number): Error {
  const message = `${what} has format version ${found}, newer than the ${known} that this release reads; upgrade Millrace. Nothing was changed`;
  return Object.assign(new Error(message), { code: "MILLRACE_NEWER_FORMAT" });
}
