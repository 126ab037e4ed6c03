import type { CheckpointAdapter, PostgresConnection, SqliteConnection } from "@millrace/utils";
import { AdapterRunStore } from "./AdapterRunStore.js";
import { postgresRunStore } from "./postgresRunStore.js";
import type { RunStore } from "./RunStore.js";
import { sqliteRunStore } from "./sqliteRunStore.js";

/** Tables of its own where the adapter has a database; otherwise `save`, `load` and `clear`. */
export function runStoreFor(adapter: CheckpointAdapter, name: string): RunStore {
  const { connection } = adapter as { connection?: SqliteConnection | PostgresConnection };
  if (connection?.dialect === "sqlite") return sqliteRunStore(connection, name);
  if (connection?.dialect === "postgres") return postgresRunStore(connection, name);
  return new AdapterRunStore(adapter, name);
}
