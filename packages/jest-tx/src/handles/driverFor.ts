import { show } from "@millrace/internal";
import { MemoryDriver } from "../memory/MemoryDriver.js";
import { ClientDriver } from "../postgres/ClientDriver.js";
import { PoolDriver } from "../postgres/PoolDriver.js";
import type { PgClient, PgPool } from "../postgres/pg.js";
import { type SqliteDatabase, SqliteDriver } from "../sqlite/SqliteDriver.js";
import type { Driver } from "../transaction/Driver.js";
import { controlsDriver, type TransactionControls } from "./controlsDriver.js";
import { refusal } from "./refusal.js";
import { isControls, isForeignDriver, isPgClient, isPgPool, isSqlite } from "./shapes.js";

/** Picks the way to roll `db` back, or throws if there is none. */
export function driverFor(caller: string, db: unknown): Driver {
  if (typeof db === "function" && isForeignDriver(db)) {
    throw refusal(caller, "it is the handle of another driver");
  }
  if (typeof db !== "object" || db === null) throw refusal(caller, `it is ${show(db)}`);
  if (isSqlite(db)) return new SqliteDriver(db as SqliteDatabase);
  if (isPgPool(db)) return new PoolDriver(db as PgPool);
  if (isPgClient(db)) return new ClientDriver(db as PgClient);
  if (isControls(db)) return controlsDriver(db as TransactionControls);
  return new MemoryDriver(caller, db);
}
