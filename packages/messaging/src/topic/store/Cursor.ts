import type { MaybePromise } from "../../base/MaybePromise.js";
import type { Bounds, StoredMessage } from "./StoredMessage.js";

/** The oldest message that the topic holds, the next one to be published, or a seq. */
export type Position = "earliest" | "latest" | number;

export interface Claimed {
  readonly message: StoredMessage;
  /** This delivery included. */
  readonly attempts: number;
}

export interface Claim {
  readonly claimed: readonly Claimed[];
  /** How many messages this claim found to have been dropped before they were dealt with. */
  readonly missed: number;
}

export interface CursorCounts {
  /** The first seq that has never been delivered. */
  readonly position: number;
  /** The sum over all claims. */
  readonly missed: number;
  readonly leased: number;
  /** Delivered before, and to be delivered again. */
  readonly returned: number;
  /** Until a lease ends or a returned message is due; 0 if one is due now, Infinity if none will be. */
  readonly dueInMs: number;
  /** Until a lease ends or a returned message becomes due, not counting what is due already. */
  readonly changesInMs: number;
}

export const NO_COUNTS: CursorCounts = {
  position: Infinity,
  missed: 0,
  leased: 0,
  returned: 0,
  dueInMs: Infinity,
  changesInMs: Infinity,
};

/**
 * How far one subscription name has got. Each message before its position is settled, or has a
 * delivery record with a time at which it is due again:
 *
 *   unread ──claim──► leased ──ack──► settled
 *                      │  ▲
 *   postpone, handBack │  │ claim, once due
 *   or the lease's end ▼  │
 *                    returned ──ack──► settled
 */
export interface Cursor {
  /** Creates it, unless it exists. Comes before every other call. */
  open(initial: Position): MaybePromise<void>;
  /** Leases due messages, then unread ones. */
  claim(holder: string, limit: number, leaseMs: number): MaybePromise<Claim>;
  /** Says whether it was unsettled. Work that is done stays done, so the holder does not matter. */
  ack(seq: number): MaybePromise<boolean>;
  /** 0 unless `holder` was the last to be given the message, and has not returned it. */
  attemptsOf(holder: string, seq: number): MaybePromise<number>;
  postpone(holder: string, seq: number, ms: number): MaybePromise<boolean>;
  /** Returns one message, or all that `holder` has, with the attempt unspent. */
  handBack(holder: string, seq?: number): MaybePromise<void>;
  /** Forgets every delivery. */
  seek(position: Position): MaybePromise<void>;
  remove(): MaybePromise<void>;
  refresh(): MaybePromise<CursorCounts>;
  /** Exact where the store is synchronous; elsewhere, the last that it heard. */
  counts(): CursorCounts;
}

export function seqAt(position: Position, { first, last }: Bounds): number {
  if (position === "earliest") return first;
  return position === "latest" ? last + 1 : Math.max(position, 1);
}

/** What the SQL stores read. Leases may be many, so they are counted by what is left over. */
export interface CountsRow {
  readonly position: number;
  readonly missed: number;
  readonly unsettled: number;
  readonly due: number;
  readonly postponed: number;
  readonly wait: number | null;
}

export function countsOf(counts: CountsRow): CursorCounts {
  const { position, missed, unsettled, due, postponed, wait } = counts;
  const returned = due + postponed;
  const changesInMs = wait ?? Infinity;
  const dueInMs = due > 0 ? 0 : changesInMs;
  return { position, missed, leased: unsettled - returned, returned, dueInMs, changesInMs };
}
