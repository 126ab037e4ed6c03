/** What an adapter holds, unless its type argument says more. */
// biome-ignore lint/suspicious/noExplicitAny: one adapter holds values of many types under its ids.
export type StoredValue = any;

/**
 * Storage for checkpoints, cache tiers, queues, topics and pipelines. Three functions are enough,
 * and each may return a promise.
 */
export interface CheckpointAdapter<T = unknown> {
  save(id: string, value: T): unknown;
  /** Gives `undefined` if nothing is saved under `id`. */
  load(id: string): T | undefined | PromiseLike<T | undefined>;
  clear(id: string): unknown;
}

export interface SaveOptions {
  /** Milliseconds until `load` and `keys` no longer find the value. Default: it never expires. */
  ttl?: number;
  /**
   * Milliseconds for which `loadEntry` still finds the value once it has expired, so that a cache
   * can serve it stale. Default: 0. The value takes up room for that much longer.
   */
  keepStale?: number;
}

export interface StoredEntry<T = StoredValue> {
  value: T;
  /** Milliseconds left: `Infinity` if it never expires, 0 or less if it is stale. */
  ttl: number;
}

/** An adapter of ours that answers at once. Its functions need no `this`, so it can be spread. */
export interface SyncAdapter<T = StoredValue> extends CheckpointAdapter<T> {
  /** True if other processes can see the same data. A cache with a `bus` goes by this. */
  readonly shared?: boolean;
  save(id: string, value: T, options?: SaveOptions): void;
  load(id: string): T | undefined;
  /** The value with the time it has left. It tells a saved `undefined` from none. */
  loadEntry(id: string): StoredEntry<T> | undefined;
  clear(id: string): void;
  /** The ids that start with `prefix` (default: all), sorted. */
  keys(prefix?: string): string[];
  /** Lets go of what the adapter itself opened. Later calls throw; closing twice is harmless. */
  close(): void;
}

/** An adapter of ours that answers with promises. It has the same functions as `SyncAdapter`. */
export interface AsyncAdapter<T = StoredValue> extends CheckpointAdapter<T> {
  readonly shared?: boolean;
  save(id: string, value: T, options?: SaveOptions): Promise<void>;
  load(id: string): Promise<T | undefined>;
  loadEntry(id: string): Promise<StoredEntry<T> | undefined>;
  clear(id: string): Promise<void>;
  keys(prefix?: string): Promise<string[]>;
  close(): Promise<void>;
}

export interface RepeatOptions<Params> {
  /** One statement. Its result is dropped. */
  sql: string;
  /** Default: none yet, and nothing runs until `update` gives some. */
  params?: Params | undefined;
  /** Milliseconds between runs. The first comes within half a second, and one that fails is tried again sooner. */
  everyMs: number;
  /** Nothing runs while the main thread has been blocked for longer than this, give or take `everyMs`. */
  maxBlockMs: number;
  /** Hears the first of each series of failures. The code `MILLRACE_BLOCKED` is for `maxBlockMs`. */
  onError(error: Error): void;
}

/** A statement that a helper thread runs at an interval. */
export interface Repetition<Params> {
  /** False from a failure until the next success, and after `stop`. */
  readonly isWorking: boolean;
  /** Resolves when the thread has started and has the statement, or has failed to, or after `stop`. */
  readonly started: Promise<void>;
  /** Takes effect even if the caller blocks straight afterwards. `undefined` pauses. */
  update(params: Params | undefined): void;
  stop(): void;
}
