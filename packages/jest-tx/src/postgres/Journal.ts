import type { Wire } from "./Wire.js";

/** A real savepoint. */
export interface Mark {
  readonly savepoint: string;
  /** False once nothing will roll back to it. */
  isNeeded: boolean;
}

/** A statement that ran while someone else's transaction was open. */
interface Replay {
  readonly owner: object;
  run(): Promise<void>;
}

const isMark = (entry: Mark | Replay): entry is Mark => "savepoint" in entry;

let marksMade = 0;

/**
 * Savepoints form a stack, but transactions that overlap do not:
 *
 *     A: BEGIN, INSERT a      B: BEGIN, INSERT b, COMMIT      A: ROLLBACK
 *
 * Going back to A's savepoint undoes b too. So the journal keeps, in order, the savepoints and
 * whatever ran inside another's transaction, and does again what a rollback took with it.
 */
export class Journal {
  readonly #wire: Wire;
  #entries: (Mark | Replay)[] = [];
  /** Why some replays did not give what the first run gave. */
  readonly failures: unknown[] = [];

  constructor(wire: Wire) {
    this.#wire = wire;
  }

  mark(): Mark {
    const mark = { savepoint: `millrace_${++marksMade}`, isNeeded: true };
    this.#set(mark);
    return mark;
  }

  record(owner: object, run: Replay["run"]): void {
    this.#entries.push({ owner, run });
  }

  /** For when no transaction is open, and so nothing can be undone by mistake. */
  forgetReplays(): void {
    this.#entries = this.#entries.filter(isMark);
  }

  /** Releasing a savepoint releases those after it, so each waits until it is the last. */
  release(marks: readonly Mark[]): void {
    for (const mark of marks) mark.isNeeded = false;
    for (let index = this.#entries.length - 1; index >= 0; index--) {
      const entry = this.#entries[index] as Mark | Replay;
      if (!isMark(entry)) continue;
      if (entry.isNeeded) return;
      this.#wire.defer(`RELEASE ${entry.savepoint}`);
      this.#entries.splice(index, 1);
    }
  }

  /** Undoes everyone's work since `mark`. */
  undoAll(mark: Mark): void {
    for (const entry of this.#rewind(mark)) if (isMark(entry)) entry.isNeeded = false;
  }

  /** Undoes the work of `owner` since `mark`, and keeps that of the others. */
  async undo(mark: Mark, owner: object): Promise<void> {
    for (const entry of this.#rewind(mark)) {
      if (isMark(entry)) {
        if (entry.isNeeded) this.#set(entry);
      } else if (entry.owner !== owner) {
        await this.#wire.attempt(entry.run).then(
          () => this.#entries.push(entry),
          (error: unknown) => this.failures.push(error),
        );
      }
    }
  }

  #set(mark: Mark): void {
    this.#wire.defer(`SAVEPOINT ${mark.savepoint}`);
    this.#entries.push(mark);
  }

  #rewind(mark: Mark): (Mark | Replay)[] {
    this.#wire.defer(`ROLLBACK TO ${mark.savepoint}`);
    return this.#entries.splice(this.#entries.lastIndexOf(mark) + 1);
  }
}
