import type { Change } from "../memory/Change.js";
import { refuseTimedOutTest } from "../runner/TestRun.js";
import { Ledger } from "./Ledger.js";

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

/**
 * Opens a transaction on a `pg` Client or Pool, or on an asynchronous `{ begin, commit, rollback }`.
 * Await the result to know that it has begun.
 */
export function beginTransaction(db: AsyncHandle): Promise<AsyncTransaction> & AsyncTransaction;
/** Opens a transaction at once. Inside another on the same `db`, it is a savepoint. */
export function beginTransaction(db: object): Transaction;
export function beginTransaction(db: object): object {
  const ledger = Ledger.of("beginTransaction", db);
  refuseTimedOutTest();
  const scope = ledger.open();
  const changes = (): Change[] => {
    if (scope.level.changes) return scope.level.changes();
    throw new TypeError("changes: only in-memory data can list its changes; query a database");
  };
  if (!scope.starting) {
    return {
      commit: () => ledger.end(scope, "commit"),
      rollback: () => ledger.end(scope, "rollback"),
      changes,
    };
  }
  const transaction = {
    commit: async () => ledger.end(scope, "commit"),
    rollback: async () => ledger.end(scope, "rollback"),
    changes,
  };
  // The promise has the methods too, so code written for in-memory data finds them.
  return Object.assign(
    scope.starting.then(() => transaction),
    transaction,
  );
}
