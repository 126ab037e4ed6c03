import { Mutex } from "../base/Mutex.js";
import { runAll } from "../base/runAll.js";
import type { Ending, Level, MaybeAsync, Transactor } from "../base/Transactor.js";
import { transactorFor } from "./transactorFor.js";

/** A level on the stack, and how far it has got. */
export interface OpenLevel {
  readonly level: Level;
  /** Present until an asynchronous start has succeeded. */
  starting?: Promise<void>;
  ending?: Ending;
}

const stacks = new WeakMap<object, TransactionStack>();

/** The transactions that are open on one `db`, outermost first. */
export class TransactionStack {
  readonly transactor: Transactor;
  /** Held by each `transactional` call that is not inside another. */
  mutex = new Mutex();
  readonly #levels: OpenLevel[] = [];

  /** Throws if `db` is nothing that can be rolled back. */
  static of(caller: string, db: unknown): TransactionStack {
    let stack = stacks.get(db as object);
    if (!stack) {
      stack = new TransactionStack(transactorFor(caller, db));
      stacks.set(db as object, stack);
    }
    return stack;
  }

  private constructor(transactor: Transactor) {
    this.transactor = transactor;
  }

  open(): OpenLevel {
    const opened: OpenLevel = { level: this.transactor.begin() };
    this.#levels.push(opened);
    opened.starting = opened.level.started?.then(
      () => {
        opened.starting = undefined;
      },
      (error: unknown) => {
        if (!opened.ending) this.#levels.splice(this.#levels.indexOf(opened), 1);
        opened.ending = "rollback";
        throw error;
      },
    );
    return opened;
  }

  /** Ends a level, and in the same way those still open inside it, as SQL does with savepoints. */
  end(opened: OpenLevel, ending: Ending): MaybeAsync {
    if (opened.ending) {
      if (ending === "rollback" && opened.ending === "rollback") return;
      const how = opened.ending === "commit" ? "committed" : "rolled back";
      throw new Error(`${ending}: this transaction, or one around it, was already ${how}`);
    }
    const ended = this.#levels.splice(this.#levels.indexOf(opened)).reverse();
    for (const each of ended) each.ending = ending;
    return runAll(
      ended.map(({ level, starting }) => () => {
        return starting ? starting.then(() => level[ending]()) : level[ending]();
      }),
    );
  }
}
