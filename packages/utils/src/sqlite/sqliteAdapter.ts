import {
  aBoolean,
  aWholeNumber,
  check,
  checkOptions,
  type Rule,
  withMethods,
} from "@millrace/internal";
import type { SqliteAdapter, SqliteDatabase } from "../adapter/SqliteConnection.js";
import { aDurability, type Durability } from "../adapter/shared.js";
import { syncAdapter } from "../adapter/syncAdapter.js";
import type { StoredValue } from "../adapter/types.js";
import { DatabaseConnection } from "./DatabaseConnection.js";
import { entryTable } from "./entryTable.js";
import { ENTRIES, readApplied } from "./migrate.js";
import { cannotOpen, enableWal, openDatabase } from "./openDatabase.js";

export interface SqliteAdapterOptions {
  /**
   * `"normal"` (the default) survives a killed process, but a power cut may undo the last writes.
   * `"full"` survives that too, and waits for the disk at every commit. By default a database that
   * you pass in keeps its own setting.
   */
  durability?: Durability;
  /**
   * Milliseconds to wait for another process's write lock. Default: 10,000, or the timeout of a
   * database that you pass in, if it has one. The wait blocks this process; too short a one makes
   * writes throw "database is locked".
   */
  busyTimeout?: number;
  /**
   * Whether tables are created and migrated at their first use. Default: true. With false, run
   * `millrace migrate` before each new release starts, or its calls fail.
   */
  migrate?: boolean;
}

const DEFAULT_BUSY_TIMEOUT = 10_000;

/** What the WAL is cut back to after a burst: twice the size at which SQLite checkpoints it. */
const WAL_SIZE_LIMIT = 8 * 1024 * 1024;

/** Taken for a path, it would put its password in the name of a folder. */
const SERVER_URL = /^(?!file:)[a-z]{2,}:\/\//i;

const aDatabase = withMethods("an open database", "exec", "prepare", "close");
const aPathOrDatabase: Rule = {
  allowed: "a file's path, or an open SQLite database",
  test: (value) =>
    typeof value === "string" ? value !== "" && !value.includes("\0") : aDatabase.test(value),
};

/**
 * An adapter on a SQLite database in WAL mode, which several processes on one machine can share.
 * A path is opened with `node:sqlite`, else `@photostructure/sqlite`, else `better-sqlite3`.
 * A database that you pass in stays yours to close.
 */
export function sqliteAdapter<T = StoredValue>(
  pathOrDatabase: string | SqliteDatabase,
  options: SqliteAdapterOptions = {},
): SqliteAdapter<NoInfer<T>> {
  if (typeof pathOrDatabase === "string" && SERVER_URL.test(pathOrDatabase)) {
    throw new TypeError("sqliteAdapter: pathOrDatabase must be a file's path; got a server's URL");
  }
  check("sqliteAdapter", "pathOrDatabase", pathOrDatabase, aPathOrDatabase);
  checkOptions("sqliteAdapter", options, {
    durability: aDurability,
    busyTimeout: aWholeNumber(0),
    migrate: aBoolean,
  });
  const { migrate: mayMigrate = true } = options;
  if (typeof pathOrDatabase !== "string") {
    return adapterOn(
      new DatabaseConnection(pathOrDatabase, { ownsDatabase: false, mayMigrate }),
      options,
    );
  }
  const connection = new DatabaseConnection(openDatabase(pathOrDatabase), {
    ownsDatabase: true,
    mayMigrate,
  });
  try {
    const { durability = "normal", busyTimeout = DEFAULT_BUSY_TIMEOUT } = options;
    return adapterOn(connection, { durability, busyTimeout });
  } catch (error) {
    connection.close({ checkpoint: false });
    const isExplained = (error as { code?: string }).code?.startsWith("MILLRACE_");
    throw isExplained ? error : cannotOpen(pathOrDatabase, error);
  }
}

function adapterOn<T>(
  connection: DatabaseConnection,
  options: SqliteAdapterOptions,
): SqliteAdapter<T> {
  const { database } = connection;
  const busyTimeout = options.busyTimeout ?? (connection.busyTimeout || DEFAULT_BUSY_TIMEOUT);
  database.exec(`PRAGMA busy_timeout = ${Math.min(busyTimeout, 2 ** 31 - 1)}`);
  // Before the first write, so that a file of a newer format is refused untouched.
  readApplied(connection, ENTRIES);
  if (!connection.inTransaction) enableWal(database, busyTimeout);
  const limit = connection
    .prepare<{ journal_size_limit: number }>("PRAGMA journal_size_limit")
    .get();
  if (limit?.journal_size_limit === -1)
    database.exec(`PRAGMA journal_size_limit = ${WAL_SIZE_LIMIT}`);
  if (options.durability) database.exec(`PRAGMA synchronous = ${options.durability}`);
  // On macOS a plain fsync stops at the drive's cache.
  if (options.durability === "full") database.exec("PRAGMA fullfsync = ON");
  return { ...syncAdapter("sqliteAdapter", entryTable<T>(connection)), connection };
}
