import type { SqliteConnection, SqliteStatement } from "@millrace/utils";
import { RUNS_COMPONENT } from "./RunStore.js";

// Only ever append a script: their number is the format's version.
// A trigger, not a foreign key: enforcing those is a setting of the application's connection.
export const SQLITE_MIGRATIONS = [
  `CREATE TABLE millrace_runs (
     seq INTEGER PRIMARY KEY,
     pipeline TEXT NOT NULL,
     id TEXT NOT NULL,
     owner TEXT NOT NULL,
     status TEXT NOT NULL,
     started_at INTEGER NOT NULL,
     finished_at INTEGER,
     failure TEXT,
     request TEXT NOT NULL,
     output TEXT,
     UNIQUE (pipeline, id)
   );
   CREATE INDEX millrace_runs_by_finish ON millrace_runs (pipeline, finished_at);
   CREATE TABLE millrace_run_entries (
     run INTEGER NOT NULL,
     position INTEGER NOT NULL,
     entry TEXT NOT NULL,
     PRIMARY KEY (run, position)
   ) WITHOUT ROWID;
   CREATE TRIGGER millrace_runs_removed AFTER DELETE ON millrace_runs BEGIN
     DELETE FROM millrace_run_entries WHERE run = old.seq;
   END;`,
  // All but `details` is for workflows. A message that is taken loses its value, and keeps its key.
  `ALTER TABLE millrace_runs ADD details TEXT;
   ALTER TABLE millrace_runs ADD wake_at REAL;
   ALTER TABLE millrace_runs ADD waiting_for TEXT;
   ALTER TABLE millrace_runs ADD report TEXT;
   ALTER TABLE millrace_runs ADD interruption TEXT;
   ALTER TABLE millrace_runs ADD generation INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE millrace_runs ADD parent INTEGER;
   ALTER TABLE millrace_runs ADD parent_generation INTEGER;
   CREATE INDEX millrace_runs_by_seq ON millrace_runs (pipeline);
   CREATE INDEX millrace_runs_by_status ON millrace_runs (pipeline, status);
   CREATE TABLE millrace_run_messages (
     seq INTEGER PRIMARY KEY AUTOINCREMENT,
     run INTEGER NOT NULL,
     kind TEXT NOT NULL,
     name TEXT NOT NULL,
     key TEXT,
     sent_at REAL NOT NULL,
     value TEXT,
     UNIQUE (run, key)
   );
   CREATE TRIGGER millrace_run_messages_removed AFTER DELETE ON millrace_runs BEGIN
     DELETE FROM millrace_run_messages WHERE run = old.seq;
   END;`,
];

/** Migrates, and gives the function that prepares statements on the run tables. */
export function openRunTables(
  connection: SqliteConnection,
): <Row>(sql: string) => SqliteStatement<Row> {
  let isMigrated = false;
  /** Inside the application's transaction, a rollback would take the tables away again. */
  function migrate(): void {
    connection.migrate(RUNS_COMPONENT, SQLITE_MIGRATIONS);
    isMigrated = !connection.inTransaction;
  }
  migrate();
  return (sql) => {
    if (!isMigrated) migrate();
    return connection.prepare(sql);
  };
}
