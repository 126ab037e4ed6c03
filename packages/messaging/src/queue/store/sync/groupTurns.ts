// A lane's row says whether it can be claimed from and when its turn is, so a claim never looks at
// the jobs of a group that is blocked. postgres/sql/groupTurns.ts follows the same rules.
import { ACTIVE, RETRYING } from "../JobState.js";
import type { WorkerLimits } from "../JobStore.js";
import type { Limits, RateLimit } from "../records.js";
import { type Tables, UNGROUPED } from "./Tables.js";

/** How many more jobs may start now, and when time alone next lets more. */
interface Room {
  readonly room: number;
  readonly opensAt: number;
}

const UNLIMITED: Room = { room: Infinity, opensAt: Infinity };

export function rateWindow({ starts, now }: Tables, name: string, limit?: RateLimit): Room {
  if (!limit) return UNLIMITED;
  const { max, windowMs } = limit;
  const newest = starts.newest(name);
  // Starts lie in the future once the clock is set back, or if format 1 stored their window's end.
  if (newest && newest.at > now) starts.moveBack(name, windowMs);
  const oldest = newest && starts.oldestAfter(name, now - windowMs);
  if (!oldest) return { room: max, opensAt: Infinity };
  return { room: max - (newest.total - oldest.earlier), opensAt: oldest.at + windowMs };
}

export function recordStarts(
  { starts, now }: Tables,
  name: string,
  limit: RateLimit | undefined,
  count: number,
): void {
  if (!limit || count === 0) return;
  const earlier = starts.newest(name)?.total ?? 0;
  starts.add(name, { at: now, earlier, total: earlier + count }, now + limit.windowMs);
}

export function limitsOf({ state, groupLimits }: Tables, lane: string, own: WorkerLimits): Limits {
  if (lane === UNGROUPED) return {};
  const stored = state.groupsWithLimits > 0 ? groupLimits.get(lane) : undefined;
  return {
    concurrency: stored?.concurrency ?? own.groupConcurrency,
    rateLimit: stored?.rateLimit ?? own.groupRateLimit,
  };
}

export function roomIn(tables: Tables, lane: string, { concurrency, rateLimit }: Limits): Room {
  const rate = rateWindow(tables, lane, rateLimit);
  if (concurrency === undefined || rate.room <= 0) return rate;
  const { jobs } = tables;
  const retrying = concurrency === 1 ? jobs.countInGroup(lane, RETRYING) : 0;
  const free = concurrency - jobs.countInGroup(lane, ACTIVE) - retrying;
  return { room: Math.min(rate.room, free), opensAt: Infinity };
}

export function reviewLanes(tables: Tables, limits: WorkerLimits): void {
  const { lanes, state } = tables;
  const { groupConcurrency, groupRateLimit: rate } = limits;
  const present = `${groupConcurrency}/${rate?.max}/${rate?.windowMs}`;
  if (present !== state.laneLimits) lanes.touchBlocked();
  state.laneLimits = present;
  for (const name of lanes.toReview()) {
    fileLane(tables, name, limitsOf(tables, name, limits), false);
  }
  fileLane(tables, UNGROUPED, {}, false);
}

export function fileLane(tables: Tables, name: string, limits: Limits, wasServed: boolean): void {
  const { jobs, lanes, state } = tables;
  // Two for each lane served, which leaves a place for newcomers before the last.
  if (wasServed) state.turn += 2;
  const head = jobs.laneHead(name);
  if (!head) {
    lanes.delete(name);
    return;
  }
  const { room, opensAt } = roomIn(tables, name, limits);
  const priority = room > 0 ? head.priority : undefined;
  const reviewAt = room > 0 || opensAt === Infinity ? undefined : opensAt;
  const turn = wasServed ? state.turn : state.turn - 1;
  lanes.put({ name, priority, turn, head: head.seq, reviewAt }, wasServed);
}
