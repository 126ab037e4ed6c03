import { ACTIVE, RETRYING, SCHEDULED, WAITING, WAITING_IN_GROUP } from "../JobState.js";
import type { Claim, ClaimRequest, LeasedJob } from "../JobStore.js";
import { type LeasedRow, leasedJobOf } from "../sql/JobRow.js";
import type { Scope } from "./Ledger.js";
import {
  fileLane,
  GROUP_JOBS,
  nextReview,
  readyLanes,
  reviewLanes,
  roomOf,
  touchLane,
  UNGROUPED,
  UNGROUPED_WAITING,
} from "./lanes.js";
import { SEQ } from "./migrations.js";
import { rateWindow, recordStarts } from "./rateWindow.js";

export const LEASED_COLUMNS = `${SEQ} AS seq, data, attempts, stalls, group_name, dedupe_key`;

const FIRST_DUE = `
  SELECT min(rank) AS at FROM millrace_jobs INDEXED BY millrace_jobs_order
  WHERE queue = ? AND state = ?`;
const DUE = "INDEXED BY millrace_jobs_order";
const DUE_GROUPS = `
  SELECT group_name, count(*) AS jobs FROM millrace_jobs ${DUE}
  WHERE queue = ? AND state = ? AND rank <= ? GROUP BY group_name`;
const PROMOTE = `
  UPDATE millrace_jobs ${DUE}
  SET state = CASE WHEN group_name IS NULL THEN ${WAITING} ELSE ${WAITING_IN_GROUP} END,
      rank = priority
  WHERE queue = ? AND state = ? AND rank <= ?`;

const lease = (jobs: string): string => `
  UPDATE millrace_jobs SET state = ${ACTIVE}, rank = ?, token = ?, attempts = attempts + 1, progress = 0
  WHERE id IN (SELECT id FROM ${jobs} AND rank <= ? ORDER BY rank, id LIMIT ?)
  RETURNING ${LEASED_COLUMNS}, priority`;
const LEASE_UNGROUPED = lease(UNGROUPED_WAITING);
const LEASE_IN_GROUP = lease(`${GROUP_JOBS} AND state = ${WAITING_IN_GROUP}`);

/** The least rank in a state: when its first job is due, or its first lease ends. */
export function firstRank(
  { db, queue, ledger }: Scope,
  state: typeof SCHEDULED | typeof RETRYING | typeof ACTIVE,
): number {
  if (ledger.census[state] === 0) return Infinity;
  return db.prepare<{ at: number | null }>(FIRST_DUE).get(queue, state)?.at ?? Infinity;
}

function nextDue(scope: Scope): number {
  return Math.min(firstRank(scope, SCHEDULED), firstRank(scope, RETRYING));
}

/** The answer to a claim, if a read is enough to tell that it would change nothing. */
export function emptyClaim(scope: Scope, { limit }: ClaimRequest): Claim | undefined {
  const { census, paused } = scope.ledger;
  if (!paused && limit > 0 && census[WAITING] + census[WAITING_IN_GROUP] > 0) return undefined;
  const wakeInMs = nextDue(scope) - scope.now;
  return wakeInMs > 0 ? { jobs: [], wakeInMs } : undefined;
}

export function claimJobs(scope: Scope, request: ClaimRequest): Claim {
  const { ledger, now } = scope;
  const { census } = ledger;
  promote(scope, SCHEDULED);
  promote(scope, RETRYING);
  let wakeAt = nextDue(scope);
  if (ledger.paused) return { jobs: [], wakeInMs: wakeAt - now };

  const { rateLimit } = request.limits;
  const { room } = rateWindow(scope, UNGROUPED, rateLimit);
  const limit = Math.min(request.limit, room);
  const jobs =
    census[WAITING_IN_GROUP] > 0
      ? takeTurns(scope, request, limit)
      : leaseFrom(scope, request, UNGROUPED, Number.MAX_VALUE, limit);
  recordStarts(scope, UNGROUPED, rateLimit, jobs.length);
  if (jobs.length > 0) ledger.revisions.counts++;

  if (jobs.length < request.limit && census[WAITING] + census[WAITING_IN_GROUP] > 0) {
    const opensAt =
      jobs.length >= room ? rateWindow(scope, UNGROUPED, rateLimit).opensAt : nextReview(scope);
    wakeAt = Math.min(wakeAt, opensAt);
  }
  return { jobs, wakeInMs: wakeAt - now };
}

function promote(scope: Scope, state: typeof SCHEDULED | typeof RETRYING): void {
  const { db, queue, ledger, now } = scope;
  if (firstRank(scope, state) > now) return;
  type Due = { group_name: string | null; jobs: number };
  for (const { group_name, jobs } of db.prepare<Due>(DUE_GROUPS).all(queue, state, now)) {
    ledger.census[state] -= jobs;
    ledger.census[group_name === null ? WAITING : WAITING_IN_GROUP] += jobs;
    touchLane(scope, group_name);
  }
  db.prepare(PROMOTE).run(queue, state, now);
  ledger.revisions.jobs++;
}

/** In each round, the lanes with the best priority share what is left of the limit. */
function takeTurns(scope: Scope, request: ClaimRequest, limit: number): LeasedJob[] {
  const { limits } = request;
  const jobs: LeasedJob[] = [];
  reviewLanes(scope, limits);
  while (jobs.length < limit) {
    const lanes = readyLanes(scope, limit - jobs.length);
    if (lanes.length === 0) break;
    const share = Math.floor((limit - jobs.length) / lanes.length);
    for (const { name, priority } of lanes) {
      const { room } = roomOf(scope, name, limits);
      const taken = leaseFrom(scope, request, name, priority, Math.min(share, room));
      if (name !== UNGROUPED) recordStarts(scope, name, limits.groupRateLimit, taken.length);
      fileLane(scope, name, limits, true);
      for (const job of taken) jobs.push(job);
    }
  }
  return jobs;
}

function leaseFrom(
  { db, queue, ledger, now }: Scope,
  { token, leaseMs }: ClaimRequest,
  lane: string,
  worstPriority: number,
  limit: number,
): LeasedJob[] {
  if (limit <= 0) return [];
  type Row = LeasedRow & { priority: number };
  const until = now + leaseMs;
  const rows =
    lane === UNGROUPED
      ? db.prepare<Row>(LEASE_UNGROUPED).all(until, token, queue, worstPriority, limit)
      : db.prepare<Row>(LEASE_IN_GROUP).all(until, token, queue, lane, worstPriority, limit);
  ledger.census[lane === UNGROUPED ? WAITING : WAITING_IN_GROUP] -= rows.length;
  ledger.census[ACTIVE] += rows.length;
  // RETURNING promises no order.
  return rows.sort((a, b) => a.priority - b.priority || a.seq - b.seq).map(leasedJobOf);
}
