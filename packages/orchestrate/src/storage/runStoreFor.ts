import { check } from "@millrace/internal";
import type {
  CheckpointAdapter,
  Component,
  PostgresConnection,
  SqliteConnection,
} from "@millrace/utils";
import { AdapterRunStore } from "./AdapterRunStore.js";
import { postgresRuns } from "./postgresMigrations.js";
import { postgresRunStore } from "./postgresRunStore.js";
import { RUNS_COMPONENT, type RunStore } from "./RunStore.js";
import { SQLITE_MIGRATIONS } from "./sqliteMigrations.js";
import { sqliteRunStore } from "./sqliteRunStore.js";

/** Tables of its own where the adapter has a database; otherwise `save`, `load` and `clear`. */
export function runStoreFor(adapter: CheckpointAdapter, name: string): RunStore {
  const { connection } = adapter as { connection?: SqliteConnection | PostgresConnection };
  if (connection?.dialect === "sqlite") return sqliteRunStore(connection, name);
  if (connection?.dialect === "postgres") return postgresRunStore(connection, name);
  return new AdapterRunStore(adapter, name);
}

/**
 * The migrations of this package's tables, for `connection.migrateAll` and
 * `connection.migrationScript`. `millrace migrate` uses it.
 */
export function storageComponents(connection: SqliteConnection | PostgresConnection): Component[] {
  check("storageComponents", "connection", connection, {
    allowed: "the connection of a SQLite or PostgreSQL adapter",
    test: () => connection?.dialect === "sqlite" || connection?.dialect === "postgres",
  });
  return connection.dialect === "sqlite"
    ? [{ name: RUNS_COMPONENT, scripts: [...SQLITE_MIGRATIONS] }]
    : [postgresRuns(connection.schema)];
}
