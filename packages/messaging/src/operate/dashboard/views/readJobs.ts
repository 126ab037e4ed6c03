import type { Payload } from "../../../base/Payloads.js";
import { jobFromStore } from "../../../queue/Job.js";
import type { QueueRuntime } from "../../../queue/QueueRuntime.js";
import type { StoredJob } from "../../../queue/store/records.js";
import { describeError, describeValue, errorMessage, reasonOf } from "../../shared/describe.js";
import { HttpError } from "../HttpError.js";
import type { JobDetail, JobRow } from "../PageData.js";

export const LINE_LENGTH = 200;
const DETAIL_LENGTH = 100_000;
/** Larger data is not decoded for a list, which is read again several times a second. */
const LARGEST_PREVIEWED = 100_000;

export function preview({ payloads }: QueueRuntime, payload: Payload): string {
  const size = payloads.sizeOf(payload);
  if (size > LARGEST_PREVIEWED) return `[${(size / 1e6).toFixed(1)} MB of data]`;
  try {
    return describeValue(payloads.unpack(payload), { length: LINE_LENGTH, isMultiline: false });
  } catch (error) {
    return `[${reasonOf(error)}]`;
  }
}

export function rowOf(runtime: QueueRuntime, stored: StoredJob): JobRow {
  const { seq, status, error, attempts, progress, runAt, duration } = jobFromStore(
    { ...stored, data: undefined, result: undefined },
    runtime.payloads,
    runtime.worker.held.get(stored.seq),
  );
  return {
    seq,
    status,
    data: preview(runtime, stored.data),
    error: error && errorMessage(error, LINE_LENGTH),
    attempts,
    progress,
    addedAt: stored.addedAt,
    runAt,
    duration,
  };
}

export async function readJob(runtime: QueueRuntime, seq: number): Promise<JobDetail> {
  const [stored] = await runtime.store.get([seq]);
  if (!stored) throw noSuchJob(seq);
  const job = jobFromStore(stored, runtime.payloads, runtime.worker.held.get(seq));
  const bounds = { length: DETAIL_LENGTH, isMultiline: true };
  return {
    ...rowOf(runtime, stored),
    data: describeValue(job.data, bounds),
    result: job.status === "completed" ? describeValue(job.result, bounds) : undefined,
    error: job.error && describeError(job.error, DETAIL_LENGTH),
    priority: stored.priority,
    stalls: stored.stalls,
    group: job.group,
    dedupeKey: job.dedupeKey,
  };
}

export function noSuchJob(seq: number): HttpError {
  return new HttpError(
    404,
    `There is no job ${seq}: it was removed, is no longer kept, or was never added`,
  );
}
