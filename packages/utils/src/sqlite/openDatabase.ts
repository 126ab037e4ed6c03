import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { toError } from "@millrace/internal";
import { requireDriver } from "../adapter/requireDriver.js";
import type { SqliteDatabase } from "../adapter/SqliteConnection.js";
import { missingDriver } from "../adapter/storageErrors.js";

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
