import { DROPPED_COMPLETED, DROPPED_FAILED } from "../counts.js";
import {
  ACTIVE,
  COMPLETED,
  FAILED,
  FOLLOWS_TWIN,
  type JobState,
  type JobStatus,
  RETRYING,
  SCHEDULED,
  STATUS_OF,
  waitingRank,
  waitingState,
} from "../JobState.js";
import { type JobEdit, MISSING } from "../records.js";
import type { JobChanges, JobHeader, Placement, Tables } from "./Tables.js";

const EXPIRE_LIMIT = 1000;

/** What a job that starts over forgets. Its history and logs stay. */
export const FRESH = {
  attempts: 0,
  stalls: 0,
  progress: 0,
  error: undefined,
  duration: undefined,
  finishedAt: undefined,
} as const satisfies JobChanges;

/** Where a job that is not running goes, if it is due at `dueAt`. */
export function placementOf(
  job: Pick<JobHeader, "group" | "priority" | "flags">,
  dueAt: number,
  now: number,
): Placement {
  return dueAt > now || job.flags & FOLLOWS_TWIN
    ? { state: SCHEDULED, rank: dueAt, dueAt }
    : { state: waitingState(job.group), rank: waitingRank(job), dueAt: now };
}

/** Counts jobs into a state, or with a negative number out of it. */
export function countIn(
  { state: { counters }, lanes }: Tables,
  state: JobState,
  group: string | undefined,
  jobs: number,
): void {
  counters[state] += jobs;
  if (group !== undefined && state !== SCHEDULED && state < COMPLETED) lanes.touch(group);
}

export function moveJob(tables: Tables, job: JobHeader, changes: JobChanges): void {
  countIn(tables, job.state, job.group, -1);
  countIn(tables, changes.state ?? job.state, job.group, 1);
  tables.jobs.change(job, changes);
}

/** Applies `edit` to each of the jobs that exists, and gives the seqs for which it says true. */
function editEach(
  tables: Tables,
  seqs: readonly number[],
  edit: (job: JobHeader) => boolean,
): number[] {
  const edited = seqs.filter((seq) => {
    const job = tables.jobs.header(seq);
    return job !== undefined && edit(job);
  });
  if (edited.length > 0) tables.state.revisions.anything++;
  return edited;
}

export function removeJobs(tables: Tables, seqs: readonly number[], status?: JobStatus): number[] {
  const isAwaited = !tables.waits.isEmpty;
  return editEach(tables, seqs, (job) => {
    if (status !== undefined && STATUS_OF[job.state] !== status) return false;
    const { seq } = job;
    if (isAwaited) tables.waits.end({ seq, state: MISSING, result: undefined, error: undefined });
    countIn(tables, job.state, job.group, -1);
    tables.jobs.delete(job);
    return true;
  });
}

export function retryJobs(tables: Tables, seqs: readonly number[]): number[] {
  const { jobs, now } = tables;
  return editEach(tables, seqs, (job) => {
    if (job.state !== FAILED) return false;
    const hasTwin = job.dedupeKey !== undefined && jobs.twins(job.dedupeKey).length > 0;
    const placement = placementOf({ ...job, flags: 0 }, now, now);
    const dedupeKey = hasTwin ? undefined : job.dedupeKey;
    moveJob(tables, job, { ...FRESH, ...placement, flags: 0, dedupeKey });
    return true;
  });
}

export function promoteJobs(tables: Tables, seqs: readonly number[]): number[] {
  return editEach(tables, seqs, (job) => {
    if (job.state !== SCHEDULED && job.state !== RETRYING) return false;
    moveJob(tables, job, placementOf(job, tables.now, tables.now));
    return true;
  });
}

export function updateJob(tables: Tables, seq: number, edit: JobEdit): boolean {
  const edited = editEach(tables, [seq], (job) => {
    if (job.state === ACTIVE || job.state === COMPLETED) return false;
    const priority = edit.priority ?? job.priority;
    const moved = movedBy({ ...job, priority }, edit, tables.now);
    moveJob(tables, job, { priority, ...moved, ...(edit.data && { data: edit.data.payload }) });
    return true;
  });
  return edited.length > 0;
}

function movedBy(job: JobHeader, { runAt, priority }: JobEdit, now: number): JobChanges {
  if (job.state === FAILED) return {};
  if (runAt !== undefined && (runAt > now || job.state >= SCHEDULED)) {
    const placement = placementOf(job, runAt, now);
    const staysRetrying = job.state === RETRYING && placement.state === SCHEDULED;
    return staysRetrying ? { ...placement, state: RETRYING } : placement;
  }
  return priority !== undefined && job.state < SCHEDULED ? { rank: waitingRank(job) } : {};
}

/** Drops the jobs of a state that finished first. They still count toward its total. */
export function dropFirst(
  { jobs, state: { counters } }: Tables,
  state: typeof COMPLETED | typeof FAILED,
  count: number,
): void {
  if (count <= 0) return;
  jobs.deleteFirst(state, count);
  counters[state] -= count;
  counters[state === COMPLETED ? DROPPED_COMPLETED : DROPPED_FAILED] += count;
}

/** For each finished state, how many of its first jobs are too old, and when the next will be. */
export function findExpired(
  { jobs, state: { migratedAt }, now }: Tables,
  maxAge: number,
): { state: typeof COMPLETED | typeof FAILED; count: number; nextInMs: number }[] {
  const leftOf = (job: JobHeader): number => (job.finishedAt ?? migratedAt) + maxAge - now;
  return ([COMPLETED, FAILED] as const).map((state) => {
    const [first] = jobs.ranked(state, 0, Number.MAX_VALUE, 1);
    if (!first || leftOf(first) > 0) {
      return { state, count: 0, nextInMs: first ? leftOf(first) : maxAge };
    }
    const oldest = jobs.ranked(state, 0, Number.MAX_VALUE, EXPIRE_LIMIT);
    const kept = oldest.find((job) => leftOf(job) > 0);
    if (kept) return { state, count: oldest.indexOf(kept), nextInMs: leftOf(kept) };
    return { state, count: oldest.length, nextInMs: oldest.length < EXPIRE_LIMIT ? maxAge : 0 };
  });
}
