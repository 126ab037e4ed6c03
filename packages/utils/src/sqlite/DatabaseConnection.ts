import { isThenable, newerFormat } from "@millrace/internal";
import { usedAfterClose } from "../adapter/backend.js";
import type {
  SqliteConnection,
  SqliteDatabase,
  SqliteStatement,
} from "../adapter/SqliteConnection.js";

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

// Versions have a table, since `user_version` belongs to whoever owns the database.
const CREATE_FORMATS = `
  CREATE TABLE IF NOT EXISTS millrace_formats (
    component TEXT PRIMARY KEY,
    version INTEGER NOT NULL
  ) WITHOUT ROWID`;
const FIND_FORMATS = "SELECT 1 FROM sqlite_master WHERE name = 'millrace_formats'";
const READ_VERSION = "SELECT version FROM millrace_formats WHERE component = ?";
const WRITE_VERSION = "INSERT OR REPLACE INTO millrace_formats (component, version) VALUES (?, ?)";

export class DatabaseConnection implements SqliteConnection {
  readonly dialect = "sqlite";
  readonly database: DriverDatabase;
  readonly #ownsDatabase: boolean;
  readonly #statements = new Map<string, SqliteStatement>();
  #isClosed = false;

  constructor(database: SqliteDatabase, ownsDatabase: boolean) {
    this.database = database;
    this.#ownsDatabase = ownsDatabase;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  get inTransaction(): boolean {
    if (this.#isClosed) return false;
    const { database } = this;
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

  migrate(component: string, migrations: readonly string[]): void {
    if (this.missingMigrations(component, migrations).length === 0) return;
    this.transaction(() => {
      this.database.exec(CREATE_FORMATS);
      // Asked again, since another process may have had the lock first.
      for (const sql of this.missingMigrations(component, migrations)) this.database.exec(sql);
      this.prepare(WRITE_VERSION).run(component, migrations.length);
    });
  }

  /** Only reads. Throws if the database is ahead of `migrations`. */
  missingMigrations(component: string, migrations: readonly string[]): readonly string[] {
    if (!this.prepare(FIND_FORMATS).get()) return migrations;
    const version = this.prepare<{ version: number }>(READ_VERSION).get(component)?.version ?? 0;
    if (version <= migrations.length) return migrations.slice(version);
    const what = `sqliteAdapter: the "${component}" data in this database`;
    throw newerFormat(what, version, migrations.length);
  }

  close(): void {
    this.#isClosed = true;
    this.#statements.clear();
    if (this.#ownsDatabase) this.database.close();
  }

  #compile(sql: string): SqliteStatement {
    this.#checkOpen();
    const statement = this.database.prepare(sql) as DriverStatement;
    // The application's database may default to BigInts or to rows as arrays.
    statement.setReadBigInts?.(false);
    statement.safeIntegers?.(false);
    statement.setReturnArrays?.(false);
    this.#statements.set(sql, statement);
    return statement;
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
