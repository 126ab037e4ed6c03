import { escapeText, unescapeText } from "@millrace/internal";
import type { SqliteStatement } from "../adapter/SqliteConnection.js";
import { storedPrefix } from "../adapter/shared.js";
import type { SyncBackend } from "../adapter/syncAdapter.js";
import { decode, encode } from "../codec/codec.js";
import type { DatabaseConnection } from "./DatabaseConnection.js";
import { ENTRIES } from "./migrate.js";

const WRITE = `
  INSERT INTO millrace_entries (id, expires_at, discard_at, value) VALUES (?, ?, ?, ?)
  ON CONFLICT (id) DO UPDATE
  SET expires_at = excluded.expires_at, discard_at = excluded.discard_at, value = excluded.value`;
const READ = `
  SELECT value, expires_at FROM millrace_entries
  WHERE id = ? AND (discard_at IS NULL OR discard_at > ?)`;
const REMOVE = "DELETE FROM millrace_entries WHERE id = ?";
// No UTF-8 text has the byte FF, so this range holds exactly the ids with the prefix.
const LIST = `
  SELECT id FROM millrace_entries
  WHERE id >= ? AND id < ? || CAST(x'ff' AS TEXT) AND (expires_at IS NULL OR expires_at > ?)`;
// More go than one save adds, so dead entries cannot pile up, yet no save pays for them all.
const SWEEP = `
  DELETE FROM millrace_entries
  WHERE rowid IN (SELECT rowid FROM millrace_entries WHERE discard_at <= ? LIMIT 16)`;

/** The operations on the adapter's own table, which is created now if the adapter may migrate. */
export function entryTable<T>(connection: DatabaseConnection): SyncBackend<T> {
  let isCommitted = false;

  // A table made inside the application's transaction vanishes if that rolls back.
  function ensureTable(): void {
    connection.migrate(ENTRIES.name, ENTRIES.scripts);
    isCommitted = !connection.inTransaction;
  }

  function statement<Row>(sql: string): SqliteStatement<Row> {
    if (!isCommitted) ensureTable();
    return connection.prepare(sql);
  }

  if (connection.mayMigrate) ensureTable();
  return {
    shared: connection.file !== undefined,
    write(id, value, lifetime) {
      const text = encode(value);
      if (!lifetime) {
        statement(WRITE).run(escapeText(id), null, null, text);
        return;
      }
      const now = Date.now();
      const { expiresIn, discardIn } = lifetime;
      connection.transaction(() => {
        statement(SWEEP).run(now);
        statement(WRITE).run(escapeText(id), now + expiresIn, now + discardIn, text);
      });
    },
    read(id) {
      const now = Date.now();
      const query = statement<{ value: string; expires_at: number | null }>(READ);
      const row = query.get(escapeText(id), now);
      return row && { value: decode<T>(row.value), ttl: (row.expires_at ?? Infinity) - now };
    },
    remove: (id) => statement(REMOVE).run(escapeText(id)),
    list(prefix) {
      const start = storedPrefix(prefix);
      const rows = statement<{ id: string }>(LIST).all(start, start, Date.now());
      return rows.map((row) => unescapeText(row.id));
    },
    close: () => connection.close({ checkpoint: true }),
  };
}
