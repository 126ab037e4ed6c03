/** One difference in in-memory data. */
export interface Change {
  op: "INSERT" | "UPDATE" | "DELETE";
  /** The way from `db`: property names, array indexes, Map keys, Set members and log seqs. */
  path: unknown[];
  /** A copy of the old value; `undefined` for an INSERT. */
  before: unknown;
  /** A copy of the new value; `undefined` for a DELETE. */
  after: unknown;
}

/** Nothing if the work is done already, or a promise of its end. */
export type MaybeAsync = Promise<void> | undefined;

export type Ending = "commit" | "rollback";

/**
 * One open transaction, or one savepoint inside it. Levels end in the reverse order of their start.
 */
export interface Level {
  /** Settles when a level that starts asynchronously has started. */
  readonly started?: Promise<void>;
  /** A level whose commit fails has rolled back. */
  commit(): MaybeAsync;
  rollback(): MaybeAsync;
  changes?(): Change[];
}

/** Opens transactions on one `db`. Each kind of `db` has its own transactor. */
export interface Transactor {
  begin(): Level;
  /**
   * Keeps the handle's calls passing through the transactor, also between transactions, until
   * undone.
   */
  intercept?(): () => void;
}
