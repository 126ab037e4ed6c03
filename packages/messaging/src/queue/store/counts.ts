import {
  ACTIVE,
  COMPLETED,
  FAILED,
  type JobStatus,
  RETRYING,
  SCHEDULED,
  STATES_OF,
  WAITING,
  WAITING_IN_GROUP,
} from "./JobState.js";

/** How many jobs are kept in each `JobState`, then the counts below. This is a stored format. */
export type Counters = [
  ...states: [number, number, number, number, number, number, number],
  ...others: [number, number, number, number, number, number],
];

/** Finished jobs that `keep` has dropped. */
export const DROPPED_COMPLETED = 7;
export const DROPPED_FAILED = 8;
export const DEAD_LETTERS = 9;
/** What has happened in the last minute in which anything did. */
export const MINUTE_ADDED = 10;
export const MINUTE_COMPLETED = 11;
export const MINUTE_FAILED = 12;
export const COUNTERS = 13;

export const MINUTE_MS = 60_000;
/** How long the counts of a minute are kept. */
export const MINUTES_KEPT_MS = 24 * 60 * MINUTE_MS;

/** The end of a pause that only `resume` ends. Unlike Infinity, JSON keeps it. */
export const NEVER = 8.64e15;

export interface MinuteCounts {
  /** When the minute began. */
  readonly at: number;
  readonly added: number;
  readonly completed: number;
  readonly failed: number;
}

export interface StateCounts {
  readonly waiting: number;
  readonly scheduled: number;
  readonly retrying: number;
  readonly active: number;
  /** These two include the jobs that `keep` has dropped, and the next two do not. */
  readonly completed: number;
  readonly failed: number;
  readonly keptCompleted: number;
  readonly keptFailed: number;
  readonly deadLetters: number;
  readonly paused: boolean;
  /** When the pause ends by itself, if it does. */
  readonly pausedUntil: number | undefined;
}

export function zeroCounters(): Counters {
  return new Array(COUNTERS).fill(0) as Counters;
}

export function stateCountsOf(counters: Counters, pausedUntil: number, now: number): StateCounts {
  const paused = pausedUntil > now;
  return {
    waiting: counters[WAITING] + counters[WAITING_IN_GROUP],
    scheduled: counters[SCHEDULED],
    retrying: counters[RETRYING],
    active: counters[ACTIVE],
    completed: counters[COMPLETED] + counters[DROPPED_COMPLETED],
    failed: counters[FAILED] + counters[DROPPED_FAILED],
    keptCompleted: counters[COMPLETED],
    keptFailed: counters[FAILED],
    deadLetters: counters[DEAD_LETTERS],
    paused,
    pausedUntil: paused && pausedUntil < NEVER ? pausedUntil : undefined,
  };
}

export function keptWithStatus(counters: Counters, status: JobStatus): number {
  const [first, last] = STATES_OF[status];
  return counters[first] + (last === first ? 0 : counters[last]);
}

/** The minute that the counters are in, unless nothing has happened in it. */
export function openMinute(counters: Counters, at: number): MinuteCounts | undefined {
  const added = counters[MINUTE_ADDED];
  const completed = counters[MINUTE_COMPLETED];
  const failed = counters[MINUTE_FAILED];
  return added + completed + failed > 0 ? { at, added, completed, failed } : undefined;
}

/** When a pause ends by itself; Infinity if there is none, or if it does not. */
export function endOfPause(pausedUntil: number, now: number): number {
  return pausedUntil > now && pausedUntil < NEVER ? pausedUntil : Infinity;
}
