import { isDeepStrictEqual } from "node:util";
import type { Payload } from "../../../base/Payloads.js";
import { type JobDetails, jobFromStore } from "../../../queue/Job.js";
import type { QueueRuntime } from "../../../queue/QueueRuntime.js";
import type { StoredJob } from "../../../queue/store/records.js";
import type { JobRef } from "../../../queue/watch/JobWatchers.js";
import { attemptsOf } from "../../shared/attempts.js";
import { describeError, describeValue, errorMessage, reasonOf } from "../../shared/describe.js";
import { toJson } from "../../shared/json/jsonForm.js";
import { type AnyQueue, nameOfJob, runtimeOf } from "../../shared/queues.js";
import { HttpError } from "../HttpError.js";
import type { EditableData, JobDetail, JobRow } from "../PageData.js";

export const LINE_LENGTH = 200;
export const DETAIL_LENGTH = 100_000;
const ATTEMPT_ERROR_LENGTH = 2000;
/** In bytes of JSON. */
export const LARGEST_EDITED = 1024 * 1024;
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
  const job = jobFromStore(
    { ...stored, data: undefined, result: undefined },
    runtime.payloads,
    runtime.worker.held.get(stored.seq),
  );
  const { seq, id, status, attempts, progress, addedAt, finishedAt, runAt, duration } = job;
  const data = preview(runtime, stored.data);
  const error = job.error && errorMessage(job.error, LINE_LENGTH);
  return { seq, id, status, data, error, attempts, progress, addedAt, finishedAt, runAt, duration };
}

export async function readJob(queue: AnyQueue, ref: JobRef): Promise<JobDetail> {
  const runtime = runtimeOf(queue);
  const job = await existingJob(queue, ref);
  const [stored] = await runtime.store.get([job.seq]);
  if (!stored) throw noSuchJob(ref);
  const limits = { length: DETAIL_LENGTH, isMultiline: true };
  return {
    ...rowOf(runtime, stored),
    data: describeValue(job.data, limits),
    result: job.status === "completed" ? describeValue(job.result, limits) : undefined,
    error: job.error && describeError(job.error, DETAIL_LENGTH),
    priority: stored.priority,
    stalls: stored.stalls,
    group: job.group,
    dedupeKey: job.dedupeKey,
    startedAt: job.startedAt,
    history: attemptsOf(job).map(({ error, ...attempt }) => ({
      ...attempt,
      error: error ? errorMessage(error, ATTEMPT_ERROR_LENGTH) : undefined,
    })),
  };
}

export async function readEditableData(queue: AnyQueue, ref: JobRef): Promise<EditableData> {
  const { data } = await existingJob(queue, ref);
  const json = toJson(data, 2);
  if (Buffer.byteLength(json) > LARGEST_EDITED) throw tooLargeToEdit();
  return { json, isExact: isDeepStrictEqual(JSON.parse(json), data) };
}

export function tooLargeToEdit(): HttpError {
  return new HttpError(413, "Data of over 1 MiB cannot be edited here");
}

export async function existingJob(queue: AnyQueue, ref: JobRef): Promise<JobDetails> {
  const job = await queue.getJob(ref);
  if (!job) throw noSuchJob(ref);
  return job;
}

export function noSuchJob(ref: JobRef): HttpError {
  const reasons = "it was removed, is no longer kept, or was never added";
  return new HttpError(404, `There is no ${nameOfJob(ref)}: ${reasons}`);
}
