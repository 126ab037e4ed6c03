import type { MaybePromise } from "../../base/MaybePromise.js";
import type { MinuteCounts, StateCounts } from "./counts.js";
import type { JobPosition, JobRange } from "./JobRange.js";
import type { JobStatus } from "./JobState.js";
import type {
  DeadLetter,
  Ending,
  JobEdit,
  JobProgress,
  LeasedJob,
  LeaseUpdate,
  Limits,
  LiveWorker,
  NewJob,
  NewSchedule,
  Outcome,
  RateLimit,
  StoredJob,
  StoredSchedule,
  WorkerRecord,
} from "./records.js";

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
  readonly isClosed: boolean;
  /** Only where other processes can share the store. Elsewhere a lease ends with its worker. */
  readonly database: SharedDatabase | undefined;

  /** Makes the store usable. The other methods do this by themselves when they need to. */
  open(): MaybePromise<void>;
  /** Resolves when the writes that the application has begun have ended. */
  flush?(): Promise<unknown>;

  // For producers.

  /** Gives each job's seq, or that of its twin by id or dedupe key. */
  add(jobs: readonly NewJob[], client?: unknown): MaybePromise<number[]>;
  /** Keeps the endings of awaited jobs for one waiter, whatever becomes of the jobs. */
  collect(request: CollectRequest): MaybePromise<Collected>;

  // For workers.

  saveWorker(worker: WorkerRecord): MaybePromise<void>;
  deleteWorker(key: number): MaybePromise<void>;
  /** Stores outcomes, then moves due jobs to waiting and leases those whose turn it is. */
  settleAndClaim(
    outcomes: readonly Outcome[],
    keep: Keep,
    request: ClaimRequest | undefined,
  ): MaybePromise<Settlement>;
  /** Says of each whether it was stored. If not, its lease may have been lost. */
  updateLeases(updates: readonly LeaseUpdate[]): MaybePromise<boolean[]>;
  /** Takes over dead workers' jobs, and those that the caller holds unawares, to settle them. */
  reap(request: ReapRequest): MaybePromise<ReapedJob[]>;
  /** Gives some of the worker's own letters, after taking over those of dead workers. */
  takeLetters(workerKey: number): MaybePromise<DeadLetter[]>;
  deleteLetters(letters: readonly DeadLetter[]): MaybePromise<void>;
  /** Drops some jobs that finished over `maxAge` ago, and says how soon to call again. */
  expire(maxAge: number): MaybePromise<number>;

  // For operators. Those that take seqs give the ones that they changed.

  remove(seqs: readonly number[], status?: JobStatus): MaybePromise<number[]>;
  /** Makes failed jobs wait again, with their attempts and stalls at zero. */
  retry(seqs: readonly number[]): MaybePromise<number[]>;
  /** Makes scheduled jobs due now. */
  promote(seqs: readonly number[]): MaybePromise<number[]>;
  /** Changes a job that is neither active nor completed. */
  update(seq: number, edit: JobEdit): MaybePromise<boolean>;
  /** Lengthens the pause to `until`, or ends it with 0. */
  setPause(until: number): MaybePromise<void>;
  /** Replaces the limits that `changes` has keys for. */
  setLimits(changes: Limits, group: string | undefined): MaybePromise<void>;

  // For readers.

  /** Those of the jobs that exist, in any order. */
  get(seqs: readonly number[]): MaybePromise<StoredJob[]>;
  getProgress(seqs: readonly number[]): MaybePromise<JobProgress[]>;
  seqOf(id: string): MaybePromise<number | undefined>;
  /** Where a look-up takes time: calls `write` with the job's seq, and later writes wait for that. */
  writeById?<T>(id: string, write: (seq: number | undefined) => MaybePromise<T>): Promise<T>;
  scan(request: ScanRequest): MaybePromise<Scan>;
  /** Only where the jobs are, in the order asked for. On a database the cost is the limit's alone. */
  browse(range: JobRange): MaybePromise<JobPosition[]>;
  summary(): MaybePromise<Summary>;
  /** An asynchronous store gives what its last answers told it. */
  counts(): StateCounts;
  /** Oldest first, and only those in which something happened. */
  minutes(since: number): MaybePromise<MinuteCounts[]>;
  /** For how long the job that has waited longest has been due. */
  oldestWaitingMs(): MaybePromise<number | undefined>;
  workers(): MaybePromise<LiveWorker[]>;
  /** The queue's, then each group's. */
  limits(): MaybePromise<[Limits, [group: string, limits: Limits][]]>;

  // Schedules.

  /** Stores a schedule. One that exists with the same timing keeps its `nextAt`. */
  putSchedule(schedule: NewSchedule, firstTick: (now: number) => number): MaybePromise<void>;
  deleteSchedule(id: string): MaybePromise<boolean>;
  readSchedules(which: "all" | "due"): MaybePromise<Schedules>;
  /** Moves the tick at `from`, and can add its job, unless another caller has. Says whether it did. */
  moveTick(id: string, from: number, to: number, addsJob: boolean): MaybePromise<boolean>;
}

