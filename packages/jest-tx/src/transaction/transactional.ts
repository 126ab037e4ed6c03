import { AsyncLocalStorage } from "node:async_hooks";
import { aFunction, check, isThenable } from "@millrace/internal";
import { refuseTimedOutTest } from "../base/currentTest.js";
import { Mutex } from "../base/Mutex.js";
import { combineErrors } from "../base/runAll.js";
import { type OpenLevel, TransactionStack } from "./TransactionStack.js";

/** A running callback. Only the async context tells a call inside it from one beside it. */
interface Call {
  readonly outer: Call | undefined;
  readonly stack: TransactionStack;
  readonly opened: OpenLevel;
  /** Held by the calls directly inside this one. */
  readonly mutex: Mutex;
}

const currentCall = /* @__PURE__ */ new AsyncLocalStorage<Call>();

/**
 * Runs `callback` and keeps its changes to `db`. If it throws or rejects, `db` is put back as it
 * was and the same error is rethrown.
 *
 * A call inside another on the same `db` is a savepoint; calls beside each other take turns.
 *
 * @param db In-memory data, a SQLite database, a `pg` Client or Pool, Sequelize, postgres.js,
 * PGlite, or `{ begin, commit, rollback }`.
 */
export async function transactional<T>(callback: () => T, db: object): Promise<Awaited<T>> {
  check("transactional", "callback", callback, aFunction);
  const stack = TransactionStack.of("transactional", db);
  refuseTimedOutTest();
  const mutex = mutexFor(stack);
  const waiting = mutex.lock();
  if (waiting) await waiting;
  try {
    if (waiting && mutex !== mutexFor(stack)) {
      throw new Error("transactional: the test or transaction that made this call has ended");
    }
    const opened = stack.open();
    if (opened.starting) await opened.starting;

    const call: Call = { outer: runningCall(), stack, opened, mutex: new Mutex() };
    const errors: unknown[] = [];
    let value: unknown;
    try {
      value = currentCall.run(call, callback);
      if (isThenable(value)) value = await value;
    } catch (error) {
      errors.push(error);
    }

    // When one arm of a Promise.all fails the others still run, and their writes must be undone too.
    while (call.mutex.isLocked) {
      await call.mutex.lock();
      call.mutex.unlock();
    }

    try {
      const done = stack.end(opened, errors.length > 0 ? "rollback" : "commit");
      if (done) await done;
    } catch (error) {
      errors.push(error);
    }
    if (errors.length > 0) throw combineErrors(errors);
    return value as Awaited<T>;
  } finally {
    mutex.unlock();
  }
}

/** A timer set in a callback keeps the callback's context after the call has ended. */
function runningCall(): Call | undefined {
  let call = currentCall.getStore();
  while (call?.opened.ending) call = call.outer;
  return call;
}

function mutexFor(stack: TransactionStack): Mutex {
  for (let call = runningCall(); call; call = call.outer) {
    if (call.stack === stack && !call.opened.ending) return call.mutex;
  }
  return stack.mutex;
}
