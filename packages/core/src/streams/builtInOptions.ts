import { checkOptions, type Rules } from "@millrace/internal";
import type { StoreOptions } from "../store.js";
import { storeRules } from "../stores/storeNode.js";
import type { StreamOptions } from "./Stream.js";

/**
 * The second argument of a function that may itself be a callback, as in `promises.map(fromPromise)`,
 * and then gets an index or a key in place of options.
 */
export type OptionsOrKey<Options> = Options | number | string;

export function unlessKey<Options>(given: OptionsOrKey<Options> | undefined): Options | undefined {
  return typeof given === "number" || typeof given === "string" ? undefined : given;
}

/** Checks the options of a built-in source or operator, and gives those of its node. */
export function builtInOptions<T, Options extends StoreOptions<T> = StoreOptions<T>>(
  kind: string,
  options: (Options & StoreOptions<T>) | undefined,
  rules = storeRules as Rules<Options>,
): Options & StreamOptions<T> {
  checkOptions(kind, options as Options | undefined, rules);
  return { ...(options as Options), kind, cold: true };
}
