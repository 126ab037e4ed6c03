import { escapeText, unescapeText } from "@millrace/internal";
import type { JobState } from "../JobState.js";
import type { LeasedJob, StoredJob, StoredSchedule } from "../JobStore.js";

export interface LeasedRow {
  seq: number;
  data: string;
  attempts: number;
  stalls: number;
  group_name: string | null;
  dedupe_key: string | null;
}

/** A job as both databases give it. */
export interface JobRow extends LeasedRow {
  state: JobState;
  rank: number;
  priority: number;
  added_at: number;
  envelope: string | null;
  progress: number;
  result: string | null;
  error: string | null;
  duration: number | null;
}

export interface ScheduleRow {
  id: string;
  timing: string;
  data: string;
  next_at: number;
}

export function toColumn(text: string | undefined): string | null {
  return text === undefined ? null : escapeText(text);
}

export function fromColumn(text: string | null): string | undefined {
  return text === null ? undefined : unescapeText(text);
}

export function leasedJobOf(row: LeasedRow): LeasedJob {
  return {
    seq: row.seq,
    data: row.data,
    attempts: row.attempts,
    stalls: row.stalls,
    group: fromColumn(row.group_name),
    dedupeKey: fromColumn(row.dedupe_key),
  };
}

export function storedJobOf(row: JobRow): StoredJob {
  return {
    ...leasedJobOf(row),
    state: row.state,
    rank: row.rank,
    priority: row.priority,
    addedAt: row.added_at,
    envelope: row.envelope ?? undefined,
    progress: row.progress,
    result: row.result ?? undefined,
    error: row.error ?? undefined,
    duration: row.duration ?? undefined,
  };
}

export function scheduleOf({ id, timing, data, next_at }: ScheduleRow): StoredSchedule {
  return { id: unescapeText(id), timing, data, nextAt: next_at };
}
