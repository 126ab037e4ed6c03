import type { Ending } from "../base/Transactor.js";
import { escapedTransactionError, unfinishedTransactionError } from "../sql/errors.js";
import type { ControlStatement } from "../sql/parseControl.js";

/** The database as it is without our patches. */
export interface Connection {
  exec(sql: string): void;
  countRows(sql: string): number;
  isOpen(): boolean;
}

/** One of our real savepoints. */
export interface Savepoint {
  readonly name: string;
  /** Set when SQLite itself has rolled back past it. */
  rolledBackBy?: unknown;
}

/** The transaction that the code under test believes it has open. */
interface AppTransaction {
  /** How many of our levels were open when it began. */
  readonly depth: number;
  /** The code's own savepoints. These are real, and inside the one that stands for BEGIN. */
  readonly savepoints: string[];
  /** In SQLite a SAVEPOINT outside a transaction begins one, which its RELEASE commits. */
  readonly beganWithSavepoint: boolean;
  readonly violationsBefore: number;
}

const APP = "millrace_app";
const DEFERRED_KEYS = "SELECT 1 FROM sqlite_master WHERE sql LIKE '%INITIALLY%DEFERRED%' LIMIT 1";

/** Our savepoints on one SQLite database, and the code's transaction as one more inside them. */
export class SqliteSession {
  readonly #connection: Connection;
  readonly #levels: Savepoint[] = [];
  #app: AppTransaction | undefined;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  get isActive(): boolean {
    return this.#levels.length > 0;
  }

  get inAppTransaction(): boolean {
    return this.#app !== undefined;
  }

  begin(): Savepoint {
    const level = { name: `millrace_${this.#levels.length}` };
    this.#connection.exec(`SAVEPOINT ${level.name}`);
    this.#levels.push(level);
    return level;
  }

  end(level: Savepoint, ending: Ending): void {
    const depth = this.#levels.indexOf(level);
    this.#levels.length = depth;
    const isUnfinished = this.#app !== undefined && this.#app.depth > depth;
    if (isUnfinished) this.#app = undefined;

    if (!this.#connection.isOpen()) {
      // Closing has rolled everything back.
      if (ending === "rollback") return;
      throw new Error("commit: the database was closed, which rolled the transaction back");
    }
    if (ending === "commit" && !isUnfinished && !level.rolledBackBy) {
      try {
        this.#connection.exec(`RELEASE ${level.name}`);
        return;
      } catch (error) {
        this.#undo(level, depth);
        throw error;
      }
    }
    this.#undo(level, depth);
    if (level.rolledBackBy && (ending === "commit" || depth > 0)) {
      const message = `${ending}: SQLite itself rolled back every open transaction after an error`;
      throw new Error(message, { cause: level.rolledBackBy });
    }
    if (ending === "commit") throw unfinishedTransactionError();
  }

  /**
   * Stands in for a control statement of the code's. `runUnchanged` sends it to SQLite unchanged.
   */
  control(control: ControlStatement, runUnchanged: () => unknown): void {
    const app = this.#app;
    if (control.verb === "begin") {
      // Inside a transaction, the statement itself gives the right error.
      if (app) runUnchanged();
      else this.#beginApp(false);
    } else if (control.verb === "savepoint") {
      const owner = app ?? this.#beginApp(true);
      runUnchanged();
      owner.savepoints.push(control.name);
    } else if (control.verb === "release" || control.verb === "rollbackTo") {
      const index = app?.savepoints.lastIndexOf(control.name) ?? -1;
      if (control.verb === "release" && index === 0 && app?.beganWithSavepoint) {
        this.#commitApp(app);
        return;
      }
      runUnchanged();
      if (index >= 0) app?.savepoints.splice(control.verb === "release" ? index : index + 1);
    } else if (app && control.verb === "commit") this.#commitApp(app);
    else if (app) this.#endApp(`ROLLBACK TO ${APP}; RELEASE ${APP}`);
    // With no BEGIN there is nothing to end. It is no error here, since most drivers' flag says
    // that a transaction is open, and `if (db.inTransaction) db.exec("ROLLBACK")` believes it.
  }

  /**
   * `OR ROLLBACK`, `RAISE(ROLLBACK)` and a full disk end the real transaction. It is opened again
   * at once, or every later write would be committed.
   */
  recoverFrom(error: unknown): void {
    if (!this.isActive || !this.#hasLeftTransaction()) return;
    for (const level of this.#levels) level.rolledBackBy = error;
    // The code's savepoints come back too, so that its own clean-up does not hide the error.
    const theirs = (this.#app?.savepoints ?? []).map((name) => `"${name.replaceAll('"', '""')}"`);
    this.#app = undefined;
    for (const name of [...this.#levels.map((level) => level.name), ...theirs]) {
      this.#connection.exec(`SAVEPOINT ${name}`);
    }
  }

  /** Asks by trying, because older versions of `node:sqlite` have no flag for it. */
  #hasLeftTransaction(): boolean {
    try {
      this.#connection.exec("BEGIN; ROLLBACK");
      return true;
    } catch {
      return false;
    }
  }

  #undo({ name }: Savepoint, depth: number): void {
    try {
      this.#connection.exec(`ROLLBACK TO ${name}; RELEASE ${name}`);
    } catch (error) {
      if (!/no such savepoint/.test(String(error))) throw error;
      if (depth === 0 && !this.#hasLeftTransaction()) this.#connection.exec("ROLLBACK");
      throw escapedTransactionError(error);
    }
  }

  #beginApp(beganWithSavepoint: boolean): AppTransaction {
    const violationsBefore = this.#countDeferredViolations();
    this.#connection.exec(`SAVEPOINT ${APP}`);
    const depth = this.#levels.length;
    this.#app = { depth, savepoints: [], beganWithSavepoint, violationsBefore };
    return this.#app;
  }

  /** RELEASE does not check deferred foreign keys as COMMIT does, so they are checked here. */
  #commitApp(app: AppTransaction): void {
    if (this.#countDeferredViolations() > app.violationsBefore) {
      throw Object.assign(new Error("FOREIGN KEY constraint failed"), {
        code: "SQLITE_CONSTRAINT_FOREIGNKEY",
        errcode: 787,
      });
    }
    this.#endApp(`RELEASE ${APP}`);
  }

  #endApp(sql: string): void {
    this.#connection.exec(sql);
    this.#app = undefined;
    // SQLite switches this off at the end of each real transaction.
    if (this.#isOn("defer_foreign_keys")) this.#connection.exec("PRAGMA defer_foreign_keys = OFF");
  }

  #countDeferredViolations(): number {
    const { countRows } = this.#connection;
    const mayDefer = countRows(DEFERRED_KEYS) > 0 || this.#isOn("defer_foreign_keys");
    return mayDefer && this.#isOn("foreign_keys") ? countRows("PRAGMA foreign_key_check") : 0;
  }

  #isOn(pragma: string): boolean {
    return this.#connection.countRows(`SELECT 1 FROM pragma_${pragma} WHERE ${pragma}`) > 0;
  }
}
