export type {
  AsyncAdapter,
  CheckpointAdapter,
  SaveOptions,
  StoredEntry,
  StoredValue,
  SyncAdapter,
} from "./adapter/CheckpointAdapter.js";
export type { Durability } from "./adapter/durability.js";
export { memoryAdapter } from "./adapter/memoryAdapter.js";
export type {
  PostgresAdapter,
  PostgresConnection,
  PostgresListener,
  PostgresQueryable,
  PostgresResult,
} from "./adapter/PostgresConnection.js";
export type {
  SqliteAdapter,
  SqliteConnection,
  SqliteDatabase,
  SqliteStatement,
  SqliteValue,
} from "./adapter/SqliteConnection.js";
export {
  type Backoff,
  constant,
  type ExponentialOptions,
  exponential,
  linear,
} from "./backoff/backoff.js";
export {
  type RateLimiter,
  type SlidingWindowOptions,
  slidingWindow,
} from "./backoff/slidingWindow.js";
export type { BusListener, CacheBus } from "./cache/CacheBus.js";
export type { CacheTier } from "./cache/CacheTier.js";
export {
  type CascadingCache,
  type CascadingCacheOptions,
  cascadingCache,
} from "./cache/cascadingCache.js";
export { type EvictionOrder, type EvictionPolicy, fifo, lfu, lru } from "./cache/eviction.js";
export type { CacheStats } from "./cache/Monitor.js";
export type { Schema } from "./schema/Schema.js";
export { type SchemaStore, type WithSchemaOptions, withSchema } from "./schema/withSchema.js";
export { type TransactionOptions, transaction } from "./transaction/transaction.js";
