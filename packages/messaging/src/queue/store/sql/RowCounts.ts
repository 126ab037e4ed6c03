import { type JobStatus, STATES_OF } from "../JobState.js";
import type { StateCounts } from "../JobStore.js";

/** How many rows are in each `JobState`, then how many completed and failed ones were dropped. */
export type RowCounts = [number, number, number, number, number, number, number, number, number];

export const DROPPED_COMPLETED = 7;
export const DROPPED_FAILED = 8;

export function noRows(): RowCounts {
  return [0, 0, 0, 0, 0, 0, 0, 0, 0];
}

export function stateCountsOf(census: RowCounts, paused: boolean): StateCounts {
  const [waiting, inGroup, scheduled, retrying, active, completed, failed] = census;
  return {
    waiting: waiting + inGroup,
    scheduled,
    retrying,
    active,
    completed: completed + census[DROPPED_COMPLETED],
    failed: failed + census[DROPPED_FAILED],
    paused,
  };
}

/**
 * An index on (state, seq) would be paid for by every job, so a page of one status is found in
 * whichever other way reads fewer rows at worst: by sorting the jobs of that status if they are
 * rare, or else by walking all jobs in order and skipping the rest.
 */
export function isRare(census: RowCounts, status: JobStatus): boolean {
  const [first, last] = STATES_OF[status];
  const sum = (counts: number[]): number => counts.reduce((a, b) => a + b, 0);
  return 2 * sum(census.slice(first, last + 1)) < sum(census.slice(0, DROPPED_COMPLETED));
}
