import { patch, patchMethod, shared, type Undo } from "../handles/patch.js";
import { refuseTimedOutTest } from "../runner/TestRun.js";
import { parseControl } from "../sql/parseControl.js";
import { splitStatements } from "../sql/splitStatements.js";
import type { Driver, Level } from "../transaction/Driver.js";
import type { Ending } from "../transaction/Ledger.js";
import { SqliteSession } from "./SqliteSession.js";
import {
  adopt,
  guarded,
  type SqliteStatement,
  sessions,
  watchStatementClass,
} from "./statements.js";

/** What better-sqlite3, `node:sqlite` and @photostructure/sqlite have in common. */
export interface SqliteDatabase {
  exec(sql: string): unknown;
  prepare(sql: string, ...options: unknown[]): SqliteStatement;
  /** A flag in better-sqlite3, a method in the others. */
  readonly open?: unknown;
  readonly isOpen?: boolean;
}

/** Turns the transactions of the code under test into savepoints inside ours. */
export class SqliteDriver implements Driver {
  readonly #db: SqliteDatabase;
  readonly #session: SqliteSession;
  /** The database's methods from before they were patched. */
  #real: Pick<SqliteDatabase, "exec" | "prepare">;

  readonly watch = shared(() => this.#patch());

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
    const undos = [this.watch()];
    const letGo = (): void => {
      for (const undo of undos) undo();
    };
    try {
      undos.push(this.#hideTransaction());
      const savepoint = this.#session.begin();
      const end = (ending: Ending) => (): undefined => {
        try {
          this.#session.end(savepoint, ending);
        } finally {
          letGo();
        }
      };
      return { commit: end("commit"), rollback: end("rollback") };
    } catch (error) {
      letGo();
      throw error;
    }
  }

  #isOpen(): boolean {
    return this.#db.open !== false && this.#db.isOpen !== false;
  }

  /** The patches that hold only while a transaction is open, and need an open database. */
  readonly #hideTransaction = shared(() => {
    const undos = [this.#watchStatementClass()];
    if ("isTransaction" in this.#db) {
      undos.push(patch(this.#db, "isTransaction", { get: () => this.#session.inAppTransaction }));
    }
    return undos;
  });

  readonly #watchStatementClass = shared(() => [
    watchStatementClass(this.#db, Object.getPrototypeOf(this.#real.prepare("SELECT 1"))),
  ]);

  #patch(): Undo[] {
    const db = this.#db;
    const real = { exec: db.exec.bind(db), prepare: db.prepare.bind(db) };
    this.#real = real;
    sessions.set(db, this.#session);
    const prepare: SqliteDatabase["prepare"] = (...args) => adopt(db, real.prepare(...args));
    return [
      () => sessions.delete(db),
      patchMethod(db, "exec", (sql: string) => this.#exec(sql)),
      patchMethod(db, "prepare", prepare),
      ...(this.#isOpen() ? [this.#watchStatementClass()] : []),
    ];
  }

  #exec(sql: string): unknown {
    refuseTimedOutTest();
    const [real, session] = [this.#real, this.#session];
    if (!session.isActive || typeof sql !== "string") return real.exec(sql);
    const steps = splitStatements(sql, "sqlite").map((statement) => ({
      run: () => real.exec(statement.text),
      control: parseControl(statement, "sqlite"),
    }));
    if (!steps.some((step) => step.control)) return guarded(session, () => real.exec(sql));
    for (const { control, run } of steps) {
      if (control) session.control(control, run);
      else guarded(session, run);
    }
    // better-sqlite3 returns the database, and the others nothing.
    return real.exec("");
  }
}
