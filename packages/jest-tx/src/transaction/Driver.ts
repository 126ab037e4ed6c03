import type { Change } from "../memory/Change.js";

/** Nothing if the work is done already, or a promise of its end. */
export type Done = Promise<void> | undefined;

/** One open transaction, or one savepoint inside it. Levels end in the reverse order of their start. */
export interface Level {
  /** Settles when a level that starts asynchronously has started. */
  readonly started?: Promise<void>;
  /** A level whose commit fails has rolled back. */
  commit(): Done;
  rollback(): Done;
  changes?(): Change[];
}

/** Opens transactions on one `db`. */
export interface Driver {
  begin(): Level;
  /** Keeps the handle's calls passing through the driver, also between transactions, until undone. */
  watch?(): () => void;
}
