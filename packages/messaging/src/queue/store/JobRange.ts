import type { JobStatus } from "./JobState.js";

/** Where a job stands among those of its status. See `JobState` for what its rank is. */
export interface JobPosition {
  readonly rank: number;
  readonly seq: number;
}

/** Some neighbouring jobs of one status, in the order that the store keeps them in anyway. */
export interface JobRange {
  readonly status: JobStatus;
  /** Left out of the answer. Without it, the range begins at the very start or end. */
  readonly from: JobPosition | undefined;
  /** 1 for rising places, -1 for falling ones. */
  readonly direction: 1 | -1;
  readonly limit: number;
}

export function comparePositions(a: JobPosition, b: JobPosition): number {
  return a.rank === b.rank ? a.seq - b.seq : a.rank - b.rank;
}

/** Picks a range out of places in any order. It is quickest when they are roughly rising. */
export function pickRange(places: readonly JobPosition[], range: JobRange): JobPosition[] {
  const { from, direction, limit } = range;
  const compare = (a: JobPosition, b: JobPosition): number => direction * comparePositions(a, b);
  let best: JobPosition[] = [];
  let worst: JobPosition | undefined;
  for (let i = 0; i < places.length; i++) {
    const place = places[direction === 1 ? i : places.length - 1 - i] as JobPosition;
    if ((from && compare(place, from) <= 0) || (worst && compare(place, worst) > 0)) continue;
    if (best.push(place) < 2 * limit) continue;
    best = best.sort(compare).slice(0, limit);
    worst = best.at(-1);
  }
  return best
    .sort(compare)
    .slice(0, limit)
    .map(({ rank, seq }) => ({ rank, seq }));
}
