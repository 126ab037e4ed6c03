import type { AsyncAdapter, StoredValue } from "./types.js";

export interface PostgresResult<Row> {
  rows: Row[];
  rowCount: number | null;
}

/** Anything that runs a statement with `$1` parameters. A `pg` Client is one. */
export interface PostgresQueryable {
  query<Row = unknown>(sql: string, values?: unknown[]): Promise<PostgresResult<Row>>;
}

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
 * `query` rejects if the connection fails or gives no answer within `queryTimeout`. The statement
 * may have taken effect all the same, so it is not repeated; the next one gets a sound connection.
 */
export interface PostgresConnection extends PostgresQueryable {
  readonly dialect: "postgres";
  /** The schema's name, quoted for use in SQL: `${schema}.jobs`. */
  readonly schema: string;
  /** Once true, the methods fail with the code `MILLRACE_CLOSED`. */
  readonly isClosed: boolean;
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
   * append. A later version is refused untouched, with the code `MILLRACE_NEWER_FORMAT`. When there
   * is nothing to do it only reads. After any other failure, call it again.
   */
  migrate(component: string, migrations: readonly string[]): Promise<void>;
}

export interface PostgresAdapter<T = StoredValue> extends AsyncAdapter<T> {
  readonly connection: PostgresConnection;
}
