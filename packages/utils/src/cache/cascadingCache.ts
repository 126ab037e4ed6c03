import type { Store, WritableStore } from "@millrace/core";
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
import type { CacheBus } from "./CacheBus.js";
import type { CacheTier } from "./CacheTier.js";
import type { EvictionPolicy } from "./eviction.js";
import type { CacheStats } from "./Monitor.js";

export interface CascadingCacheOptions {
  /**
   * How many keys' stores the cache holds; the tiers are not limited. Default: no limit (also 0), so
   * memory grows with the number of keys that have not expired.
   */
  maxSize?: number;
  /** Which key goes when `maxSize` is reached. Default: `lru()`. */
  eviction?: EvictionPolicy;
  /**
   * Whether `save` writes every tier. Default: only tier 0, so slower tiers keep their older value;
   * with a `bus`, also the tiers down to the first shared one.
   */
  writeThrough?: boolean;
  /**
   * Milliseconds that a value lasts, in its store and in each tier with no `ttl` of its own.
   * Default: for ever, so a change at the origin goes unnoticed.
   */
  ttl?: number;
  /**
   * Milliseconds after which a call counts as failed, in each tier with no `timeout` of its own.
   * Default: none. It holds for the origin too, so too short a one makes every slow read a miss.
   */
  timeout?: number;
  /**
   * For this many milliseconds after a value expires (`true`: any time), callers get it at once while
   * a new one is looked up. Default: 0. Tiers keep values for that much longer.
   */
  staleWhileRevalidate?: number | boolean;
  /**
   * For this many milliseconds after a value expires (`true`: any time), it stands in when no tier has
   * a fresh one and the last tier fails. Default: 0. Tiers keep values for that much longer.
   */
  staleIfError?: number | boolean;
  /** Tells other processes of changes, and hears of theirs. Default: none, so each keeps its copies. */
  bus?: CacheBus;
}

/** The promises of `save`, `invalidate` and `delete` never reject: failures go to `error`. */
export interface CascadingCache<V> {
  /** The key's one store: `undefined` while loading, or if no tier has a value. Its `set` saves. */
  load(key: string): WritableStore<V | undefined>;
  /** The key's value, or `undefined` if no tier has one. */
  get(key: string): Promise<V | undefined>;
  /** Sets the key's store at once. Resolves when the tiers have been written. */
  save(key: string, value: V): Promise<void>;
  /** Looks the key up again, from the fastest tier, into the same store. */
  invalidate(key: string): Promise<void>;
  /** Empties the key's store at once. Resolves when every tier has been cleared. */
  delete(key: string): Promise<void>;
  /** Whether the cache holds a store for the key that has not expired. It asks no tier. */
  has(key: string): boolean;
  /** How many keys' stores the cache holds. */
  readonly size: number;
  /** The latest failure of a tier or of the bus. */
  readonly error: Store<Error | undefined>;
  readonly stats: Store<CacheStats>;
  /** Resolves when the bus is first listening; at once if there is none. */
  readonly ready: Promise<void>;
  /** Leaves the bus and lets go of the stores. Work under way finishes, and the tiers stay open. */
  destroy(): void;
}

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
