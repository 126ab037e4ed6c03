import type { Store } from "@millrace/core";
import { aStore, check, show } from "@millrace/internal";
import type { RawRecipe } from "./Recipe.js";

export function buildRaw(
  name: string,
  { build }: RawRecipe,
  inputs: readonly Store<unknown>[],
): Store<unknown> {
  const store = build(...inputs);
  check("step", `what step ${show(name)} returns`, store, aStore);
  return store;
}
