import type { JobStatus } from "./JobState.js";

/** Where a job stands among those of its status. See `JobState` for what its rank is. */
export interface Place {
  readonly rank: number;
  readonly seq: number;
}

/** Some neighbouring jobs of one status, in the order that the store keeps them in anyway. */
export interface Stretch {
  readonly status: JobStatus;
  /** Left out of the answer. Without it, the stretch begins at the very start or end. */
  readonly from: Place | undefined;
  /** 1 for rising places, -1 for falling ones. */
  readonly direction: 1 | -1;
  readonly limit: number;
}

export function comparePlaces(a: Place, b: Place): number {
  return a.rank === b.rank ? a.seq - b.seq : a.rank - b.rank;
}

/** Picks a stretch out of places in any order. It is quickest when they are roughly rising. */
export function pickStretch(places: readonly Place[], stretch: Stretch): Place[] {
  const { from, direction, limit } = stretch;
  const compare = (a: Place, b: Place): number => direction * comparePlaces(a, b);
  let best: Place[] = [];
  let worst: Place | undefined;
  for (let i = 0; i < places.length; i++) {
    const place = places[direction === 1 ? i : places.length - 1 - i] as Place;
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
