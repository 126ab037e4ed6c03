/** The refusal of data that a later release wrote. */
export function newerFormat(what: string, found: number, known: number): Error {
  const message = `${what} has format version ${found}, newer than the ${known} that this release reads; upgrade Millrace. Nothing was changed`;
  return Object.assign(new Error(message), { code: "MILLRACE_NEWER_FORMAT" });
}
