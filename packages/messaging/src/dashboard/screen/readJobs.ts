import { describeError, describeValue, errorMessage } from "../../observe/describe.js";
import { reasonOf } from "../../observe/reasonOf.js";
import type { Engine } from "../../queue/Engine.js";
import { jobFromStore } from "../../queue/Job.js";
import type { Payload, StoredJob } from "../../store/JobStore.js";
import { Refusal } from "../http/Refusal.js";
import type { JobDetail, JobRow } from "./Screen.js";

export const LINE_LENGTH = 200;
const DETAIL_LENGTH = 100_000;
/** Larger data is not decoded for a list, which is read again several times a second. */
const LARGEST_PREVIEWED = 100_000;

export function preview({ payloads }: Engine, payload: Payload): string {
  const size = payloads.sizeOf(payload);
  if (size > LARGEST_PREVIEWED) return `[${(size / 1e6).toFixed(1)} MB of data]`;
  try {
    return describeValue(payloads.unpack(payload), { length: LINE_LENGTH, isMultiline: false });
  } catch (error) {
    return `[${reasonOf(error)}]`;
  }
}

export function rowOf(engine: Engine, stored: StoredJob): JobRow {
  const { seq, status, error, attempts, progress, runAt, duration } = jobFromStore(
    { ...stored, data: undefined, result: undefined },
    engine.payloads,
    engine.worker.held.get(stored.seq),
  );
  return {
    seq,
    status,
    data: preview(engine, stored.data),
    error: error && errorMessage(error, LINE_LENGTH),
    attempts,
    progress,
    addedAt: stored.addedAt,
    runAt,
    duration,
  };
}

export async function readJob(engine: Engine, seq: number): Promise<JobDetail> {
  const [stored] = await engine.store.get([seq]);
  if (!stored) throw noSuchJob(seq);
  const job = jobFromStore(stored, engine.payloads, engine.worker.held.get(seq));
  const bounds = { length: DETAIL_LENGTH, isMultiline: true };
  return {
    ...rowOf(engine, stored),
    data: describeValue(job.data, bounds),
    result: job.status === "completed" ? describeValue(job.result, bounds) : undefined,
    error: job.error && describeError(job.error, DETAIL_LENGTH),
    priority: stored.priority,
    stalls: stored.stalls,
    group: job.group,
    dedupeKey: job.dedupeKey,
  };
}

export function noSuchJob(seq: number): Refusal {
  return new Refusal(
    404,
    `There is no job ${seq}: it was removed, is no longer kept, or was never added`,
  );
}
