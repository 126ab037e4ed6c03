// Jobs and schedules as both databases keep them.
import { escapeText, unescapeText } from "@millrace/internal";
import type { JobState } from "./JobState.js";
import type { Ending, JobProgress, LeasedJob, StoredJob, StoredSchedule } from "./records.js";

/** A job's key is its queue's number and then 40 bits of seq, which saves an index on the pair. */
export const LAST_SEQ = 2 ** 40 - 1;

/** The oldest job that was never delayed is looked for among this many of the first waiting ones. */
export const PLAIN_JOBS_SEARCHED = 10_000;

export function possibleSeqs(seqs: readonly number[]): number[] {
  return seqs.filter((seq) => seq <= LAST_SEQ);
}

export interface LeasedRow {
  seq: number;
  data: string;
  priority: number;
  attempts: number;
  stalls: number;
  flags: number;
  added_at: number;
  group_name?: string | null;
  id?: string | null;
  dedupe_key?: string | null;
  options?: string | null;
  history?: string | null;
  logs?: string | null;
  error?: string | null;
}

export interface JobRow extends LeasedRow {
  state: JobState;
  rank: number;
  envelope: string | null;
  progress: number;
  result: string | null;
  worker: string | null;
  started_at: number | null;
  duration: number | null;
  finished_at: number | null;
}

export interface ProgressRow {
  seq: number;
  state: JobState;
  token: number | null;
  progress: number;
  log_mark: string | null;
}

export interface EndingRow extends Pick<Ending, "seq" | "state"> {
  result: string | null;
  error: string | null;
}

export interface ScheduleRow {
  id: string;
  timing: string;
  data: string;
  dedupe_key: string | null;
  next_at: number;
}

export function toColumn(text: string | undefined): string | null {
  return text === undefined ? null : escapeText(text);
}

export function fromColumn(text: string | null | undefined): string | undefined {
  return typeof text === "string" ? unescapeText(text) : undefined;
}

export function leasedJobOf(row: LeasedRow): LeasedJob {
  return {
    seq: row.seq,
    data: row.data,
    priority: row.priority,
    attempts: row.attempts,
    stalls: row.stalls,
    flags: row.flags,
    group: fromColumn(row.group_name),
    id: fromColumn(row.id),
    dedupeKey: fromColumn(row.dedupe_key),
    options: row.options ?? undefined,
    addedAt: row.added_at,
    history: row.history ?? undefined,
    logs: row.logs ?? undefined,
    error: row.error ?? undefined,
  };
}

export function storedJobOf(row: JobRow): StoredJob {
  return {
    ...leasedJobOf(row),
    state: row.state,
    rank: row.rank,
    envelope: row.envelope ?? undefined,
    progress: row.progress,
    result: row.result ?? undefined,
    worker: row.worker ?? undefined,
    startedAt: row.started_at ?? undefined,
    duration: row.duration ?? undefined,
    finishedAt: row.finished_at ?? undefined,
  };
}

export function progressOf({ seq, state, token, progress, log_mark }: ProgressRow): JobProgress {
  return { seq, state, token: token ?? undefined, progress, logMark: log_mark ?? undefined };
}

export function endingOf({ seq, state, result, error }: EndingRow): Ending {
  return { seq, state, result: result ?? undefined, error: error ?? undefined };
}

export function scheduleOf({ id, timing, data, dedupe_key, next_at }: ScheduleRow): StoredSchedule {
  return { id: unescapeText(id), timing, data, dedupeKey: fromColumn(dedupe_key), nextAt: next_at };
}
