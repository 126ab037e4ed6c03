export type {
  AsyncAdapter,
  CheckpointAdapter,
  SaveOptions,
  StoredEntry,
  SyncAdapter,
} from "./adapter/CheckpointAdapter.js";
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
export type { Schema } from "./schema/Schema.js";
