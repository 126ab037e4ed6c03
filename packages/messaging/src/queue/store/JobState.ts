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
 *   WAITING, WAITING_IN_GROUP   the priority
 *   SCHEDULED, RETRYING         when it is due
 *   ACTIVE                      when its lease ends
 *   COMPLETED, FAILED           when it finished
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
