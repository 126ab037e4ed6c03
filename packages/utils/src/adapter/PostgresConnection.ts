import type { Component, MigrateOptions, MigrationResult } from "./migrations.js";
import type { AsyncAdapter, RepeatOptions, Repetition, StoredValue } from "./types.js";

export interface PostgresResult<Row> {
  rows: Row[];
  rowCount: number | null;
}

/** Anything that runs a statement with `$1` parameters. A `pg` Client is one. */
export interface PostgresQueryable {
  query<Row = unknown>(sql: string, values?: unknown[]): Promise<PostgresResult<Row>>;
}

/** A `pg` client, or a transaction of Drizzle, Kysely, Knex, Prisma, postgres.js, Sequelize or TypeORM. */
export type PostgresTransaction =
  | PostgresQueryable
  | { selectDistinct: unknown; transaction: unknown }
  | { executeQuery: unknown; withoutPlugins: unknown }
  | { raw: unknown; queryBuilder: unknown }
  | { $queryRawUnsafe: unknown }
  | { unsafe: unknown }
  | { afterCommit: unknown; commit: unknown };

export interface PostgresListener {
  onMessage(payload: string): void;
  /**
   * Called when listening has begun, and again after each reconnection. What was sent before is
   * lost, so this is the time to look at the tables.
   */
  onListening?(): void;
  /** Called when the connection is lost or cannot be made, and with what the other two throw. */
  onError(error: Error): void;
}

/**
 * For code that keeps tables of its own beside the adapter's. Nothing but `listen` relies on a
 * session, so it works behind a transaction pooler.
 *
 * `query` runs at READ COMMITTED, whatever the default is.
 * It rejects if the connection fails or gives no answer within `queryTimeout`. The statement
 * may have taken effect all the same, so it is not repeated; the next one gets a sound connection.
 */
export interface PostgresConnection extends PostgresQueryable {
  readonly dialect: "postgres";
  /** The schema's name, quoted for use in SQL: `${schema}.jobs`. */
  readonly schema: string;
  /** Once true, the methods fail with the code `MILLRACE_CLOSED`. */
  readonly isClosed: boolean;
  /** False with `listen: false`; then `listen` does nothing. */
  readonly canListen?: boolean;
  /**
   * Runs `fn` between BEGIN (read committed) and COMMIT, or ROLLBACK if it rejects. The server ends
   * a transaction that is idle for `queryTimeout`, so a frozen process cannot hold its locks.
   */
  transaction<T>(fn: (transaction: PostgresQueryable) => Promise<T>): Promise<T>;
  /**
   * Hears `pg_notify(channel, payload)` until the returned function is called. All listeners share
   * one connection, which reconnects by itself and keeps the process alive. A channel's name has at
   * most 63 bytes and is shared by every schema of the database. Behind a transaction pooler nothing
   * may ever arrive, so poll slowly as well.
   */
  listen(channel: string, listener: PostgresListener): () => void;
  /**
   * Creates the schema if need be and runs, all or nothing and under a lock, those of a component's
   * SQL scripts that it has not had. The number of scripts is the format version, so only ever
   * append. Tables too new for these scripts are refused untouched, with the code
   * `MILLRACE_NEWER_FORMAT`; if it may not migrate, the code is `MILLRACE_NEEDS_MIGRATION`. When there
   * is nothing to do it only reads. Like `setupQuery`, it never waits for the pool.
   */
  migrate(component: string, migrations: readonly string[]): Promise<void>;
  migrate(
    component: string,
    migrations: readonly string[],
    options?: MigrateOptions,
  ): Promise<void>;
  /** Migrates the adapter's own table and then each component, even with `migrate: false`. */
  migrateAll?(components: readonly Component[]): Promise<MigrationResult[]>;
  /** One SQL statement that does the same on a database of any version. It needs no connection. */
  migrationScript?(components: readonly Component[]): string;
  /**
   * As `query`, for a statement that the holders of all the pool's connections may be waiting on. If
   * none is free, it uses a temporary one beside the pool.
   */
  setupQuery?<Row = unknown>(sql: string, values?: unknown[]): Promise<PostgresResult<Row>>;
  /**
   * Runs single statements inside the application's transaction. So that all libraries behave alike,
   * cast each parameter (`$1::int[]`), and select only text, in columns named by one lower-case word.
   * Throws, naming `caller`, if `client` is no `PostgresTransaction`. Warns once if a statement turns
   * out to have run outside a transaction.
   */
  join?(client: unknown, caller: string): PostgresQueryable;
  /**
   * Runs a statement at an interval from a helper thread with a connection of its own, so that neither
   * a blocked event loop nor a busy pool delays it. The thread keeps no process alive. Gives undefined
   * for a pool that connects through code of its own, such as a password function or a `stream`.
   */
  repeat?(options: RepeatOptions<readonly unknown[]>): Repetition<readonly unknown[]> | undefined;
}

export interface PostgresAdapter<T = StoredValue> extends AsyncAdapter<T> {
  readonly connection: PostgresConnection;
}
