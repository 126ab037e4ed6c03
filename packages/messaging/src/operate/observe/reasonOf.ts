import { toError } from "@millrace/internal";

/** An error's message. That of a refused connection to several addresses is only in its parts. */
export function reasonOf(thrown: unknown): string {
  const error = toError(thrown);
  return error.message || (error as AggregateError).errors?.map(reasonOf).join("; ") || error.name;
}
