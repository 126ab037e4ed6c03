import { show } from "./show.js";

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
