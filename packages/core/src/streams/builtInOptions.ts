import { checkOptions, type Rules } from "@millrace/internal";
import type { StoreOptions } from "../store.js";
import { storeRules } from "../stores/storeNode.js";
import type { StreamOptions } from "./Stream.js";

/**
 * The last argument of a built-in source or operator. The second form is what `Array.prototype.map`
 * passes in its place, as in `promises.map(fromPromise)`.
 */
export type OptionsArgument<Options> =
  [options?: Options] | [index: number, array: readonly unknown[]];

/** Checks the options of a built-in source or operator, and gives those of its node. */
export function builtInOptions<T, Options extends StoreOptions<T> = StoreOptions<T>>(
  kind: string,
  [given, array]: OptionsArgument<Options & StoreOptions<T>>,
  rules = storeRules as Rules<Options>,
): Options & StreamOptions<T> {
  const options = typeof given === "number" && Array.isArray(array) ? undefined : given;
  checkOptions(kind, options as Options | undefined, rules);
  return { ...(options as Options), kind, cold: true };
}
