import { endOfPause } from "../counts.js";
import {
  ACTIVE,
  FOLLOWS_TWIN,
  KEEPS_PLACE,
  RETRYING,
  SCHEDULED,
  WAITING,
  WAITING_IN_GROUP,
  waitingState,
} from "../JobState.js";
import type { Claim, ClaimRequest } from "../JobStore.js";
import type { LeasedJob } from "../records.js";
import { countIn, moveJob, placementOf } from "./editJobs.js";
import { fileLane, limitsOf, rateWindow, recordStarts, reviewLanes, roomIn } from "./groupTurns.js";
import { type Tables, UNGROUPED } from "./Tables.js";

const DUE_LATER = [SCHEDULED, RETRYING] as const;

/** The answer to a claim, if a read is enough to tell that it would change nothing. */
export function emptyClaim(tables: Tables, request: ClaimRequest): Claim | undefined {
  const { state, now } = tables;
  if (state.pausedUntil <= now && request.limit > 0 && waitingIn(tables) > 0) return undefined;
  const dueAt = nextDue(tables, -Number.MAX_VALUE);
  return dueAt > now ? answer(tables, request, [], dueAt) : undefined;
}

export function claimJobs(tables: Tables, request: ClaimRequest): Claim {
  const { state, lanes, now } = tables;
  const { counters } = state;
  let wakeAt = promoteDue(tables);
  if (state.pausedUntil > now || request.limit === 0 || waitingIn(tables) === 0) {
    return answer(tables, request, [], wakeAt);
  }

  const rateLimit = state.limits.rateLimit ?? request.limits.rateLimit;
  const rate = rateWindow(tables, UNGROUPED, rateLimit);
  const free = (state.limits.concurrency ?? Infinity) - counters[ACTIVE];
  const limit = Math.min(request.limit, rate.room, free);
  const takesTurns = limit > 0 && counters[WAITING_IN_GROUP] > 0;
  const jobs = takesTurns
    ? takeTurns(tables, request, limit)
    : lease(tables, request, UNGROUPED, Number.MAX_VALUE, limit, 0);
  recordStarts(tables, UNGROUPED, rateLimit, jobs.length);
  if (jobs.length > 0) state.revisions.counts++;

  if (jobs.length < request.limit && waitingIn(tables) > 0) {
    if (jobs.length >= rate.room) {
      wakeAt = Math.min(wakeAt, rateWindow(tables, UNGROUPED, rateLimit).opensAt);
    } else if (takesTurns && jobs.length < limit) {
      wakeAt = Math.min(wakeAt, lanes.nextReview());
    }
  }
  return answer(tables, request, jobs, wakeAt);
}

function waitingIn({ state: { counters } }: Tables): number {
  return counters[WAITING] + counters[WAITING_IN_GROUP];
}

function answer(tables: Tables, { limits }: ClaimRequest, jobs: LeasedJob[], dueAt: number): Claim {
  const { state, now } = tables;
  const rateLimit = state.limits.rateLimit ?? limits.rateLimit;
  const isRateLimited = Boolean(rateLimit || limits.groupRateLimit || state.groupsWithLimits);
  const resumesAt = endOfPause(state.pausedUntil, now);
  const wakeAt = waitingIn(tables) > 0 ? Math.min(dueAt, resumesAt) : dueAt;
  return { jobs, now, wakeInMs: wakeAt - now, rateLimit, isRateLimited };
}

function nextDue({ jobs, state: { counters } }: Tables, after: number): number {
  let dueAt = Infinity;
  for (const state of DUE_LATER) {
    if (counters[state] > 0) dueAt = Math.min(dueAt, jobs.nextRank(state, after));
  }
  return dueAt;
}

/** Makes due jobs wait, and says when the next is due. */
function promoteDue(tables: Tables): number {
  const { jobs, state: queue, now } = tables;
  const firstDue = nextDue(tables, -Number.MAX_VALUE);
  if (firstDue > now) return firstDue;
  let promoted = 0;
  for (const state of DUE_LATER) {
    for (const [lane, count] of jobs.promoteDue(state)) {
      const group = lane === UNGROUPED ? undefined : lane;
      queue.counters[state] -= count;
      countIn(tables, waitingState(group), group, count);
      promoted += count;
    }
  }
  // Only followers are left. Whatever ends a twin also brings about a claim.
  for (const job of jobs.ranked(SCHEDULED, -Number.MAX_VALUE, now, Infinity)) {
    if (jobs.twins(job.dedupeKey as string).length > 1) continue;
    const flags = job.flags & ~FOLLOWS_TWIN;
    moveJob(tables, job, { ...placementOf({ ...job, flags }, now, now), flags });
    promoted++;
  }
  if (promoted > 0) queue.revisions.jobs++;
  return nextDue(tables, now);
}

/** In each round, the lanes with the best priority share what is left of the limit. */
function takeTurns(tables: Tables, request: ClaimRequest, limit: number): LeasedJob[] {
  const jobs: LeasedJob[] = [];
  reviewLanes(tables, request.limits);
  while (jobs.length < limit) {
    const ready = tables.lanes.ready(limit - jobs.length);
    if (ready.length === 0) break;
    const share = Math.floor((limit - jobs.length) / ready.length);
    for (const { name, priority } of ready) {
      const limits = limitsOf(tables, name, request.limits);
      const room = Math.min(share, roomIn(tables, name, limits).room);
      const flags = limits.concurrency === 1 ? KEEPS_PLACE : 0;
      const taken = lease(tables, request, name, priority, room, flags);
      recordStarts(tables, name, limits.rateLimit, taken.length);
      fileLane(tables, name, limits, true);
      for (const job of taken) jobs.push(job);
    }
  }
  return jobs;
}

function lease(
  { jobs, state: { counters } }: Tables,
  { worker, token }: ClaimRequest,
  lane: string,
  worstRank: number,
  limit: number,
  flags: number,
): LeasedJob[] {
  if (limit <= 0) return [];
  const terms = { workerKey: worker.key, worker: worker.id, token, flags };
  const leased = jobs.lease(lane, worstRank, limit, terms);
  counters[lane === UNGROUPED ? WAITING : WAITING_IN_GROUP] -= leased.length;
  counters[ACTIVE] += leased.length;
  return leased;
}
