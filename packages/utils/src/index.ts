export { memoryAdapter } from "./adapter/memoryAdapter.js";
export type { Component } from "./adapter/migrations.js";
export type {
  PostgresAdapter,
  PostgresConnection,
  PostgresListener,
  PostgresQueryable,
  PostgresResult,
  PostgresTransaction,
} from "./adapter/PostgresConnection.js";
export type {
  SqliteAdapter,
  SqliteConnection,
  SqliteDatabase,
  SqliteStatement,
  SqliteValue,
} from "./adapter/SqliteConnection.js";
export type { Durability } from "./adapter/shared.js";
export {
  onShutdown,
  type ShutdownHooks,
  type ShutdownOptions,
  type ShutdownResult,
  shutdown,
} from "./adapter/shutdown.js";
export type {
  AsyncAdapter,
  CheckpointAdapter,
  Repetition,
  SaveOptions,
  StoredEntry,
  StoredValue,
  SyncAdapter,
} from "./adapter/types.js";
export { cascadingCache } from "./cache/cascadingCache.js";
export { type EvictionOrder, type EvictionPolicy, fifo, lfu, lru } from "./cache/eviction.js";
export type {
  BusListener,
  CacheBus,
  CacheGetOptions,
  CacheSaveOptions,
  CacheStats,
  CacheTier,
  CascadingCache,
  CascadingCacheOptions,
} from "./cache/types.js";
export type { Schema } from "./schema/withSchema.js";
export {
  type SchemaStore,
  type WithSchemaOptions,
  type WithSchemaStore,
  withSchema,
} from "./schema/withSchema.js";
export {
  type Backoff,
  constant,
  type ExponentialOptions,
  exponential,
  linear,
} from "./timing/backoff.js";
export {
  type RateLimiter,
  type SlidingWindowOptions,
  slidingWindow,
} from "./timing/slidingWindow.js";
export { type TransactionOptions, transaction } from "./transaction/transaction.js";
