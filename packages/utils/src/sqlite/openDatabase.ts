import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { toError } from "@millrace/internal";
import { missingDriver, requireDriver } from "../adapter/requireDriver.js";
import type { SqliteDatabase } from "../adapter/SqliteConnection.js";

type DatabaseClass = new (path: string) => SqliteDatabase;
type Driver = { DatabaseSync: DatabaseClass } | undefined;

function findDriver(): DatabaseClass {
  // Unlike require, getBuiltinModule reaches modules that Jest's resolver has not heard of.
  const found =
    (process.getBuiltinModule?.("node:sqlite") as Driver)?.DatabaseSync ??
    requireDriver<Driver>("@photostructure/sqlite")?.DatabaseSync ??
    requireDriver<DatabaseClass>("better-sqlite3");
  if (found) return found;
  throw missingDriver(
    "sqliteAdapter",
    'run "npm install @photostructure/sqlite" (or better-sqlite3), or use Node 22.13 or later',
  );
}

/** Opens the file with the first driver at hand, creating it and its folder if need be. */
export function openDatabase(path: string): SqliteDatabase {
  const Database = findDriver();
  try {
    if (!path.startsWith("file:")) mkdirSync(dirname(path), { recursive: true });
    return new Database(path);
  } catch (cause) {
    throw cannotOpen(path, cause);
  }
}

export function cannotOpen(path: string, cause: unknown): Error {
  const reason = toError(cause).message;
  return new Error(`sqliteAdapter: cannot open ${JSON.stringify(path)}: ${reason}`, { cause });
}

const PAUSE_MS = 5;

/**
 * Changing the journal mode turns a read lock into a write lock. When two processes do that at once,
 * SQLite fails one straight away, whatever the busy timeout, so the waiting is done here.
 */
export function enableWal(database: SqliteDatabase, timeoutMs: number): void {
  const start = performance.now();
  for (let paused = 0; ; paused += PAUSE_MS) {
    try {
      database.exec("PRAGMA journal_mode = WAL");
      return;
    } catch (error) {
      // The pauses are counted too, because fake timers stop the clock.
      const waited = Math.max(paused, performance.now() - start);
      if (waited >= timeoutMs || !/database is locked/.test(toError(error).message)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}
