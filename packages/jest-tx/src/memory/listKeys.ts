import { inspect, types } from "node:util";

// In Jest each read of a global goes through the sandbox, which costs more than the call itself.
const { getOwnPropertyNames, getOwnPropertySymbols } = Object;

export type Key = string | symbol;

/** Below this length, listing an array's indexes is quicker than avoiding it. */
const LONG_ARRAY = 64;

const WITHOUT_ITEMS = {
  showHidden: true,
  maxArrayLength: 0,
  depth: 0,
  customInspect: false,
  breakLength: Number.POSITIVE_INFINITY,
};

/** The same as `Reflect.ownKeys`, which has no fast path in V8 and takes four times as long. */
export function allKeys(target: object): Key[] {
  const names: Key[] = getOwnPropertyNames(target);
  const symbols = getOwnPropertySymbols(target);
  return symbols.length === 0 ? names : names.concat(symbols);
}

/** An array's `length`, and any other key that is not an index. */
export function keysBesideItems(target: object): Key[] {
  const { length } = target as unknown[];
  // Listing keys makes a string of every index. `inspect` alone can show the others without that.
  const isBare =
    length >= LONG_ARRAY &&
    !types.isProxy(target) &&
    inspect(target, WITHOUT_ITEMS) === `[ ... ${length} more items, [length]: ${length} ]`;
  if (isBare) return ["length"];
  const keys = allKeys(target);
  return keys.slice(keys.lastIndexOf("length"));
}

export function sameKeys(a: readonly Key[], b: readonly Key[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
