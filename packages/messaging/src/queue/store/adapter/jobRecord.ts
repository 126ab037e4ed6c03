// A job as a record of the log. These two lists are a stored format: only ever append to them.
import type { StoredRecord } from "../../../base/RecordLog.js";
import { ACTIVE, KEEPS_PLACE, RETRYING, STARTED } from "../JobState.js";
import { MemoryJob } from "../memory/MemoryJob.js";
import { plainJob } from "../records.js";

const BODY = ["data", "priority", "addedAt", "group", "envelope", "id", "options"] as const;

const MARK = [
  ...["state", "rank", "token", "attempts", "stalls", "progress", "dedupeKey", "result", "error"],
  "duration",
  // Format 1 ends here.
  ...["flags", "dueAt", "worker", "startedAt", "finishedAt", "history", "logs"],
] as (keyof MemoryJob)[];

export function bodyOf(job: MemoryJob): unknown[] {
  return BODY.map((field) => job[field]);
}

export function markOf(job: MemoryJob): unknown[] {
  return MARK.map((field) => job[field]);
}

export function jobFromRecord(seq: number, { body, mark }: StoredRecord): MemoryJob {
  const fieldsOf = (names: readonly string[], values: unknown): object =>
    Object.fromEntries((values as unknown[]).map((value, i) => [names[i], value ?? undefined]));
  const job = new MemoryJob(seq, plainJob(undefined), 0);
  Object.assign(job, fieldsOf(BODY, body), fieldsOf(MARK, mark));
  if ((mark as unknown[]).length < MARK.length) {
    if (job.state === ACTIVE) job.flags = STARTED;
    if (job.state === RETRYING && job.group !== undefined) job.flags = KEEPS_PLACE;
  }
  return job;
}
