import { inTestTransaction, invalid, isThenable } from "@millrace/internal";
import { type DataLayer, dataLayerOf, drizzleClient } from "../adapter/dataLayers.js";
import {
  type Component,
  componentOf,
  type MigrateOptions,
  type MigrationResult,
} from "../adapter/migrations.js";
import type {
  SqliteConnection,
  SqliteDatabase,
  SqliteRepeatValue,
  SqliteStatement,
} from "../adapter/SqliteConnection.js";
import { usedAfterClose } from "../adapter/shared.js";
import type { RepeatOptions, Repetition } from "../adapter/types.js";
import { RepeatThread } from "../helperThread/RepeatThread.js";
import { ENTRIES, migrate, migrationScript } from "./migrate.js";
import { driverPathOf } from "./openDatabase.js";
import { source } from "./thread.bundled.js";
import type { SqliteThreadSettings } from "./thread.js";

/** `inTransaction` and `safeIntegers` are better-sqlite3's names; the rest are node:sqlite's. */
interface DriverDatabase extends SqliteDatabase {
  readonly isTransaction?: boolean;
  readonly inTransaction?: boolean;
}

interface DriverStatement extends SqliteStatement {
  setReadBigInts?(enabled: boolean): void;
  safeIntegers?(enabled: boolean): void;
  setReturnArrays?(enabled: boolean): void;
}

type RepeatParams = readonly SqliteRepeatValue[];

/** The data layers whose open database `sqliteAdapter` can be given too. */
const SHARE_A_DATABASE: readonly DataLayer[] = ["Drizzle", "Knex", "Kysely"];

/** How long `close` waits for other processes, before it leaves the rest of the WAL to them. */
const CHECKPOINT_WAIT_MS = 200;

