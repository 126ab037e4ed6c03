// Reads that look through many jobs, each at a bounded cost.
import { keptWithStatus } from "../counts.js";
import { type JobPosition, type JobRange, pickRange } from "../JobRange.js";
import { FAILED, STATES_OF, WAITING, WAITING_IN_GROUP } from "../JobState.js";
import { MOST_CONTAINED, type ScanRequest } from "../JobStore.js";
import { LAST_SEQ, PLAIN_JOBS_SEARCHED, toColumn } from "../rows.js";
import { JOB_KEY, type QueueScope, SEQ } from "./QueueScope.js";

/** SQL for a job's data, wherever it is kept. */
export const DATA = `
  CASE data WHEN '' THEN coalesce(
    (SELECT data FROM millrace_job_data WHERE key = millrace_jobs.key), '') ELSE data END`;

/** One step of a search reads about this many characters of data that is kept apart. */
const SCAN_SIZE = 1024 * 1024;

const AFTER = `key > ${JOB_KEY} AND key <= ${JOB_KEY}`;
const NTH_JOB = `SELECT ${SEQ} AS seq FROM millrace_jobs WHERE ${AFTER} ORDER BY key LIMIT 1 OFFSET ?`;
const SIZES = `SELECT ${SEQ} AS seq, size FROM millrace_job_data WHERE ${AFTER} ORDER BY key LIMIT ?`;
const CONTAINS = `
  AND (? IS NULL OR instr(lower(coalesce(id, '') || ' ' || ${DATA} || coalesce(error, '')), ?))`;
const matching = (jobs: string): string => `
  SELECT json_group_array(${SEQ}) AS seqs FROM ${jobs}
    AND state BETWEEN ? AND ? AND (? IS NULL OR group_name = ?)
    ${CONTAINS.repeat(MOST_CONTAINED)}`;
const WALK = matching(`millrace_jobs NOT INDEXED WHERE ${AFTER}`);
const OF_STATUS = matching(
  `millrace_jobs INDEXED BY millrace_jobs_order WHERE ${AFTER} AND queue = ?`,
);

/**
 * An index on (state, seq) would be paid for by every job. So the jobs of a status are read whole
 * if they are no more than `rows`, and otherwise the next `rows` of all jobs are.
 */
export function scanJobs(
  { db, queue, state }: QueueScope,
  { status, group, contains, after, rows }: ScanRequest,
): { seqs: number[]; scannedTo: number } {
  const range = (last: number): number[] => [queue, after, queue, last];
  const isRare = status !== undefined && keptWithStatus(state.counters, status) <= rows;
  let last = isRare
    ? LAST_SEQ
    : (db.prepare<{ seq: number }>(NTH_JOB).get(...range(LAST_SEQ), rows - 1)?.seq ?? LAST_SEQ);
  if (contains !== undefined) {
    const large = db.prepare<{ seq: number; size: number }>(SIZES).all(...range(last), 1024);
    let left = SCAN_SIZE;
    for (const { seq, size } of large) {
      left -= size;
      if (left > 0) continue;
      last = seq;
      break;
    }
  }
  const runs = Array.from({ length: MOST_CONTAINED }, (_, i) => contains?.[i] ?? null);
  const texts = [toColumn(group), ...runs].flatMap((text) => [text, text]);
  const filter = [...(status ? STATES_OF[status] : [WAITING, FAILED]), ...texts];
  const found = isRare
    ? db.prepare<{ seqs: string }>(OF_STATUS).get(...range(last), queue, ...filter)
    : db.prepare<{ seqs: string }>(WALK).get(...range(last), ...filter);
  const seqs: number[] = JSON.parse(found?.seqs ?? "[]");
  return { seqs: seqs.sort((a, b) => a - b), scannedTo: last };
}

export function browseJobs({ db, queue }: QueueScope, range: JobRange): JobPosition[] {
  const { status, from, direction, limit } = range;
  const [beyond, order] = direction === 1 ? [">", "ASC"] : ["<", "DESC"];
  const select = (state: number, condition: string, ...values: number[]): JobPosition[] =>
    db
      .prepare<JobPosition>(
        `SELECT rank + 0.0 AS rank, ${SEQ} AS seq FROM millrace_jobs INDEXED BY millrace_jobs_order
         WHERE queue = ? AND state = ? AND ${condition}
         ORDER BY millrace_jobs.rank ${order}, key ${order} LIMIT ?`,
      )
      .all(queue, state, ...values, limit);
  const positions = [...new Set(STATES_OF[status])].flatMap((state) => {
    if (!from) return select(state, "true");
    // Two seeks, since a comparison of (rank, key) would walk through every job of that rank.
    const seq = Math.min(from.seq, LAST_SEQ);
    return [
      ...select(state, `rank = ? AND key ${beyond} ${JOB_KEY}`, from.rank, queue, seq),
      ...select(state, `rank ${beyond} ?`, from.rank),
    ];
  });
  return pickRange(positions, range);
}

const FIRST_INDEXED = `
  SELECT coalesce(due_at, added_at) AS at FROM millrace_jobs INDEXED BY millrace_jobs_due
  WHERE queue = ? AND state < 2 AND (due_at IS NOT NULL OR rank <> 0) ORDER BY 1 LIMIT 1`;
const FIRST_PLAIN = `
  SELECT added_at AS at FROM (
    SELECT added_at, due_at FROM millrace_jobs INDEXED BY millrace_jobs_order
    WHERE queue = ? AND state = ? AND rank = 0 ORDER BY key LIMIT ${PLAIN_JOBS_SEARCHED})
  WHERE due_at IS NULL LIMIT 1`;

export function firstDueAt({ db, queue }: QueueScope): number {
  const read = (sql: string, ...values: number[]): number =>
    db.prepare<{ at: number }>(sql).get(queue, ...values)?.at ?? Infinity;
  return Math.min(
    read(FIRST_INDEXED),
    read(FIRST_PLAIN, WAITING),
    read(FIRST_PLAIN, WAITING_IN_GROUP),
  );
}
