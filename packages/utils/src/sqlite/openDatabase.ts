import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { toError } from "@millrace/internal";
import { missingDriver, requireDriver } from "../adapter/requireDriver.js";
import type { SqliteDatabase } from "../adapter/SqliteConnection.js";

type DatabaseClass = new (path: string) => SqliteDatabase;

interface SqliteDriver {
  readonly Database: DatabaseClass;
  /** What another thread requires, to get the same copy of SQLite. */
  readonly path: string;
}

const DRIVER_NAMES = ["node:sqlite", "@photostructure/sqlite", "better-sqlite3"];

const driverPaths = new WeakMap<SqliteDatabase, string>();

function loadDriver(name: string): SqliteDriver | undefined {
  type Exports = DatabaseClass & { DatabaseSync?: DatabaseClass };
  // Unlike require, getBuiltinModule reaches modules that Jest's resolver has not heard of.
  const found = name.startsWith("node:")
    ? { driver: process.getBuiltinModule?.(name) as Exports | undefined, path: name }
    : requireDriver<Exports>(name);
  return found?.driver && { Database: found.driver.DatabaseSync ?? found.driver, path: found.path };
}

function findDriver(): SqliteDriver {
  for (const name of DRIVER_NAMES) {
    const driver = loadDriver(name);
    if (driver) return driver;
  }
  throw missingDriver(
    "sqliteAdapter",
    'run "npm install @photostructure/sqlite" (or better-sqlite3), or use Node 22.13 or later. ' +
      "A native driver cannot be bundled: mark it as external (esbuild's " +
      "--external:@photostructure/sqlite, Next.js's serverExternalPackages), and install it where " +
      "the bundle runs",
  );
}

/** The module that made this database, if it is one that can be found from here. */
export function driverPathOf(database: SqliteDatabase): string | undefined {
  const known = driverPaths.get(database);
  if (known) return known;
  // node:sqlite comes last, since loading it prints a warning.
  const names =
    "pragma" in database ? ["better-sqlite3"] : ["@photostructure/sqlite", "node:sqlite"];
  for (const name of names) {
    try {
      const driver = loadDriver(name);
      if (driver && database instanceof driver.Database) return driver.path;
    } catch {
      // A driver that does not load has not made this database.
    }
  }
  return undefined;
}

/** Opens the file with the first driver at hand, creating it and its folder if need be. */
export function openDatabase(path: string): SqliteDatabase {
  const driver = findDriver();
  try {
    if (!path.startsWith("file:")) mkdirSync(dirname(path), { recursive: true });
    const database = new driver.Database(path);
    driverPaths.set(database, driver.path);
    return database;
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