export class DatabaseConnection implements SqliteConnection {
  readonly dialect = "sqlite";
  readonly database: DriverDatabase;
  readonly mayMigrate: boolean;
  readonly #ownsDatabase: boolean;
  readonly #thread = new RepeatThread({
    caller: "sqliteAdapter",
    source,
    // This process holds the lock itself, as it does all through a test that is to be rolled back.
    isExpected: ({ message }) => /database is locked/.test(message) && this.inTransaction,
  });
  readonly #statements = new Map<string, SqliteStatement>();
  #isClosed = false;

  constructor(
    database: SqliteDatabase,
    { ownsDatabase, mayMigrate }: { ownsDatabase: boolean; mayMigrate: boolean },
  ) {
    this.mayMigrate = mayMigrate;
    this.database = database;
    this.#ownsDatabase = ownsDatabase;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** An absolute path. A database in memory has none. */
  get file(): string | undefined {
    return this.prepare<{ file: string }>("PRAGMA database_list").get()?.file || undefined;
  }

  get busyTimeout(): number {
    // Not a kept statement, since SQLite reads this setting when it prepares one.
    return this.#compile<{ timeout: number }>("PRAGMA busy_timeout").get()?.timeout ?? 0;
  }

  get inTransaction(): boolean {
    if (this.#isClosed) return false;
    const { database } = this;
    if (inTestTransaction(database)) return true;
    return database.isTransaction ?? database.inTransaction ?? probeForTransaction(database);
  }

  prepare<Row>(sql: string): SqliteStatement<Row> {
    return (this.#statements.get(sql) ?? this.#compile(sql)) as SqliteStatement<Row>;
  }

  transaction<T>(fn: () => T): T {
    this.#checkOpen();
    const isNested = this.inTransaction;
    // Through exec, not kept statements, so that a test harness which wraps the database sees them.
    this.database.exec(isNested ? "SAVEPOINT millrace" : "BEGIN IMMEDIATE");
    try {
      const result = fn();
      if (isThenable(result)) {
        throw new TypeError("sqliteAdapter: a transaction cannot wait, but fn returned a promise");
      }
      this.database.exec(isNested ? "RELEASE millrace" : "COMMIT");
      return result;
    } catch (error) {
      // After some failures, such as a full disk, SQLite has rolled everything back by itself.
      if (this.inTransaction) {
        this.database.exec(isNested ? "ROLLBACK TO millrace; RELEASE millrace" : "ROLLBACK");
      }
      throw error;
    }
  }

  migrate(name: string, scripts: readonly string[], options?: MigrateOptions): void {
    migrate(this, componentOf(name, scripts, options), this.mayMigrate);
  }

  migrateAll(components: readonly Component[]): MigrationResult[] {
    return [ENTRIES, ...components].map((component) => migrate(this, component, true));
  }

  migrationScript(components: readonly Component[]): string {
    return migrationScript(this, [ENTRIES, ...components]);
  }

  join(client: unknown, caller: string): void {
    if (client === this.database) return;
    const layer = dataLayerOf(client);
    if (!layer) {
      throw invalid(caller, "client", client, "the adapter's own database, or a transaction on it");
    }
    if (!SHARE_A_DATABASE.includes(layer)) {
      throw new TypeError(`${caller}: a transaction of ${layer} can be joined only on PostgreSQL`);
    }
    // Only Drizzle tells which connection it uses. Two cannot both hold the write lock for long.
    const isOurs =
      layer === "Drizzle"
        ? drizzleClient(client) === this.database
        : (client as { isTransaction?: boolean }).isTransaction;
    if (isOurs && this.inTransaction) return;
    throw new TypeError(
      `${caller}: client is not a transaction that is open on the adapter's own connection, so the ` +
        `write could not roll back with it; give ${layer} and sqliteAdapter the same open database`,
    );
  }

  repeat(options: RepeatOptions<RepeatParams>): Repetition<RepeatParams> | undefined {
    return this.#thread.repeat(options, this.#threadSettings());
  }

  close({ checkpoint }: { checkpoint: boolean }): void {
    this.#thread.close();
    if (checkpoint) this.#checkpoint();
    this.#isClosed = true;
    this.#statements.clear();
    if (this.#ownsDatabase) this.database.close();
  }

  #threadSettings(): SqliteThreadSettings | undefined {
    const { file, busyTimeout } = this;
    // The thread has the real clock, and its times would not fit with a faked one's.
    if (!file || !String(Date.now).includes("[native code]")) return undefined;
    const driverPath = driverPathOf(this.database);
    return driverPath === undefined ? undefined : { file, driverPath, busyTimeout };
  }

  /**
   * Moves the WAL into the main file, so that a copy of that is whole. SQLite does so when the last
   * connection closes, but some drivers keep one open until its statements are garbage-collected.
   */
  #checkpoint(): void {
    try {
      if (this.inTransaction) return;
      const { busyTimeout } = this;
      this.database.exec(`PRAGMA busy_timeout = ${Math.min(busyTimeout, CHECKPOINT_WAIT_MS)}`);
      try {
        this.database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
      } finally {
        this.database.exec(`PRAGMA busy_timeout = ${busyTimeout}`);
      }
    } catch {
      // The application has closed its database, or it cannot be written. The WAL keeps the data.
    }
  }

  #compile<Row>(sql: string): SqliteStatement<Row> {
    this.#checkOpen();
    const statement = this.database.prepare(sql) as DriverStatement;
    // The application's database may default to BigInts or to rows as arrays.
    statement.setReadBigInts?.(false);
    statement.safeIntegers?.(false);
    statement.setReturnArrays?.(false);
    this.#statements.set(sql, statement);
    return statement as SqliteStatement<Row>;
  }

  #checkOpen(): void {
    if (this.#isClosed) throw usedAfterClose("sqliteAdapter");
  }
}

/** Before Node 22.16, node:sqlite tells of an open transaction only by refusing a second. */
function probeForTransaction(database: SqliteDatabase): boolean {
  try {
    database.exec("BEGIN; ROLLBACK");
    return false;
  } catch (error) {
    if (/within a transaction/.test((error as Error).message)) return true;
    throw error;
  }
}