export interface SharedDatabase {
  /** The same for all the stores on one connection. */
  readonly identity: object;
  /** Tells of what other processes may have changed in this store. */
  watch(onChange: (change: Change) => void, onError: (error: unknown) => void): () => void;
  /** Renews the workers of a heartbeat, in every queue, and gives the keys of those that exist. */
  renewWorkers(heartbeat: number): MaybePromise<number[]>;
  /** Does the same again and again from a helper thread, where one can be had. */
  renewInThread(heartbeat: number, terms: RenewalTerms): ThreadRenewal | undefined;
}

export interface RenewalTerms {
  readonly everyMs: number;
  readonly maxBlockMs: number;
  onError(error: Error): void;
}

export interface ThreadRenewal {
  readonly isWorking: boolean;
  readonly started: Promise<void>;
  stop(): void;
}

/**
 * What has changed, each kind including those before it: counts and outcomes; which jobs can be
 * claimed; or anything at all, such as a removal, a pause or a schedule.
 */
export type Change = "counts" | "jobs" | "anything";

/** A worker's limits. Those that are stored take their place. */
export interface WorkerLimits {
  readonly rateLimit?: RateLimit | undefined;
  /** With 1, a group's retrying job also counts, so that the group stays in order. */
  readonly groupConcurrency?: number | undefined;
  readonly groupRateLimit?: RateLimit | undefined;
}

export interface ClaimRequest {
  readonly worker: Pick<WorkerRecord, "key" | "id">;
  /** Marks these leases. Each of a worker's is higher than its last. */
  readonly token: number;
  /** How many jobs can start at once. They are stored as STARTED, unless they are SUSPECT. */
  readonly limit: number;
  /** How many more the worker would hold. A store may give fewer, or none. */
  readonly prefetch: number;
  readonly limits: WorkerLimits;
}

export interface Claim {
  /** In the order in which to start them. */
  readonly jobs: readonly LeasedJob[];
  readonly now: number;
  /** When time alone may free another job; Infinity if it will not. */
  readonly wakeInMs: number;
  /** The one in force for the whole queue. */
  readonly rateLimit: RateLimit | undefined;
  /** Whether any rate limit may apply, a group's included. */
  readonly isRateLimited: boolean;
}

export interface Settlement {
  /** Whether each outcome's token was current. Sending one again changes nothing. */
  readonly accepted: readonly boolean[];
  readonly claim: Claim | undefined;
  /** Present if the outcomes were stored but the claim failed. It may have leased jobs all the same. */
  readonly claimFailure?: { readonly reason: unknown };
}

export interface ReapRequest {
  readonly workerKey: number;
  readonly token: number;
  /** The caller's earlier tokens that it knows of. Others came in answers that were lost. */
  readonly knownTokens: readonly number[];
  /** False to leave other workers' jobs alone. */
  readonly takesOver: boolean;
}

export const REAP_LIMIT = 1000;
/** How long the record of a dead worker stays. Until then, a renewal is enough to revive it. */
export const DEAD_WORKER_KEPT_MS = 3_600_000;

export interface ReapedJob {
  readonly job: StoredJob;
  readonly wasOwn: boolean;
}

/** How many finished jobs stay. Those that finished first go first. */
export interface Keep {
  readonly completed: number;
  readonly failed: number;
}

export interface CollectRequest {
  /** A random whole number. */
  readonly waiter: number;
  /** Seqs that are no longer awaited, and then those that are from now on. */
  readonly forget: readonly number[];
  readonly register: readonly number[];
  /** Seqs to look up whether or not an ending was kept. */
  readonly check: readonly number[];
}

export const COLLECT_LIMIT = 1000;
/** How long an ending is kept for a waiter that does not come for it. */
export const ENDING_KEPT_MS = 24 * 3_600_000;

export interface Collected {
  /** Those of `check`, and up to `COLLECT_LIMIT` others. */
  readonly endings: readonly Ending[];
  /** The seqs of `check` whose jobs are active. */
  readonly active: readonly number[];
}

export const MOST_CONTAINED = 4;

export interface ScanRequest {
  readonly status: JobStatus | undefined;
  readonly group: string | undefined;
  /**
   * Up to `MOST_CONTAINED` runs of lower-case ASCII letters and digits. A store may leave out jobs
   * whose stored id, data and error lack one, and may look at fewer so that they are quick to read.
   */
  readonly contains: readonly string[] | undefined;
  readonly after: number;
  /** About how many jobs to look at. */
  readonly rows: number;
}

export interface Scan {
  /** Rising. */
  readonly seqs: readonly number[];
  /** The last seq that was looked at, or `lastSeq` at the end. */
  readonly scannedTo: number;
  /** No job has a higher seq. */
  readonly lastSeq: number;
}

export interface Summary extends StateCounts {
  /** Whether a SCHEDULED job is due, and only waits for a claim to notice. */
  readonly overdue: boolean;
  /** The seq and progress of each active job whose stored progress is above 0. */
  readonly progress: readonly (readonly [number, number])[];
}

export interface Schedules {
  readonly now: number;
  /** Soonest first. */
  readonly schedules: readonly StoredSchedule[];
  /** The earliest tick of any schedule, due or not; Infinity if there is none. */
  readonly nextAt: number;
}
