/** The reason given to signals that Millrace aborts, named as the platform names its own. */
export function abortError(message: string): Error {
  return Object.assign(new Error(message), { name: "AbortError" });
}
