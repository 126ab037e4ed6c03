import type { MaybePromise } from "../../base/MaybePromise.js";
import type { Bounds, StoredMessage } from "./StoredMessage.js";

/** The oldest message that the topic holds, the next one to be published, or a seq. */
export type Position = "earliest" | "latest" | number;

export interface ClaimRequest {
  readonly holder: string;
  readonly limit: number;
  readonly leaseMs: number;
  /** Above 0, it takes only messages that have been delivered at least this many times. */
  readonly minAttempts: number;
}

/** One delivery of a message to one holder. */
export interface MessageLease {
  readonly seq: number;
  readonly holder: string;
  readonly attempts: number;
}

export interface RenewalSettings {
  readonly leaseMs: number;
  readonly everyMs: number;
  readonly maxBlockMs: number;
  onError(error: Error): void;
}

export interface Renewal {
  /** Sets the holders whose leases are to be renewed. Undefined pauses it. */
  update(holders: readonly string[] | undefined): void;
  isWorking(): boolean;
  stop(): void;
}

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
 *
 * A cursor also keeps the time of its last change. If the clock is found to be earlier than that, it has
 * been set back, and the times of all deliveries are moved back with it.
 */
export interface Cursor {
  /** Creates it, unless it exists. Comes before every other call. */
  open(initial: Position): MaybePromise<void>;
  /** Leases due messages, then unread ones. */
  claim(request: ClaimRequest): MaybePromise<Claim>;
  /** Says whether it was unsettled. Work that is done stays done, so the holder does not matter. */
  ack(seq: number): MaybePromise<boolean>;
  /** 0 unless `holder` was the last to be given the message, and has not returned it. */
  attemptsOf(holder: string, seq: number): MaybePromise<number>;
  postpone(holder: string, seq: number, ms: number): MaybePromise<boolean>;
  /** Returns one message, or all that `holder` has, with the attempt unspent. */
  handBack(holder: string, seq?: number): MaybePromise<void>;
  /** Makes a lease end `ms` from now, and says whether `holder` had it. */
  extend(holder: string, seq: number, ms: number): MaybePromise<boolean>;
  /** Ends leases, with the attempt spent. Nothing renews or extends them after this. */
  expire(leases: readonly MessageLease[]): MaybePromise<void>;
  /** Makes each lease of these holders last at least `ms` more, even one whose time has passed. */
  renew(holders: readonly string[], ms: number): MaybePromise<void>;
  /** Does the same at an interval from a helper thread, where there is one. Comes after a claim. */
  startRenewal?(settings: RenewalSettings): Renewal | undefined;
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

/** A clock that has gone back by less than this is left to catch up. */
export const CLOCK_TOLERANCE_MS = 1000;

export const FIRST_COUNT_LIMIT = 16;
export const COUNT_LIMIT_GROWTH = 8;

/**
 * What the SQL stores read. Either the leased or the returned deliveries may be very many, so each
 * count stops at a limit. That grows until one kind has been counted in full, and the other is the rest.
 */
export interface CountsRow {
  readonly position: number;
  readonly missed: number;
  readonly unsettled: number;
  readonly limit: number;
  readonly leased: number;
  readonly due: number;
  readonly postponed: number;
  readonly wait: number | null;
}

export function countsOf(row: CountsRow): CursorCounts {
  const { position, missed, unsettled, due, postponed, wait } = row;
  const leased = row.leased < row.limit ? row.leased : unsettled - due - postponed;
  const changesInMs = wait ?? Infinity;
  const dueInMs = due > 0 ? 0 : changesInMs;
  return { position, missed, leased, returned: unsettled - leased, dueInMs, changesInMs };
}
