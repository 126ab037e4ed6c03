// What goes into a job store, and what comes out. Times are milliseconds since 1970.
import type { Payload } from "../../base/Payloads.js";
import { COMPLETED, type FAILED, type JobState, type RETRYING, type WAITING } from "./JobState.js";

export interface NewJob {
  readonly data: Payload;
  readonly priority: number;
  /** The job is due at the later of `runAt` and `delay` from now. Both are 0 for "at once". */
  readonly runAt: number;
  readonly delay: number;
  readonly group: string | undefined;
  readonly id: string | undefined;
  readonly dedupeKey: string | undefined;
  /** Whether a twin by `dedupeKey` takes its data and due time. */
  readonly replaces: boolean;
  /** With `replaces`: all that a twin takes is an earlier due time. */
  readonly onlyHastens?: boolean;
  /** The job's own settings for the worker, as JSON. */
  readonly options: string | undefined;
  /** The key and headers of a job that was published on the queue's topic. */
  readonly envelope: Payload;
}

/** A job with no options. */
export function plainJob(data: Payload): NewJob {
  return {
    data,
    priority: 0,
    runAt: 0,
    delay: 0,
    group: undefined,
    id: undefined,
    dedupeKey: undefined,
    replaces: false,
    options: undefined,
    envelope: undefined,
  };
}

export function isPlain(job: NewJob): boolean {
  const { priority, runAt, delay, group, id, dedupeKey, options, envelope } = job;
  return !(priority || runAt || delay || group || id || dedupeKey || options || envelope);
}

export interface LeasedJob {
  readonly seq: number;
  readonly data: Payload;
  readonly priority: number;
  /** How often it has been claimed, this lease included. */
  readonly attempts: number;
  /** How many of those attempts ended with a lost lease. */
  readonly stalls: number;
  /** See JobState.ts. */
  readonly flags: number;
  readonly group: string | undefined;
  readonly id: string | undefined;
  readonly dedupeKey: string | undefined;
  readonly options: string | undefined;
  readonly addedAt: number;
  /** Text that the worker writes whole, and no store looks into. */
  readonly history: string | undefined;
  readonly logs: string | undefined;
  readonly error: Payload;
}

export interface StoredJob extends LeasedJob {
  readonly state: JobState;
  /** See `JobState` for what this is in each state. */
  readonly rank: number;
  readonly envelope: Payload;
  readonly progress: number;
  readonly result: Payload;
  /** These three are of its last attempt. */
  readonly worker: string | undefined;
  readonly startedAt: number | undefined;
  readonly duration: number | undefined;
  readonly finishedAt: number | undefined;
}

/** As much of a job as tells whether it has moved on. Reading it costs the same for any job. */
export interface JobProgress {
  readonly seq: number;
  readonly state: JobState;
  readonly token: number | undefined;
  readonly progress: number;
  /** While it is active, this changes when its logs do. */
  readonly logMark: string | undefined;
}

/** How many characters at the start of a job's logs make its `logMark`. */
export const LOG_MARK_LENGTH = 24;

/** What `update` may change. */
export interface JobEdit {
  readonly data?: { readonly payload: Payload } | undefined;
  readonly priority?: number | undefined;
  readonly runAt?: number | undefined;
}

/** What a worker stores of a job that it still holds. */
export interface LeaseUpdate {
  readonly seq: number;
  readonly token: number;
  readonly progress: number;
  readonly flags: number;
  /** Undefined to leave them as they are. */
  readonly changedLogs: string | undefined;
}

export interface Outcome extends LeaseUpdate {
  readonly state: typeof WAITING | typeof RETRYING | typeof COMPLETED | typeof FAILED;
  /** The job's group and priority, which save the store a look-up. */
  readonly group: string | undefined;
  readonly priority: number;
  /** A job that has one may have a follower. */
  readonly dedupeKey?: string | undefined;
  /** How long a RETRYING job waits. */
  readonly delay: number;
  readonly attempts: number;
  readonly stalls: number;
  readonly result: Payload;
  readonly error: Payload;
  readonly history: string | undefined;
  readonly worker: string | undefined;
  readonly startedAt: number | undefined;
  readonly duration: number | undefined;
  /** The key of the worker that is to publish the dead letter of a FAILED job, if it has one. */
  readonly letterHolder: number | undefined;
}

/** Whether it changes no more of its job than every completion does. */
export function isPlainCompletion({ state, error, changedLogs }: Outcome): boolean {
  return state === COMPLETED && error === undefined && changedLogs === undefined;
}

/** The state of an awaited job that is not there. */
export const MISSING = -1;

/** How a job that someone waits for has ended. */
export interface Ending {
  readonly seq: number;
  readonly state: typeof COMPLETED | typeof FAILED | typeof MISSING;
  readonly result: Payload;
  readonly error: Payload;
}

/** A failure that has yet to be published. It outlasts its job. */
export interface DeadLetter {
  readonly seq: number;
  /** Of the lease that failed, since a job that is retried can fail again. */
  readonly token: number;
  readonly data: Payload;
  readonly attempts: number;
  readonly error: Payload;
}

/** A worker's jobs are its own until `leaseMs` after its record was last saved or renewed. */
export interface WorkerRecord {
  /** A random whole number. */
  readonly key: number;
  /** Shared by the workers that are renewed together. */
  readonly heartbeat: number;
  readonly leaseMs: number;
  readonly id: string;
  readonly host: string;
  readonly pid: number;
  /** Null for no limit. */
  readonly concurrency: number | null;
}

export interface LiveWorker extends Pick<WorkerRecord, "id" | "host" | "pid" | "concurrency"> {
  readonly since: number;
  readonly active: number;
}

/** At most `max` job starts in any `windowMs` milliseconds. */
export interface RateLimit {
  readonly max: number;
  readonly windowMs: number;
}

/** Limits of a queue or a group, across all processes. */
export interface Limits {
  /** Jobs at once. */
  readonly concurrency?: number | undefined;
  readonly rateLimit?: RateLimit | undefined;
}

export interface NewSchedule {
  readonly id: string;
  /** The timing as JSON, which the store only compares. */
  readonly timing: string;
  readonly data: Payload;
  /** For its jobs, so that a tick adds none while the last is unfinished. */
  readonly dedupeKey: string | undefined;
}

export interface StoredSchedule extends NewSchedule {
  readonly nextAt: number;
}
