/**
 * Where a stored job is. These numbers are part of every stored format.
 *
 *   add ──► SCHEDULED ──due──► WAITING ──claim──► ACTIVE ──► COMPLETED
 *    └───────────────────────► ▲ ▲ ▲              │ │ └────► FAILED ─┐
 *                              │ │ └─handed back──┘ ▼                │
 *                              │ └──────due───── RETRYING            │
 *                              └───────────────retry─────────────────┘
 *
 * Every store orders the jobs of one state by (rank, seq), so one index serves all its work:
 *
 *   WAITING, WAITING_IN_GROUP   the priority, or FIRST_RANK
 *   SCHEDULED, RETRYING         when it is due
 *   ACTIVE                      the key of the worker that holds it
 *   COMPLETED, FAILED           the order of finishing
 *
 * The numbers up to 31 are free for more states.
 */
export type JobState = 0 | 1 | 2 | 3 | 4 | 5 | 6;

export const WAITING = 0;
/** Kept apart from WAITING so that no claim ever walks over a blocked group's backlog. */
export const WAITING_IN_GROUP = 1;
export const SCHEDULED = 2;
/** Scheduled after an attempt: `idle` waits for it, and it keeps its place in an ordered group. */
export const RETRYING = 3;
export const ACTIVE = 4;
export const COMPLETED = 5;
export const FAILED = 6;

/** A job's state as users see it. A job that waits for a retry is `scheduled`. */
export type JobStatus = "waiting" | "scheduled" | "active" | "completed" | "failed";

export const STATUS_OF = [
  "waiting",
  "waiting",
  "scheduled",
  "scheduled",
  "active",
  "completed",
  "failed",
] as const satisfies readonly JobStatus[];

/** The first and last state of each status. */
export const STATES_OF: Record<JobStatus, readonly [JobState, JobState]> = {
  waiting: [WAITING, WAITING_IN_GROUP],
  scheduled: [SCHEDULED, RETRYING],
  active: [ACTIVE, ACTIVE],
  completed: [COMPLETED, COMPLETED],
  failed: [FAILED, FAILED],
};

/** The rank of a job that has come back to its ordered group: it goes before all the others. */
export const FIRST_RANK = -Number.MAX_VALUE;

// The bits of a job's `flags`. They are part of every stored format too.

/** The processor may have been called under the present lease, so losing it counts as a stall. */
export const STARTED = 1;
/** It was held by a worker that died. It is not run until STARTED has been stored. */
export const SUSPECT = 2;
/** It was claimed in an ordered group. */
export const KEEPS_PLACE = 4;
/** It was added while its twin was running, and stays SCHEDULED until that has finished. */
export const FOLLOWS_TWIN = 8;
/** It has KEEPS_PLACE only from being claimed ahead, and loses it if it is handed back unbegun. */
export const BORROWS_PLACE = 16;

/** The state in which a job waits for a slot. */
export function waitingState(group: string | undefined): typeof WAITING | typeof WAITING_IN_GROUP {
  return group === undefined ? WAITING : WAITING_IN_GROUP;
}

export function waitingRank({ flags, priority }: { flags: number; priority: number }): number {
  return flags & KEEPS_PLACE ? FIRST_RANK : priority;
}
