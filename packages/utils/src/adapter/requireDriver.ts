import nodeModule from "node:module";
import { isAbsolute, join } from "node:path";

/** A `require` as from `file`. Bundlers rewrite or drop a `createRequire` that they can see. */
export function requireFrom(file: string): NodeJS.Require {
  return Reflect.get(nodeModule, "createRequire")(file);
}

/** This code's file. It is unknown in a bundle that has changed the module format. */
function ownFile(): string | undefined {
  // In CJS under jsdom, the stand-in for import.meta.url is the address of the page.
  if (typeof __filename === "string" && isAbsolute(__filename)) return __filename;
  return import.meta.url?.startsWith("file:") ? import.meta.url : undefined;
}

function resolveFrom(file: string | undefined, name: string): string | undefined {
  try {
    return file && requireFrom(file).resolve(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

/** Whether this code has been moved away from node_modules, so that it cannot find even its peer. */
export function isBundled(): boolean {
  return resolveFrom(ownFile(), "@millrace/core") === undefined;
}

/** Loads an optional peer synchronously. Gives undefined if it is not to be found. */
export function requireDriver<Driver>(name: string): { driver: Driver; path: string } | undefined {
  const path =
    resolveFrom(ownFile(), name) ??
    (isBundled() ? resolveFrom(join(process.cwd(), "index.js"), name) : undefined);
  return path === undefined ? undefined : { driver: requireFrom(path)(path), path };
}

export function missingDriver(caller: string, advice: string): Error {
  const error = new Error(`${caller}: no driver is installed; ${advice}`);
  return Object.assign(error, { code: "MILLRACE_MISSING_DRIVER" });
}
