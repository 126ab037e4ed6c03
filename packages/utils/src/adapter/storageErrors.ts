export function usedAfterClose(caller: string): Error {
  const message = `${caller}: the adapter is closed and cannot be used after close()`;
  return Object.assign(new Error(message), { code: "MILLRACE_CLOSED" });
}

export function missingDriver(caller: string, advice: string, cause?: unknown): Error {
  const error = new Error(`${caller}: no driver is installed; ${advice}`, { cause });
  return Object.assign(error, { code: "MILLRACE_MISSING_DRIVER" });
}
