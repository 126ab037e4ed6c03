import type { Component, MigrateOptions, MigrationResult } from "./migrations.js";
import type { RepeatOptions, Repetition, StoredValue, SyncAdapter } from "./types.js";

/**
 * What all three drivers bind alike. There are no booleans; a number may be bound as REAL; and a
 * string must have no NUL or lone surrogate.
 */
export type SqliteValue = string | number | bigint | Uint8Array | null;

/** A parameter of `repeat`. At each run, `{ nowPlus }` stands for `Date.now() + nowPlus`. */
export type SqliteRepeatValue = SqliteValue | { readonly nowPlus: number };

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
   * database has not had. The number of scripts is the format version, so only ever append. Tables
   * too new for these scripts are refused untouched, with the code `MILLRACE_NEWER_FORMAT`; if it may
   * not migrate, the code is `MILLRACE_NEEDS_MIGRATION`. When there is nothing to do it only reads.
   * Inside an open transaction it is undone if that rolls back.
   */
  migrate(component: string, migrations: readonly string[]): void;
  migrate(component: string, migrations: readonly string[], options?: MigrateOptions): void;
  /** Migrates the adapter's own table and then each component, even with `migrate: false`. */
  migrateAll?(components: readonly Component[]): MigrationResult[];
  /** The SQL that does the same to the database as it is now. Empty if there is nothing to do. */
  migrationScript?(components: readonly Component[]): string;
  /**
   * Throws, naming `caller`, unless writes on this connection are part of `client`: it must be the
   * adapter's database, or a data layer's transaction that is open on that database.
   */
  join?(client: unknown, caller: string): void;
  /**
   * Runs a statement at an interval from a helper thread with a connection of its own, so that a
   * blocked event loop does not delay it. The thread keeps no process alive. Gives undefined for a
   * database in memory or of a driver that cannot be loaded again, and while `Date` is faked.
   */
  repeat?(
    options: RepeatOptions<readonly SqliteRepeatValue[]>,
  ): Repetition<readonly SqliteRepeatValue[]> | undefined;
}

export interface SqliteAdapter<T = StoredValue> extends SyncAdapter<T> {
  readonly connection: SqliteConnection;
}
