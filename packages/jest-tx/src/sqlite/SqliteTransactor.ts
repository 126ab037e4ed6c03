import { TEST_TRANSACTION } from "@millrace/internal";
import { refuseTimedOutTest } from "../base/currentTest.js";
import { patch, patchMethod, refCounted, type Undo } from "../base/patch.js";
import type { Ending, Level, Transactor } from "../base/Transactor.js";
import { parseControl } from "../sql/parseControl.js";
import { splitStatements } from "../sql/splitStatements.js";
import { SqliteSession } from "./SqliteSession.js";
import {
  bindStatement,
  interceptStatementClass,
  type SqliteStatement,
  sessions,
  withRecovery,
} from "./statements.js";

/** What better-sqlite3, `node:sqlite` and @photostructure/sqlite have in common. */
export interface SqliteDatabase {
  exec(sql: string): unknown;
  prepare(sql: string, ...options: unknown[]): SqliteStatement;
  /** A flag in better-sqlite3, a method in the others. */
  readonly open?: unknown;
  readonly isOpen?: boolean;
}

/** Mutex the transactions of the code under test into savepoints inside ours. */
export class SqliteTransactor implements Transactor {
  readonly #db: SqliteDatabase;
  readonly #session: SqliteSession;
  /** The database's methods from before they were patched. */
  #real: Pick<SqliteDatabase, "exec" | "prepare">;

  readonly intercept = refCounted(() => this.#patch());

  constructor(db: SqliteDatabase) {
    this.#db = db;
    this.#real = db;
    this.#session = new SqliteSession({
      exec: (sql) => void this.#real.exec(sql),
      countRows: (sql) => (this.#real.prepare(sql).all() as unknown[]).length,
      isOpen: () => this.#isOpen(),
    });
  }

  begin(): Level {
    const undos = [this.intercept()];
    const unpatch = (): void => {
      for (const undo of undos) undo();
    };
    try {
      undos.push(this.#hideTransaction());
      const savepoint = this.#session.begin();
      const end = (ending: Ending) => (): undefined => {
        try {
          this.#session.end(savepoint, ending);
        } finally {
          unpatch();
        }
      };
      return { commit: end("commit"), rollback: end("rollback") };
    } catch (error) {
      unpatch();
      throw error;
    }
  }

  #isOpen(): boolean {
    return this.#db.open !== false && this.#db.isOpen !== false;
  }

  /** The patches that hold only while a transaction is open, and need an open database. */
  readonly #hideTransaction = refCounted(() => {
    const undos = [
      this.#interceptStatementClass(),
      patch(this.#db, TEST_TRANSACTION, { value: this.#session }),
    ];
    if ("isTransaction" in this.#db) {
      undos.push(patch(this.#db, "isTransaction", { get: () => this.#session.inAppTransaction }));
    }
    return undos;
  });

  readonly #interceptStatementClass = refCounted(() => [
    interceptStatementClass(this.#db, Object.getPrototypeOf(this.#real.prepare("SELECT 1"))),
  ]);

  #patch(): Undo[] {
    const db = this.#db;
    const real = { exec: db.exec.bind(db), prepare: db.prepare.bind(db) };
    this.#real = real;
    sessions.set(db, this.#session);
    const prepare: SqliteDatabase["prepare"] = (...args) =>
      bindStatement(db, real.prepare(...args));
    return [
      () => sessions.delete(db),
      patchMethod(db, "exec", (sql: string) => this.#exec(sql)),
      patchMethod(db, "prepare", prepare),
      ...(this.#isOpen() ? [this.#interceptStatementClass()] : []),
    ];
  }

  #exec(sql: string): unknown {
    refuseTimedOutTest();
    const [real, session] = [this.#real, this.#session];
    if (!session.isActive || typeof sql !== "string") return real.exec(sql);
    const statements = splitStatements(sql, "sqlite").map((statement) => ({
      run: () => real.exec(statement.text),
      control: parseControl(statement, "sqlite"),
    }));
    if (!statements.some((statement) => statement.control))
      return withRecovery(session, () => real.exec(sql));
    for (const { control, run } of statements) {
      if (control) session.control(control, run);
      else withRecovery(session, run);
    }
    // better-sqlite3 returns the database, and the others nothing.
    return real.exec("");
  }
}
