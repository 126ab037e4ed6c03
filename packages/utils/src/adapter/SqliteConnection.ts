import type { StoredValue, SyncAdapter } from "./types.js";

/**
 * What all three drivers bind alike. There are no booleans; a number may be bound as REAL; and a
 * string must have no NUL or lone surrogate.
 */
export type SqliteValue = string | number | bigint | Uint8Array | null;

/** A prepared statement with `?` parameters. */
export interface SqliteStatement<Row = unknown> {
  run(...values: SqliteValue[]): { changes: number | bigint; lastInsertRowid: number | bigint };
  get(...values: SqliteValue[]): Row | undefined;
  all(...values: SqliteValue[]): Row[];
}

/** An open database of `node:sqlite`, `@photostructure/sqlite` or `better-sqlite3`. */
export interface SqliteDatabase {
  exec(sql: string): unknown;
  prepare(sql: string): unknown;
  close(): unknown;
}

/** For code that keeps tables of its own beside the adapter's, whichever driver is in use. */
export interface SqliteConnection {
  readonly dialect: "sqlite";
  /** The driver's own object. */
  readonly database: SqliteDatabase;
  /** Whether a transaction is open, be it the application's or one from `transaction`. */
  readonly inTransaction: boolean;
  /** Once true, the methods throw an error with the code `MILLRACE_CLOSED`. */
  readonly isClosed: boolean;
  /** Prepares each distinct `sql` once and keeps it, so pass values as parameters. */
  prepare<Row = unknown>(sql: string): SqliteStatement<Row>;
  /**
   * Runs synchronous `fn` holding the write lock (BEGIN IMMEDIATE), or in a savepoint if a
   * transaction is already open. If `fn` throws, its changes are undone.
   */
  transaction<T>(fn: () => T): T;
  /**
   * Runs, all or nothing and under the write lock, those of a component's SQL scripts that this
   * database has not had. The number of scripts is the format version, so only ever append. A later
   * version is refused untouched, with the code `MILLRACE_NEWER_FORMAT`. When there is nothing to
   * do it only reads. Inside an open transaction it is undone if that rolls back.
   */
  migrate(component: string, migrations: readonly string[]): void;
}

export interface SqliteAdapter<T = StoredValue> extends SyncAdapter<T> {
  readonly connection: SqliteConnection;
}
