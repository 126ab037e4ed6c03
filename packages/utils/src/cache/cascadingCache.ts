import {
  aBoolean,
  aDuration,
  aFunction,
  anArray,
  aPositiveDuration,
  aWholeNumber,
  check,
  checkOptions,
  orInfinity,
  type Rule,
  withMethods,
} from "@millrace/internal";
import { Cache } from "./Cache.js";
import type { CacheTier, CascadingCache, CascadingCacheOptions } from "./types.js";

const aLimit = /* @__PURE__ */ orInfinity(aPositiveDuration);

const aStaleWindow: Rule = {
  allowed: "a number of milliseconds, 0 or more, or true or false",
  test: (value) => aBoolean.test(value) || value === Infinity || aDuration.test(value),
};

const aTier = /* @__PURE__ */ withMethods("an object with load(key)", "load");

const tierRules = {
  save: aFunction,
  clear: aFunction,
  loadEntry: aFunction,
  ttl: aLimit,
  timeout: aLimit,
  shared: aBoolean,
};

/** No further arguments if only the first tier's values have a type; otherwise one that cannot be given. */
type IfOnlyFirstIsTyped<First, Last> = unknown extends First
  ? [never]
  : [First] extends [undefined]
    ? [never]
    : unknown extends Last
      ? []
      : [never];

/** A cache over `tiers`, fastest first, whose every key is a store. A hit is copied to faster tiers. */
export function cascadingCache<First, Last>(
  tiers: readonly [...CacheTier<NoInfer<Last>>[], CacheTier<Last>] & {
    readonly 0: Pick<CacheTier<First>, "load">;
  },
  options?: CascadingCacheOptions,
  ...none: IfOnlyFirstIsTyped<First, Last>
): CascadingCache<First>;
/** A cache over `tiers`, fastest first, whose every key is a store. A hit is copied to faster tiers. */
export function cascadingCache<V>(
  // An adapter holds anything, so the type comes from the last tier where it can.
  tiers: readonly [...CacheTier<NoInfer<V>>[], CacheTier<V>],
  options?: CascadingCacheOptions,
): CascadingCache<V>;
export function cascadingCache<V>(
  tiers: readonly CacheTier<V>[],
  options?: CascadingCacheOptions,
): CascadingCache<V>;
export function cascadingCache<V>(
  tiers: readonly CacheTier<V>[],
  options: CascadingCacheOptions = {},
  ..._none: never[]
): CascadingCache<V> {
  check("cascadingCache", "tiers", tiers, anArray);
  for (const [index, tier] of tiers.entries()) {
    check("cascadingCache", `tiers[${index}]`, tier, aTier);
    // A tier may be any object, so properties that are not ours are let be.
    for (const [name, rule] of Object.entries(tierRules)) {
      const value = tier[name as keyof typeof tierRules];
      if (value !== undefined) check("cascadingCache", `tiers[${index}].${name}`, value, rule);
    }
  }
  checkOptions("cascadingCache", options, {
    maxSize: orInfinity(aWholeNumber(0)),
    eviction: withMethods("a policy such as lru(), lfu() or fifo()", "start"),
    writeThrough: aBoolean,
    ttl: aLimit,
    timeout: aLimit,
    staleWhileRevalidate: aStaleWindow,
    staleIfError: aStaleWindow,
    bus: withMethods("a bus such as redisBus(client)", "publish", "subscribe"),
  });
  return new Cache(tiers, options);
}
