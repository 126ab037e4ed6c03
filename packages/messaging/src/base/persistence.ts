import type { CheckpointAdapter, PostgresConnection, SqliteConnection } from "@millrace/utils";

interface AdapterOn<Dialect> extends CheckpointAdapter {
  readonly connection?: { readonly dialect: Dialect };
}

/** The options of a queue whose methods return promises. */
export interface OnPostgres {
  persistence: Required<AdapterOn<"postgres">>;
}

/** The options of a queue whose methods return at once. */
export interface NotOnPostgres {
  persistence?: AdapterOn<"sqlite">;
}

/** Has the same shape as `NotOnPostgres`, or TypeScript would prefer it for a plain adapter. */
export interface OnAnything {
  persistence?: AdapterOn<string>;
}

/** Whether a queue's methods return at once, or with promises as on PostgreSQL. */
export type QueueMode = "sync" | "async";

export type Reply<Mode extends QueueMode, Value> = Mode extends "async" ? Promise<Value> : Value;

export function connectionOf(
  persistence: object,
): SqliteConnection | PostgresConnection | undefined {
  const { connection } = persistence as { connection?: SqliteConnection | PostgresConnection };
  return connection?.dialect === "sqlite" || connection?.dialect === "postgres"
    ? connection
    : undefined;
}

/** How soon to look again while the application's transaction is open. */
export const USER_TRANSACTION_RETRY_MS = 5;
