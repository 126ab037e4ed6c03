import { toError } from "@millrace/internal";
import type { Payload, Payloads } from "../base/Payloads.js";
import {
  type AttemptRecord,
  HISTORY_LENGTH,
  JobLog,
  type LogLine,
  readHistory,
  withToJson,
} from "./history.js";
import { COMPLETED, type JobStatus, RETRYING, SCHEDULED, STATUS_OF } from "./store/JobState.js";
import type { StoredJob } from "./store/records.js";
import type { Lease } from "./worker/Lease.js";

export type { AttemptRecord, LogLine };

/** A job as it was at one moment. Times are milliseconds since 1970. */
export interface Job<T = unknown, R = unknown> {
  readonly seq: number;
  readonly data: T;
  readonly status: JobStatus;
  /** How many attempts have begun. */
  readonly attempts: number;
  /** From 0 to 1. */
  readonly progress: number;
  readonly result: R | undefined;
  /** Why it failed, why it is waiting for a retry, or why its result was dropped. */
  readonly error: Error | undefined;
  /** How many milliseconds its last finished attempt took. */
  readonly duration: number | undefined;
  readonly group?: string | undefined;
  readonly dedupeKey?: string | undefined;
  /** When a scheduled job is due. */
  readonly runAt?: number | undefined;
  /** The caller's own name for it. */
  readonly id?: string | undefined;
  readonly priority?: number | undefined;
  readonly addedAt?: number | undefined;
  /** When its last attempt began. */
  readonly startedAt?: number | undefined;
  /** When it completed, or failed for good. */
  readonly finishedAt?: number | undefined;
  /** The `id` of the worker of its last attempt. */
  readonly worker?: string | undefined;
}

/** A job with what has happened to it. */
export interface JobDetails<T = unknown, R = unknown> extends Job<T, R> {
  /** The last 20 attempts that have ended, oldest first. */
  readonly history: readonly AttemptRecord[];
  readonly logs: readonly LogLine[];
}

/** What `getJob` gives for a job. */
export type JobInfo<T = unknown, R = unknown> = JobDetails<T, R>;

/** `lease` is this process's hold on the job, if any, which knows its progress before storage does. */
export function jobFromStore<T, R>(job: StoredJob, payloads: Payloads, lease?: Lease): Job<T, R> {
  const status = STATUS_OF[job.state];
  let damage: Error | undefined;
  // One damaged value must not hide a whole page of jobs.
  const read = (payload: Payload): unknown => {
    try {
      return payloads.unpack(payload);
    } catch (error) {
      damage = toError(error);
      return undefined;
    }
  };
  return {
    seq: job.seq,
    data: read(job.data) as T,
    status,
    attempts: job.attempts,
    progress: lease && status === "active" ? lease.progress : job.progress,
    result: read(job.result) as R | undefined,
    error: withToJson((read(job.error) as Error | undefined) ?? damage),
    duration: job.duration,
    group: job.group,
    dedupeKey: job.dedupeKey,
    runAt: job.state === SCHEDULED || job.state === RETRYING ? job.rank : undefined,
    id: job.id,
    priority: job.priority,
    addedAt: job.addedAt,
    startedAt: job.startedAt,
    finishedAt: job.finishedAt,
    worker: job.worker,
  };
}

export function detailsFromStore<T, R>(
  job: StoredJob,
  payloads: Payloads,
  lease?: Lease,
): JobDetails<T, R> {
  const history = readHistory(job.history);
  if (job.state === COMPLETED && job.startedAt !== undefined) {
    const { attempts: attempt, startedAt, duration, worker } = job;
    history.push({ attempt, startedAt, duration, worker, error: undefined });
  }
  return {
    ...jobFromStore<T, R>(job, payloads, lease),
    history: history.slice(-HISTORY_LENGTH),
    logs: (lease?.jobLog ?? new JobLog(job.logs)).lines,
  };
}

export function jobFromLease<T, R>(lease: Lease): Job<T, R> {
  const { hasEnded, state, startedAt, duration } = lease;
  const endedAt =
    startedAt !== undefined && duration !== undefined ? startedAt + duration : Date.now();
  return {
    seq: lease.seq,
    data: (hasEnded ? lease.storedData : lease.data) as T,
    status: hasEnded ? STATUS_OF[state] : "active",
    attempts: lease.attempts,
    progress: lease.progress,
    result: lease.value as R | undefined,
    error: withToJson(lease.cause),
    duration,
    group: lease.group,
    dedupeKey: lease.dedupeKey,
    runAt: state === RETRYING ? Date.now() + lease.delay : undefined,
    id: lease.id,
    priority: lease.priority,
    addedAt: lease.addedAt,
    startedAt,
    finishedAt: state >= COMPLETED ? endedAt : undefined,
    worker: lease.worker,
  };
}
