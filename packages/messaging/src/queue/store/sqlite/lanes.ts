// A lane is the waiting jobs of one group, or of no group. Its row says whether it can go and when
// its turn is, so a claim never looks at the jobs of a group that is blocked.
import { ACTIVE, COMPLETED, RETRYING, WAITING, WAITING_IN_GROUP } from "../JobState.js";
import type { Limits } from "../JobStore.js";
import type { Scope } from "./Ledger.js";
import { SEQ } from "./migrations.js";
import { rateWindow } from "./rateWindow.js";

export const UNGROUPED = "";

/** SQL for the jobs of a group (parameters: queue, group), and for the waiting ones with none. */
export const GROUP_JOBS = `
  millrace_jobs INDEXED BY millrace_jobs_group
  WHERE queue = ? AND group_name = ? AND state < ${COMPLETED}`;
export const UNGROUPED_WAITING = `
  millrace_jobs INDEXED BY millrace_jobs_order WHERE queue = ? AND state = ${WAITING}`;

const TOUCH = `
  INSERT INTO millrace_lanes (queue, name, review_at) VALUES (?, ?, 0)
  ON CONFLICT (queue, name) DO UPDATE SET review_at = 0 WHERE review_at IS NOT 0`;
const TO_REVIEW = `
  SELECT name FROM millrace_lanes INDEXED BY millrace_lanes_review
  WHERE queue = ? AND review_at <= ?`;
const NEXT_REVIEW = `
  SELECT min(review_at) AS at FROM millrace_lanes INDEXED BY millrace_lanes_review
  WHERE queue = ? AND review_at IS NOT NULL`;
const READY = `
  SELECT name, priority FROM millrace_lanes INDEXED BY millrace_lanes_ready
  WHERE queue = ? AND priority = (
    SELECT min(priority) FROM millrace_lanes INDEXED BY millrace_lanes_ready
    WHERE queue = ? AND priority IS NOT NULL)
  ORDER BY turn, head LIMIT ?`;
const FIRST = "ORDER BY rank, id LIMIT 1";
const UNGROUPED_HEAD = `SELECT rank, ${SEQ} AS seq FROM ${UNGROUPED_WAITING} ${FIRST}`;
const GROUP_HEAD = `
  SELECT rank, ${SEQ} AS seq FROM ${GROUP_JOBS} AND state = ${WAITING_IN_GROUP} ${FIRST}`;
const BUSY = `SELECT count(*) AS jobs FROM ${GROUP_JOBS} AND state IN (?, ${ACTIVE})`;
const FILE = `
  INSERT INTO millrace_lanes (queue, name, priority, head, review_at, turn)
  VALUES (?, ?, ?, ?, ?, ?)
  ON CONFLICT (queue, name) DO UPDATE
  SET priority = excluded.priority, head = excluded.head, review_at = excluded.review_at,
      turn = CASE WHEN ? OR turn = 0 THEN excluded.turn ELSE turn END`;
const FORGET = "DELETE FROM millrace_lanes WHERE queue = ? AND name = ?";

/** Has the next claim, which is what knows the limits, look at a group again. */
export function touchLane({ db, queue }: Scope, group: string | null): void {
  if (group !== null) db.prepare(TOUCH).run(queue, group);
}

export function reviewLanes(scope: Scope, limits: Limits): void {
  const stale = scope.db.prepare<{ name: string }>(TO_REVIEW).all(scope.queue, scope.now);
  for (const { name } of stale) fileLane(scope, name, limits, false);
  fileLane(scope, UNGROUPED, limits, false);
}

export function nextReview({ db, queue }: Scope): number {
  return db.prepare<{ at: number | null }>(NEXT_REVIEW).get(queue)?.at ?? Infinity;
}

/** The lanes that have the best priority, in the order of their turns. */
export function readyLanes(
  { db, queue }: Scope,
  limit: number,
): { name: string; priority: number }[] {
  return db.prepare<{ name: string; priority: number }>(READY).all(queue, queue, limit);
}

/** How many of a lane's jobs may start now, and when its rate limit next lets more. */
export function roomOf(
  scope: Scope,
  name: string,
  limits: Limits,
): { room: number; opensAt: number } {
  if (name === UNGROUPED) return { room: Infinity, opensAt: Infinity };
  const rate = rateWindow(scope, name, limits.groupRateLimit);
  const { groupConcurrency } = limits;
  if (groupConcurrency === undefined || rate.room <= 0) return rate;
  const alsoBusy = groupConcurrency === 1 ? RETRYING : ACTIVE;
  const busy = scope.db.prepare<{ jobs: number }>(BUSY).get(scope.queue, name, alsoBusy)?.jobs ?? 0;
  return { room: Math.min(rate.room, groupConcurrency - busy), opensAt: Infinity };
}

export function fileLane(scope: Scope, name: string, limits: Limits, wasServed: boolean): void {
  const { db, queue, ledger } = scope;
  type Head = { rank: number; seq: number };
  const head =
    name === UNGROUPED
      ? db.prepare<Head>(UNGROUPED_HEAD).get(queue)
      : db.prepare<Head>(GROUP_HEAD).get(queue, name);
  // Two for each lane served, which leaves a place for newcomers before the last.
  if (wasServed) ledger.turn += 2;
  if (!head) {
    db.prepare(FORGET).run(queue, name);
    return;
  }
  const { room, opensAt } = roomOf(scope, name, limits);
  const reviewAt = room > 0 || opensAt === Infinity ? null : opensAt;
  const turn = wasServed ? ledger.turn : ledger.turn - 1;
  db.prepare(FILE).run(
    queue,
    name,
    room > 0 ? head.rank : null,
    head.seq,
    reviewAt,
    turn,
    +wasServed,
  );
}
