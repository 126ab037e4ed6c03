import { ACTIVE, COMPLETED, FAILED, SCHEDULED, STATES_OF, WAITING } from "../JobState.js";
import type { Page, StoredJob, Summary } from "../JobStore.js";
import { type JobRow, storedJobOf } from "../sql/JobRow.js";
import { isRare, stateCountsOf } from "../sql/RowCounts.js";
import { firstRank, LEASED_COLUMNS } from "./claimJobs.js";
import type { Scope } from "./Ledger.js";
import { JOB_ID, LAST_SEQ, SEQ } from "./migrations.js";

const JOBS = `
  SELECT ${LEASED_COLUMNS}, state, rank, priority, added_at, envelope, progress, result, error, duration
  FROM millrace_jobs`;
const GET = `${JOBS} WHERE id = ${JOB_ID}`;
const IS_UNFINISHED = `SELECT 1 FROM millrace_jobs WHERE id = ${JOB_ID} AND state < ${COMPLETED}`;
const WALK = `
  ${JOBS} NOT INDEXED
  WHERE id > ${JOB_ID} AND id <= (? << 40 | ${LAST_SEQ}) AND state BETWEEN ? AND ? ORDER BY id LIMIT ?`;
const SORT = `
  ${JOBS} WHERE id IN (
    SELECT id FROM millrace_jobs INDEXED BY millrace_jobs_order
    WHERE id > ${JOB_ID} AND queue = ? AND state BETWEEN ? AND ? ORDER BY id LIMIT ?)
  ORDER BY id`;
const PROGRESS = `
  SELECT ${SEQ} AS seq, progress FROM millrace_jobs INDEXED BY millrace_jobs_order
  WHERE queue = ? AND state = ${ACTIVE} AND progress > 0`;

export function getJobs({ db, queue }: Scope, seqs: readonly number[]): StoredJob[] {
  return seqs.flatMap((seq) => {
    const row = seq <= LAST_SEQ && db.prepare<JobRow>(GET).get(queue, seq);
    return row ? storedJobOf(row) : [];
  });
}

export function unfinishedJobs({ db, queue }: Scope, seqs: readonly number[]): number[] {
  return seqs.filter((seq) => seq <= LAST_SEQ && db.prepare(IS_UNFINISHED).get(queue, seq));
}

export function listJobs(
  { db, queue, ledger }: Scope,
  { status, after, limit }: Page,
): StoredJob[] {
  const [first, last] = status ? STATES_OF[status] : [WAITING, FAILED];
  return db
    .prepare<JobRow>(status && isRare(ledger.census, status) ? SORT : WALK)
    .all(queue, Math.min(after, LAST_SEQ), queue, first, last, limit)
    .map(storedJobOf);
}

export function summarize(scope: Scope): Summary {
  const { db, queue, ledger, now } = scope;
  const active = db.prepare<{ seq: number; progress: number }>(PROGRESS).all(queue);
  return {
    ...stateCountsOf(ledger.census, ledger.paused),
    overdue: firstRank(scope, SCHEDULED) <= now,
    progress: active.map(({ seq, progress }) => [seq, progress]),
  };
}
