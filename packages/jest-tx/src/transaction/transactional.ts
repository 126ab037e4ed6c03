import { AsyncLocalStorage } from "node:async_hooks";
import { aFunction, check, isThenable } from "@millrace/internal";
import { refuseTimedOutTest } from "../runner/TestRun.js";
import { Ledger, type Scope } from "./Ledger.js";
import { combine } from "./steps.js";
import { Turns } from "./Turns.js";

/** A running callback. Only the async context tells a call inside it from one beside it. */
interface Call {
  readonly outer: Call | undefined;
  readonly ledger: Ledger;
  readonly scope: Scope;
  /** Taken by the calls directly inside this one. */
  readonly turns: Turns;
}

const currentCall = /* @__PURE__ */ new AsyncLocalStorage<Call>();

/**
 * Runs `callback` and keeps its changes to `db`. If it throws or rejects, `db` is put back as it
 * was and the same error is rethrown.
 *
 * A call inside another on the same `db` is a savepoint; calls beside each other take turns.
 *
 * @param db In-memory data, a SQLite database, a `pg` Client or Pool, or `{ begin, commit, rollback }`.
 */
export async function transactional<T>(callback: () => T, db: object): Promise<Awaited<T>> {
  check("transactional", "callback", callback, aFunction);
  const ledger = Ledger.of("transactional", db);
  refuseTimedOutTest();
  const turns = turnsFor(ledger);
  const turn = turns.take();
  if (turn) await turn;
  try {
    if (turn && turns !== turnsFor(ledger)) {
      throw new Error("transactional: the test or transaction that made this call has ended");
    }
    const scope = ledger.open();
    if (scope.starting) await scope.starting;

    const call: Call = { outer: runningCall(), ledger, scope, turns: new Turns() };
    const errors: unknown[] = [];
    let value: unknown;
    try {
      value = currentCall.run(call, callback);
      if (isThenable(value)) value = await value;
    } catch (error) {
      errors.push(error);
    }

    // When one arm of a Promise.all fails the others still run, and their writes must be undone too.
    while (call.turns.busy) {
      await call.turns.take();
      call.turns.pass();
    }

    try {
      const done = ledger.end(scope, errors.length > 0 ? "rollback" : "commit");
      if (done) await done;
    } catch (error) {
      errors.push(error);
    }
    if (errors.length > 0) throw combine(errors);
    return value as Awaited<T>;
  } finally {
    turns.pass();
  }
}

/** A timer set in a callback keeps the callback's context after the call has ended. */
function runningCall(): Call | undefined {
  let call = currentCall.getStore();
  while (call?.scope.ending) call = call.outer;
  return call;
}

function turnsFor(ledger: Ledger): Turns {
  for (let call = runningCall(); call; call = call.outer) {
    if (call.ledger === ledger && !call.scope.ending) return call.turns;
  }
  return ledger.turns;
}
