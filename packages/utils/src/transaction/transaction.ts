import { batch, type Store } from "@millrace/core";
import {
  aBoolean,
  aFunction,
  anArray,
  check,
  checkOptions,
  invalid,
  isThenable,
  type Restore,
  takeSnapshot,
} from "@millrace/internal";

export interface TransactionOptions {
  /** Return `undefined` in place of rethrowing. Default: false. The error is then lost. */
  silent?: boolean;
}

/** A writable store, a producer, or a `reactiveLog`. */
export type Transactable = Store<unknown> | { readonly events: Store<unknown> };

/** What the transactions on the call stack share. Each undoes the restores from its own start on. */
let open: { readonly restores: Restore[]; readonly atEnd: (() => void)[] } | undefined;

/** Has `fn` called when the outermost transaction ends, either way. False if none is open. */
export function afterTransaction(fn: () => void): boolean {
  open?.atEnd.push(fn);
  return open !== undefined;
}

/**
 * Runs synchronous `fn` in a batch and returns its value. If it throws, each of `stores` gets back
 * the very value that it held, and watchers hear nothing. So do the stores of inner transactions.
 */
export function transaction<T>(
  stores: readonly Transactable[],
  fn: () => T,
  options?: { silent?: false },
): T;
export function transaction<T>(
  stores: readonly Transactable[],
  fn: () => T,
  options: TransactionOptions,
): T | undefined;
export function transaction<T>(
  stores: readonly Transactable[],
  fn: () => T,
  options?: TransactionOptions,
): T | undefined {
  check("transaction", "stores", stores, anArray);
  check("transaction", "fn", fn, aFunction);
  checkOptions("transaction", options, { silent: aBoolean });
  return batch(() => {
    const snapshots = stores.map(snapshotOf);
    const outer = open;
    const shared = outer ?? { restores: [], atEnd: [] };
    const start = shared.restores.length;
    for (const restore of snapshots) shared.restores.push(restore);
    open = shared;
    let silent = options?.silent;
    try {
      const result = fn();
      if (!isThenable(result)) return result;
      silent = false;
      throw asyncRefusal(result);
    } catch (error) {
      rollBack(shared.restores.splice(start), error);
      if (silent) return undefined;
      throw error;
    } finally {
      open = outer;
      if (!outer) finish(shared.atEnd);
    }
  });
}

function snapshotOf(store: Transactable, index: number): Restore {
  const restore = Object(store) === store ? takeSnapshot(store) : undefined;
  if (restore) return restore;
  throw invalid("transaction", `stores[${index}]`, store, "a writable store");
}

function asyncRefusal(result: PromiseLike<unknown>): TypeError {
  // The refusal is the report; the abandoned promise must not also end the process.
  result.then(undefined, () => {});
  return new TypeError(
    "transaction: fn returned a promise, but it must be synchronous: writes after an await could " +
      "not be batched or rolled back. Await first, then write in a transaction",
  );
}

function rollBack(restores: Restore[], cause: unknown): void {
  const failures = callEach(restores.reverse());
  if (failures.length === 0) return;
  throw new AggregateError(failures, "transaction: a store could not be rolled back", { cause });
}

function finish(atEnd: readonly (() => void)[]): void {
  const failures = callEach(atEnd);
  if (failures.length > 1) throw new AggregateError(failures, "transaction: several saves failed");
  if (failures.length === 1) throw failures[0];
}

/** Gives what the calls threw: one store's failure must not leave the others half done. */
function callEach(calls: readonly (() => void)[]): unknown[] {
  const failures: unknown[] = [];
  for (const call of calls) {
    try {
      call();
    } catch (failure) {
      failures.push(failure);
    }
  }
  return failures;
}
