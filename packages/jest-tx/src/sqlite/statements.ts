import { refuseTimedOutTest } from "../base/currentTest.js";
import { patchMethod, refCounted, type Undo } from "../base/patch.js";
import { type ControlStatement, parseControl } from "../sql/parseControl.js";
import { splitStatements } from "../sql/splitStatements.js";
import type { SqliteSession } from "./SqliteSession.js";

type Method = (this: SqliteStatement, ...args: unknown[]) => unknown;
type MethodName = (typeof METHODS)[number];

export interface SqliteStatement extends Record<MethodName, Method> {
  /** better-sqlite3's. */
  readonly database?: object;
  readonly source?: string;
  /** That of `node:sqlite`. */
  readonly sourceSQL?: string;
}

const METHODS = ["run", "get", "all", "iterate"] as const;

/** The session of each database that is being intercepted. */
export const sessions = new Map<object, SqliteSession>();

const boundStatements = new WeakSet<SqliteStatement>();
const controls = new WeakMap<SqliteStatement, ControlStatement | undefined>();

function controlOf(statement: SqliteStatement): ControlStatement | undefined {
  if (!controls.has(statement)) {
    const [first] = splitStatements(statement.source ?? statement.sourceSQL ?? "", "sqlite");
    controls.set(statement, first && parseControl(first, "sqlite"));
  }
  return controls.get(statement);
}

/**
 * Runs something for the code under test, and reopens the transaction if its failure has ended it.
 */
export function withRecovery<T>(session: SqliteSession, run: () => T): T {
  try {
    return run();
  } catch (error) {
    session.recoverFrom(error);
    throw error;
  }
}

function execute(db: object, statement: SqliteStatement, name: MethodName, run: () => unknown) {
  const session = sessions.get(db);
  if (session) refuseTimedOutTest();
  if (!session?.isActive) return run();
  const control = controlOf(statement);
  // better-sqlite3 refuses to read from a statement that gives no rows, and should say so itself.
  if (!control || (statement.database && name !== "run")) return withRecovery(session, run);
  session.control(control, () => drain(run()));
  return emptyResult(name);
}

/** `iterate` runs nothing until it is read. */
function drain(result: unknown): void {
  (result as Partial<Iterator<unknown>> | undefined)?.next?.();
}

function emptyResult(name: MethodName): unknown {
  if (name === "run") return { changes: 0, lastInsertRowid: 0 };
  return name === "get" ? undefined : name === "all" ? [] : [].values();
}

/** Ties a new statement to its database for good: it may be kept, and run in a later test. */
export function bindStatement(db: object, statement: SqliteStatement): SqliteStatement {
  if (statement.database) return statement;
  boundStatements.add(statement);
  const prototype: SqliteStatement = Object.getPrototypeOf(statement);
  for (const name of METHODS) {
    const method: Method = (...args) =>
      execute(db, statement, name, () => prototype[name].apply(statement, args));
    patchMethod(statement, name, method);
  }
  return statement;
}

const classPatches = new WeakMap<object, { intercept(): Undo; dbs: Set<object> }>();

/**
 * Reaches the statements that were prepared before interception began, through their class.
 * @photostructure/sqlite locks its class, so there this does nothing.
 */
export function interceptStatementClass(db: object, prototype: SqliteStatement): Undo {
  let classPatch = classPatches.get(prototype);
  if (!classPatch) {
    const dbs = new Set<object>();
    classPatch = { dbs, intercept: refCounted(() => patchClass(prototype, dbs)) };
    classPatches.set(prototype, classPatch);
  }
  const { dbs } = classPatch;
  const stopIntercepting = classPatch.intercept();
  dbs.add(db);
  return () => {
    dbs.delete(db);
    stopIntercepting();
  };
}

function patchClass(prototype: SqliteStatement, dbs: ReadonlySet<object>): Undo[] {
  const runUnbound = unboundRunner(dbs);
  return METHODS.map((name) => {
    const original = prototype[name];
    const method: Method = function (...args) {
      const run = (): unknown => original.apply(this, args);
      if (this.database) return execute(this.database, this, name, run);
      return boundStatements.has(this) ? run() : runUnbound(this, name, run);
    };
    return patchMethod(prototype, name, method);
  });
}

/**
 * A statement of `node:sqlite` does not say which database it is from. But a BEGIN of ours fails,
 * being inside our transaction, where another database's succeeds; its COMMIT is the next to come.
 */
function unboundRunner(dbs: ReadonlySet<object>) {
  let openElsewhere = 0;
  return (statement: SqliteStatement, name: MethodName, run: () => unknown): unknown => {
    const active = [...dbs].flatMap((db) => {
      const session = sessions.get(db);
      return session?.isActive ? [session] : [];
    });
    const only = active.length === 1 ? active[0] : undefined;
    const control = controlOf(statement);
    const isEnd = control?.verb === "commit" || control?.verb === "rollback";
    if (isEnd && openElsewhere > 0) openElsewhere--;
    else if (isEnd && only?.inAppTransaction) {
      only.control(control, run);
      return emptyResult(name);
    }
    try {
      const result = run();
      if (control?.verb === "begin") openElsewhere++;
      return result;
    } catch (error) {
      if (only && control?.verb === "begin" && /within a transaction/.test(String(error))) {
        refuseTimedOutTest();
        only.control(control, run);
        return emptyResult(name);
      }
      for (const session of active) session.recoverFrom(error);
      throw error;
    }
  };
}
