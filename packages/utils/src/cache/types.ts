import type { Store, WritableStore } from "@millrace/core";
import type { SaveOptions, StoredEntry } from "../adapter/types.js";
import type { EvictionPolicy } from "./eviction.js";

type Answer<T> = T | undefined | PromiseLike<T | undefined>;

/** One level of a cache. Every adapter is one; `{ ...adapter, ttl }` gives it settings. */
export interface CacheTier<V> {
  /** `undefined` is a miss. So is a failure, which also goes to `cache.error`. */
  load(key: string): Answer<V>;
  /** Gets `options` only for a value that expires. */
  save?(key: string, value: V, options?: SaveOptions): unknown;
  clear?(key: string): unknown;
  /** Used in place of `load` if present, so that a copy expires no later than its original. */
  loadEntry?(key: string): Answer<StoredEntry<V>>;
  /** Milliseconds that a value lasts in this tier. Default: the cache's `ttl`. */
  ttl?: number;
  /**
   * Milliseconds after which a call counts as failed. Default: the cache's `timeout`. With none, a
   * tier that hangs holds up every look-up that reaches it; too short a one sends the load further.
   */
  timeout?: number;
  /**
   * Whether all processes on the `bus` see the same data here; if not, a key is cleared here when
   * another process changes it. Default: true for our adapters but `memoryAdapter`, for the last
   * tier, and for a tier with no `save`. A private tier that is marked shared serves stale values.
   */
  shared?: boolean;
}

export interface BusListener {
  onMessage(message: string): void;
  /** Call when messages begin to arrive, and again after any gap in which one may have been lost. */
  onListening(): void;
  onError(error: Error): void;
}

/** Carries short texts to every subscriber, in every process. A text has at most 7,000 bytes. */
export interface CacheBus {
  /** May return a promise. If it fails, the cache tries again later. */
  publish(message: string): unknown;
  /** Returns a function that ends the subscription. */
  subscribe(listener: BusListener): () => void;
}

export interface CacheStats {
  /** Reads answered by the key's store, with no tier asked. */
  readonly storeHits: number;
  /** Look-ups answered by each tier, in the order of the tiers. */
  readonly hits: readonly number[];
  /** Look-ups in which no tier had a fresh value. */
  readonly misses: number;
  /** Failures reported on `error`. */
  readonly errors: number;
}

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

export interface CacheGetOptions {
  /**
   * Rejects with the last tier's error if it failed and there is no value to give. Default: false, so
   * a failed origin looks like a missing key.
   */
  throwOnError?: boolean;
}

export interface CacheSaveOptions {
  /** Milliseconds that this value lasts, in place of the cache's `ttl`. A tier's own still limits it. */
  ttl?: number;
}

/** The promises of `save`, `invalidate` and `delete` never reject: failures go to `error`. */
export interface CascadingCache<V> {
  /** The key's one store: `undefined` while loading, or if no tier has a value. Its `set` saves. */
  load(key: string): WritableStore<V | undefined>;
  /** The key's value, or `undefined` if no tier has one. */
  get(key: string): Promise<V | undefined>;
  get(key: string, options?: CacheGetOptions): Promise<V | undefined>;
  /** Sets the key's store at once. Resolves when the tiers have been written. */
  save(key: string, value: V): Promise<void>;
  save(key: string, value: V, options?: CacheSaveOptions): Promise<void>;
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
