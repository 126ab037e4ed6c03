import type { SqliteConnection } from "@millrace/utils";
import type { Change } from "../JobStore.js";
import { noRows, type RowCounts } from "../sql/RowCounts.js";

/** A queue's counters, as JSON in its row. This is a stored format. */
export interface Ledger {
  census: RowCounts;
  lastSeq: number;
  lastFinish: number;
  turn: number;
  paused: boolean;
  /** How many changes of each kind there have been, which is how other processes notice them. */
  revisions: Record<Change, number>;
}

export function newLedger(): Ledger {
  return {
    census: noRows(),
    lastSeq: 0,
    lastFinish: 0,
    turn: 2,
    paused: false,
    revisions: { counts: 0, jobs: 0, anything: 0 },
  };
}

/** One queue, for the length of one read or write. */
export interface Scope {
  readonly db: SqliteConnection;
  readonly queue: number;
  /** A write changes this in place, and it is stored when the write ends. */
  readonly ledger: Ledger;
  readonly now: number;
}
