import type { SaveOptions, StoredEntry } from "../adapter/CheckpointAdapter.js";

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
