import { show } from "./show.js";

/** Whatever was thrown, as an Error. Errors from another realm (Jest's sandbox) pass as they are. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error || Object.prototype.toString.call(thrown) === "[object Error]") {
    return thrown as Error;
  }
  const message = typeof thrown === "string" ? thrown : (thrown as Partial<Error> | null)?.message;
  return new Error(typeof message === "string" ? message : `Threw ${show(thrown)}`, {
    cause: thrown,
  });
}
