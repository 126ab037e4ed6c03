import { toError } from "@millrace/internal";
import type { Payload, Payloads } from "../base/Payloads.js";
import { type JobStatus, RETRYING, SCHEDULED, STATUS_OF } from "./store/JobState.js";
import type { StoredJob } from "./store/JobStore.js";
import type { Lease } from "./worker/Lease.js";

/** A job as it was at one moment. */
export interface Job<T = unknown, R = unknown> {
  readonly seq: number;
  readonly data: T;
  readonly status: JobStatus;
  /** How many attempts have begun. */
  readonly attempts: number;
  /** From 0 to 1. */
  readonly progress: number;
  readonly result: R | undefined;
  /** Why it failed, or why it is waiting for a retry. */
  readonly error: Error | undefined;
  /** How many milliseconds its last finished attempt took. */
  readonly duration: number | undefined;
  readonly group?: string | undefined;
  readonly dedupeKey?: string | undefined;
  /** When a scheduled job is due, in milliseconds since 1970. */
  readonly runAt?: number | undefined;
}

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
    error: (read(job.error) as Error | undefined) ?? damage,
    duration: job.duration,
    group: job.group,
    dedupeKey: job.dedupeKey,
    runAt: job.state === SCHEDULED || job.state === RETRYING ? job.rank : undefined,
  };
}

export function jobFromLease<T, R>(lease: Lease): Job<T, R> {
  return {
    seq: lease.seq,
    data: lease.data as T,
    status: lease.hasEnded ? STATUS_OF[lease.state] : "active",
    attempts: lease.attempts,
    progress: lease.progress,
    result: lease.value as R | undefined,
    error: lease.cause,
    duration: lease.duration,
    group: lease.group,
    dedupeKey: lease.dedupeKey,
    runAt: lease.state === RETRYING ? Date.now() + lease.delay : undefined,
  };
}
