import { ACTIVE, COMPLETED, FAILED, RETRYING, WAITING, WAITING_IN_GROUP } from "../JobState.js";
import type { Keep, Outcome } from "../JobStore.js";
import { toColumn } from "../sql/JobRow.js";
import { DROPPED_COMPLETED, DROPPED_FAILED } from "../sql/RowCounts.js";
import type { Scope } from "./Ledger.js";
import { touchLane } from "./lanes.js";
import { JOB_ID } from "./migrations.js";

const SETTLE = `
  UPDATE millrace_jobs
  SET state = ?, rank = coalesce(?, priority), attempts = ?, stalls = ?, progress = ?, duration = ?,
      result = ?, error = ?
  WHERE id = ${JOB_ID} AND token = ? AND state = ${ACTIVE}`;
const WAS_SETTLED = `SELECT 1 FROM millrace_jobs WHERE id = ${JOB_ID} AND token = ?`;
const PRUNE = `
  DELETE FROM millrace_jobs WHERE id IN (
    SELECT id FROM millrace_jobs INDEXED BY millrace_jobs_order
    WHERE queue = ? AND state = ? ORDER BY rank LIMIT ?)`;

export function settleJobs(scope: Scope, outcomes: readonly Outcome[], keep: Keep): boolean[] {
  const { db, queue, ledger, now } = scope;
  const settle = db.prepare(SETTLE);
  const groups = new Set<string | undefined>();
  let freesJobs = false;
  const accepted = outcomes.map((outcome) => {
    const { seq, token, group } = outcome;
    const state =
      outcome.state === WAITING && group !== undefined ? WAITING_IN_GROUP : outcome.state;
    const rank =
      state >= COMPLETED ? ++ledger.lastFinish : state === RETRYING ? now + outcome.delay : null;
    const { changes } = settle.run(
      state,
      rank,
      outcome.attempts,
      outcome.stalls,
      outcome.progress,
      outcome.duration ?? null,
      (outcome.result as string | undefined) ?? null,
      (outcome.error as string | undefined) ?? null,
      queue,
      seq,
      token,
    );
    if (!changes) return db.prepare(WAS_SETTLED).get(queue, seq, token) !== undefined;
    ledger.census[ACTIVE]--;
    ledger.census[state]++;
    groups.add(group);
    freesJobs ||= state < COMPLETED || group !== undefined;
    return true;
  });
  for (const group of groups) touchLane(scope, toColumn(group));
  ledger.census[DROPPED_COMPLETED] += prune(scope, COMPLETED, keep.completed);
  ledger.census[DROPPED_FAILED] += prune(scope, FAILED, keep.failed);
  ledger.revisions[freesJobs ? "jobs" : "counts"]++;
  return accepted;
}

function prune(
  { db, queue, ledger }: Scope,
  state: typeof COMPLETED | typeof FAILED,
  keep: number,
): number {
  const excess = ledger.census[state] - keep;
  if (excess <= 0) return 0;
  db.prepare(PRUNE).run(queue, state, excess);
  ledger.census[state] = keep;
  return excess;
}
