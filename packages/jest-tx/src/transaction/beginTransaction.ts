import { refuseTimedOutTest } from "../base/currentTest.js";
import type { Change } from "../base/Transactor.js";
import { TransactionStack } from "./TransactionStack.js";

/** An open transaction on in-memory data, SQLite, or a synchronous `{ begin, commit, rollback }`. */
export interface Transaction {
  /** Keeps the changes. Throws if the transaction has ended. */
  commit(): void;
  /** Undoes the changes. Throws after a commit; does nothing after a rollback. */
  rollback(): void;
  /** How in-memory data differs now from the start of the transaction. Throws on a database. */
  changes(): Change[];
}

/** An open transaction on PostgreSQL, or on an asynchronous `{ begin, commit, rollback }`. */
export interface AsyncTransaction {
  commit(): Promise<void>;
  rollback(): Promise<void>;
}

type AsyncHandle =
  | { query: (...args: never[]) => unknown; connect: (...args: never[]) => unknown }
  | { begin(): PromiseLike<unknown>; commit(): unknown; rollback(): unknown };

type DataLayer =
  | { getDialect(): string; connectionManager: object }
  | { unsafe: (...args: never[]) => unknown; reserve(): unknown }
  | { execProtocol: (...args: never[]) => unknown };

/**
 * Opens a transaction on a `pg` Client or Pool, or on an asynchronous `{ begin, commit, rollback }`.
 * Await the result to know that it has begun.
 */
export function beginTransaction(db: AsyncHandle): Promise<AsyncTransaction> & AsyncTransaction;
/** Opens a transaction on Sequelize, postgres.js or PGlite. Await the result. */
export function beginTransaction(db: DataLayer): Promise<AsyncTransaction> & AsyncTransaction;
/** Opens a transaction at once. Inside another on the same `db`, it is a savepoint. */
export function beginTransaction(db: object): Transaction;
export function beginTransaction(db: object): object {
  const stack = TransactionStack.of("beginTransaction", db);
  refuseTimedOutTest();
  const opened = stack.open();
  const changes = (): Change[] => {
    if (opened.level.changes) return opened.level.changes();
    throw new TypeError("changes: only in-memory data can list its changes; query a database");
  };
  if (!opened.starting) {
    return {
      commit: () => stack.end(opened, "commit"),
      rollback: () => stack.end(opened, "rollback"),
      changes,
    };
  }
  const transaction = {
    commit: async () => stack.end(opened, "commit"),
    rollback: async () => stack.end(opened, "rollback"),
    changes,
  };
  // The promise has the methods too, so code written for in-memory data finds them.
  return Object.assign(
    opened.starting.then(() => transaction),
    transaction,
  );
}
