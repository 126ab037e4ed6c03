import {
  appliedCount,
  type Component,
  type FormatRow,
  formatRowNames,
  formatRows,
  type MigrationResult,
  needsMigration,
  pendingScripts,
} from "../adapter/migrations.js";
import type { SqliteConnection } from "../adapter/SqliteConnection.js";

// The adapter's own table. Times are milliseconds since 1970, and null for an entry that never expires.
export const ENTRIES: Component = {
  name: "entries",
  scripts: [
    `CREATE TABLE millrace_entries (
     id TEXT NOT NULL PRIMARY KEY,
     expires_at INTEGER,
     discard_at INTEGER,
     value TEXT NOT NULL
   );
   CREATE INDEX millrace_entries_discard ON millrace_entries (discard_at)
     WHERE discard_at IS NOT NULL`,
  ],
};

// Versions have a table, since `user_version` belongs to whoever owns the database.
const CREATE_FORMATS = `
  CREATE TABLE IF NOT EXISTS millrace_formats (
    component TEXT PRIMARY KEY,
    version INTEGER NOT NULL
  ) WITHOUT ROWID`;
const FIND_FORMATS = "SELECT 1 FROM sqlite_master WHERE name = 'millrace_formats'";
const READ_FORMAT = "SELECT component, version FROM millrace_formats WHERE component IN (?, ?)";

function describeTables({ name }: Component): string {
  return `sqliteAdapter: the "${name}" data in this database`;
}

/** How many of the component's scripts have run. Only reads. Throws if the tables are too new. */
export function readApplied(connection: SqliteConnection, component: Component): number {
  if (!connection.prepare(FIND_FORMATS).get()) return 0;
  const rows = connection.prepare<FormatRow>(READ_FORMAT).all(...formatRowNames(component));
  return appliedCount(component, rows, describeTables(component));
}

function pendingStatements(component: Component, applied: number): string[] {
  if (applied >= component.scripts.length) return [];
  const rows = formatRows(component).map(
    (row) => `('${row.component.replaceAll("'", "''")}', ${row.version})`,
  );
  const record = `
  INSERT INTO millrace_formats (component, version) VALUES ${rows.join(", ")}
  ON CONFLICT (component) DO UPDATE SET version = max(version, excluded.version)`;
  return [CREATE_FORMATS, ...pendingScripts(component, applied), record];
}

export function migrate(
  connection: SqliteConnection,
  component: Component,
  mayMigrate: boolean,
): MigrationResult {
  const { name, scripts } = component;
  let from = readApplied(connection, component);
  if (from >= scripts.length) return { name, from, to: from };
  if (!mayMigrate) throw needsMigration(describeTables(component));
  try {
    connection.transaction(() => {
      // Asked again, since another process may have had the lock first.
      from = readApplied(connection, component);
      for (const sql of pendingStatements(component, from)) connection.database.exec(sql);
    });
  } catch (error) {
    const isReadOnly = /readonly database/.test((error as Error).message);
    throw isReadOnly ? needsMigration(describeTables(component), error) : error;
  }
  return { name, from, to: Math.max(from, scripts.length) };
}

export function migrationScript(
  connection: SqliteConnection,
  components: readonly Component[],
): string {
  const statements = components.flatMap((each) =>
    pendingStatements(each, readApplied(connection, each)),
  );
  if (statements.length === 0) return "";
  // The semicolon has a line of its own, since a script may end in a comment.
  return `BEGIN IMMEDIATE;\n${statements.map((sql) => `${sql.trim()}\n;\n`).join("")}COMMIT;\n`;
}
