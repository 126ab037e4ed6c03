import { driverFor } from "../handles/driverFor.js";
import type { Done, Driver, Level } from "./Driver.js";
import { runAll } from "./steps.js";
import { Turns } from "./Turns.js";

export type Ending = "commit" | "rollback";

/** A level as the ledger knows it. */
export interface Scope {
  readonly level: Level;
  /** Present until an asynchronous start has succeeded. */
  starting?: Promise<void>;
  ending?: Ending;
}

const ledgers = new WeakMap<object, Ledger>();

/** The transactions that are open on one `db`, outermost first. */
export class Ledger {
  readonly driver: Driver;
  /** Taken by each `transactional` call that is not inside another. */
  turns = new Turns();
  readonly #scopes: Scope[] = [];

  /** Throws if `db` is nothing that can be rolled back. */
  static of(caller: string, db: unknown): Ledger {
    let ledger = ledgers.get(db as object);
    if (!ledger) {
      ledger = new Ledger(driverFor(caller, db));
      ledgers.set(db as object, ledger);
    }
    return ledger;
  }

  private constructor(driver: Driver) {
    this.driver = driver;
  }

  open(): Scope {
    const scope: Scope = { level: this.driver.begin() };
    this.#scopes.push(scope);
    scope.starting = scope.level.started?.then(
      () => {
        scope.starting = undefined;
      },
      (error: unknown) => {
        if (!scope.ending) this.#scopes.splice(this.#scopes.indexOf(scope), 1);
        scope.ending = "rollback";
        throw error;
      },
    );
    return scope;
  }

  /** Ends a scope, and in the same way those still open inside it, as SQL does with savepoints. */
  end(scope: Scope, ending: Ending): Done {
    if (scope.ending) {
      if (ending === "rollback" && scope.ending === "rollback") return;
      const how = scope.ending === "commit" ? "committed" : "rolled back";
      throw new Error(`${ending}: this transaction, or one around it, was already ${how}`);
    }
    const ended = this.#scopes.splice(this.#scopes.indexOf(scope)).reverse();
    for (const each of ended) each.ending = ending;
    return runAll(
      ended.map(({ level, starting }) => () => {
        return starting ? starting.then(() => level[ending]()) : level[ending]();
      }),
    );
  }
}
