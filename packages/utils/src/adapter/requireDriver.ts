import { createRequire } from "node:module";
import { isAbsolute } from "node:path";

/** Loads an optional peer synchronously. Gives undefined if it is not installed. */
export function requireDriver<Driver>(name: string): Driver | undefined {
  // In CJS under jsdom, the stand-in for import.meta.url is the address of the page.
  const isCommonJs = typeof __filename === "string" && isAbsolute(__filename);
  const load = createRequire(isCommonJs ? __filename : import.meta.url);
  try {
    load.resolve(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
  return load(name);
}

export function missingDriver(caller: string, advice: string, cause?: unknown): Error {
  const error = new Error(`${caller}: no driver is installed; ${advice}`, { cause });
  return Object.assign(error, { code: "MILLRACE_MISSING_DRIVER" });
}
