// A job as a log record. These two lists are a stored format: only ever append to them.
import type { StoredRecord } from "../../../base/RecordLog.js";
import type { JobState } from "../JobState.js";
import { MemoryJob } from "../memory/MemoryJob.js";

type Body = [
  data: unknown,
  priority: number,
  addedAt: number,
  group: string | null | undefined,
  envelope: unknown,
];

type Mark = [
  state: JobState,
  rank: number,
  token: number | null | undefined,
  attempts: number,
  stalls: number,
  progress: number,
  dedupeKey: string | null | undefined,
  result: unknown,
  error: unknown,
  duration: number | null | undefined,
];

export function bodyOf(job: MemoryJob): Body {
  return [job.data, job.priority, job.addedAt, job.group, job.envelope];
}

export function markOf(job: MemoryJob): Mark {
  const { state, rank, token, attempts, stalls, progress } = job;
  const { dedupeKey, result, error, duration } = job;
  return [state, rank, token, attempts, stalls, progress, dedupeKey, result, error, duration];
}

export function jobFromRecord(seq: number, record: StoredRecord): MemoryJob {
  const [data, priority, addedAt, group, envelope] = record.body as Body;
  const [state, rank, token, attempts, stalls, progress, dedupeKey, result, error, duration] =
    record.mark as Mark;
  const job = new MemoryJob(
    seq,
    {
      data,
      priority,
      group: group ?? undefined,
      dedupeKey: dedupeKey ?? undefined,
      envelope: envelope ?? undefined,
    },
    addedAt,
  );
  job.state = state;
  job.rank = rank;
  job.token = token ?? undefined;
  job.attempts = attempts;
  job.stalls = stalls;
  job.progress = progress;
  job.result = result ?? undefined;
  job.error = error ?? undefined;
  job.duration = duration ?? undefined;
  return job;
}
