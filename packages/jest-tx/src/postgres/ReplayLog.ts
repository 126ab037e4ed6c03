import type { BatchingConnection } from "./BatchingConnection.js";

/** A real savepoint. */
export interface Savepoint {
  readonly name: string;
  /** False once nothing will roll back to it. */
  isNeeded: boolean;
}

/** A statement that ran while someone else's transaction was open. */
interface Replay {
  readonly owner: object;
  run(): Promise<void>;
}

const isSavepoint = (entry: Savepoint | Replay): entry is Savepoint => "name" in entry;

let savepointsMade = 0;

/**
 * Savepoints form a stack, but transactions that overlap do not:
 *
 *     A: BEGIN, INSERT a      B: BEGIN, INSERT b, COMMIT      A: ROLLBACK
 *
 * Going back to A's savepoint undoes b too. So the log keeps, in order, the savepoints and
 * whatever ran inside another's transaction, and does again what a rollback took with it.
 */
export class ReplayLog {
  readonly #connection: BatchingConnection;
  #entries: (Savepoint | Replay)[] = [];
  /** Why some replays did not give what the first run gave. */
  readonly failures: unknown[] = [];

  constructor(connection: BatchingConnection) {
    this.#connection = connection;
  }

  addSavepoint(): Savepoint {
    const savepoint = { name: `millrace_${++savepointsMade}`, isNeeded: true };
    this.#set(savepoint);
    return savepoint;
  }

  record(owner: object, run: Replay["run"]): void {
    this.#entries.push({ owner, run });
  }

  /** For when no transaction is open, and so nothing can be undone by mistake. */
  forgetReplays(): void {
    this.#entries = this.#entries.filter(isSavepoint);
  }

  /** Releasing a savepoint releases those after it, so each waits until it is the last. */
  release(savepoints: readonly Savepoint[]): void {
    for (const savepoint of savepoints) savepoint.isNeeded = false;
    for (let index = this.#entries.length - 1; index >= 0; index--) {
      const entry = this.#entries[index] as Savepoint | Replay;
      if (!isSavepoint(entry)) continue;
      if (entry.isNeeded) return;
      this.#connection.defer(`RELEASE ${entry.name}`);
      this.#entries.splice(index, 1);
    }
  }

  /** Undoes everyone's work since `savepoint`. */
  undoAll(savepoint: Savepoint): void {
    for (const entry of this.#rewind(savepoint)) if (isSavepoint(entry)) entry.isNeeded = false;
  }

  /** Undoes the work of `owner` since `savepoint`, and keeps that of the others. */
  async undo(savepoint: Savepoint, owner: object): Promise<void> {
    for (const entry of this.#rewind(savepoint)) {
      if (isSavepoint(entry)) {
        if (entry.isNeeded) this.#set(entry);
      } else if (entry.owner !== owner) {
        await this.#connection.attempt(entry.run).then(
          () => this.#entries.push(entry),
          (error: unknown) => this.failures.push(error),
        );
      }
    }
  }

  #set(savepoint: Savepoint): void {
    this.#connection.defer(`SAVEPOINT ${savepoint.name}`);
    this.#entries.push(savepoint);
  }

  #rewind(savepoint: Savepoint): (Savepoint | Replay)[] {
    this.#connection.defer(`ROLLBACK TO ${savepoint.name}`);
    return this.#entries.splice(this.#entries.lastIndexOf(savepoint) + 1);
  }
}
