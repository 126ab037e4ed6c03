import { anObject, show } from "@millrace/internal";

/**
 * For a function with no options. Other extra arguments are let be, since `map` passes some: an
 * object that is followed by a `key` is a collection's item.
 */
export function refuseOptions(caller: string, options: unknown, key?: unknown): void {
  if (key !== undefined || !anObject.test(options)) return;
  for (const [name, value] of Object.entries(options as object)) {
    if (value === undefined) continue;
    throw new TypeError(`${caller}: unknown option ${name} (${show(value)}); it has no options`);
  }
}
