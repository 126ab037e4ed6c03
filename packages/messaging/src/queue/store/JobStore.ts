import type { MaybePromise } from "../../base/MaybePromise.js";
import type { Payload } from "../../base/Payloads.js";
import type { JobPosition, JobRange } from "./JobRange.js";
import type { COMPLETED, FAILED, JobState, JobStatus, RETRYING, WAITING } from "./JobState.js";
import type { RateLimit } from "./RateWindow.js";

/**
 * Where one queue's jobs are kept. A store knows order, leases and limits, and nothing of retries,
 * timeouts or events. Each method is atomic, and its times come from the store's own clock.
 */
export interface JobStore {
  /** Whether the methods answer with promises. */
  readonly isAsync: boolean;
  /** Whether a write now would fall into the application's open transaction, and must wait. */
  readonly inUserTransaction: boolean;
  /** Whether its database has been closed for good. */
  readonly isClosed?: boolean;

  /** Makes the store usable. The other methods do this by themselves when they need to. */
  open(): MaybePromise<void>;

  /** Gives each job's seq, or the seq of the unfinished job that has its dedupe key. */
  add(jobs: readonly NewJob[], client?: unknown): MaybePromise<number[]>;
  /** Moves due jobs to waiting, then leases those whose turn it is. */
  claim(request: ClaimRequest): MaybePromise<Claim>;
  /** Says of each outcome whether its token was current. Sending one again changes nothing. */
  settle(outcomes: readonly Outcome[], keep: Keep): MaybePromise<boolean[]>;
  /** Both in one commit, on a store where commits are what costs. */
  settleAndClaim?(
    outcomes: readonly Outcome[],
    keep: Keep,
    request: ClaimRequest,
  ): [boolean[], Claim];
  /** Extends leases, and says of each whether it is still held. */
  renew(leases: readonly Renewal[], leaseMs: number): MaybePromise<boolean[]>;
  /** Takes over jobs whose leases have ended, so that the caller can settle them. */
  reap(terms: LeaseTerms): MaybePromise<LeasedJob[]>;

  remove(seq: number): MaybePromise<boolean>;
  /** Makes a failed job wait again, with its attempts and stalls at zero. */
  retry(seq: number): MaybePromise<boolean>;
  setPaused(paused: boolean): MaybePromise<void>;

  /** Those of the jobs that exist, in any order. */
  get(seqs: readonly number[]): MaybePromise<StoredJob[]>;
  /** Those of the seqs whose jobs exist and have not finished, in any order. */
  unfinished(seqs: readonly number[]): MaybePromise<number[]>;
  list(page: Page): MaybePromise<StoredJob[]>;
  /** Only where the jobs are, in the order asked for. On a database the cost is the limit's alone. */
  browse(range: JobRange): MaybePromise<JobPosition[]>;
  summary(): MaybePromise<Summary>;
  /** The tally without waiting. An asynchronous store gives what its last answers told it. */
  counts(): StateCounts;

  /** Stores a schedule. One that exists with the same timing keeps its `nextAt`. */
  putSchedule(schedule: NewSchedule, firstTick: (now: number) => number): MaybePromise<void>;
  deleteSchedule(id: string): MaybePromise<boolean>;
  readSchedules(which: "all" | "due"): MaybePromise<Schedules>;
  /** Adds the job of the tick at `dueAt`, unless another caller has. Says whether it did. */
  fireSchedule(id: string, dueAt: number, nextAt: number): MaybePromise<boolean>;

  /** Resolves when the writes that the application has begun have ended. */
  flush?(): Promise<unknown>;
  /** Tells of what other processes may have changed. Only stores that they can share have it. */
  watch?(onChange: (change: Change) => void, onError: (error: unknown) => void): () => void;
}

/**
 * What has changed, each kind including those before it: counts and outcomes; which jobs can be
 * claimed; or anything at all, such as a removal, a pause or a schedule.
 */
export type Change = "counts" | "jobs" | "anything";

export interface NewJob {
  readonly data: Payload;
  readonly priority: number;
  /** The job is due at the later of `runAt` and `delay` from now. Both are 0 for "at once". */
  readonly runAt: number;
  readonly delay: number;
  readonly group: string | undefined;
  readonly dedupeKey: string | undefined;
  /** The key and headers of a job that was published on the queue's topic. */
  readonly envelope: Payload;
}

export interface LeasedJob {
  readonly seq: number;
  readonly data: Payload;
  /** How often it has been started, this lease included. */
  readonly attempts: number;
  /** How many of those attempts ended with a lost lease. */
  readonly stalls: number;
  readonly group: string | undefined;
  readonly dedupeKey: string | undefined;
}

export interface StoredJob extends LeasedJob {
  readonly state: JobState;
  /** See `JobState` for what this is in each state. */
  readonly rank: number;
  readonly priority: number;
  readonly addedAt: number;
  readonly envelope: Payload;
  readonly progress: number;
  readonly result: Payload;
  readonly error: Payload;
  readonly duration: number | undefined;
}

export interface LeaseTerms {
  /** The most jobs to lease. */
  readonly limit: number;
  /** Marks these leases. It is never used for another call. */
  readonly token: number;
  readonly leaseMs: number;
}

export interface Limits {
  readonly rateLimit?: RateLimit | undefined;
  /** With 1, a group's retrying job also counts, so that the group stays in order. */
  readonly groupConcurrency?: number | undefined;
  readonly groupRateLimit?: RateLimit | undefined;
}

export interface ClaimRequest extends LeaseTerms {
  readonly limits: Limits;
}

export interface Claim {
  /** In the order in which to start them. */
  readonly jobs: readonly LeasedJob[];
  /** When time alone may free another job; Infinity if it will not. */
  readonly wakeInMs: number;
}

export interface Renewal {
  readonly seq: number;
  readonly token: number;
  readonly progress: number;
}

export interface Outcome extends Renewal {
  readonly state: typeof WAITING | typeof RETRYING | typeof COMPLETED | typeof FAILED;
  /** The job's group, which saves the store a look-up. */
  readonly group: string | undefined;
  /** How long a RETRYING job waits. */
  readonly delay: number;
  readonly attempts: number;
  readonly stalls: number;
  readonly result: Payload;
  readonly error: Payload;
  readonly duration: number | undefined;
}

/** How many finished jobs stay. Those that finished first go first. */
export interface Keep {
  readonly completed: number;
  readonly failed: number;
}

export interface Page {
  readonly status: JobStatus | undefined;
  readonly after: number;
  readonly limit: number;
}

/** Jobs by state. `completed` and `failed` include the jobs that `Keep` has dropped. */
export interface StateCounts {
  readonly waiting: number;
  readonly scheduled: number;
  readonly retrying: number;
  readonly active: number;
  readonly completed: number;
  readonly failed: number;
  readonly paused: boolean;
}

export interface Summary extends StateCounts {
  /** Whether a SCHEDULED job is due, and only waits for a claim to notice. */
  readonly overdue: boolean;
  /** The seq and progress of each active job whose stored progress is above 0. */
  readonly progress: readonly (readonly [number, number])[];
}

export interface NewSchedule {
  readonly id: string;
  /** The timing as JSON, which the store only compares. */
  readonly timing: string;
  readonly data: Payload;
}

export interface StoredSchedule extends NewSchedule {
  readonly nextAt: number;
}

export interface Schedules {
  readonly now: number;
  /** Soonest first. */
  readonly schedules: readonly StoredSchedule[];
  /** The earliest tick of any schedule, due or not; Infinity if there is none. */
  readonly nextAt: number;
}
