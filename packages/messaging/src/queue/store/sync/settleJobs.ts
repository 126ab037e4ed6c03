import { DEAD_LETTERS, MINUTE_COMPLETED, MINUTE_FAILED } from "../counts.js";
import {
  ACTIVE,
  COMPLETED,
  FAILED,
  RETRYING,
  SCHEDULED,
  WAITING,
  waitingRank,
  waitingState,
} from "../JobState.js";
import type { Keep } from "../JobStore.js";
import type { DeadLetter, Outcome } from "../records.js";
import { countIn, dropFirst } from "./editJobs.js";
import type { Tables } from "./Tables.js";

export function letterKey({ seq, token }: Pick<DeadLetter, "seq" | "token">): string {
  return `${seq}/${token}`;
}

export function settleJobs(tables: Tables, outcomes: readonly Outcome[], keep: Keep): boolean[] {
  if (outcomes.length === 0) return [];
  const { jobs, waits, state: queue, now } = tables;
  const { counters } = queue;
  const isAwaited = !waits.isEmpty;
  let freesJobs = queue.limits.concurrency !== undefined;

  const accepted = outcomes.map((outcome) => {
    const { seq, token, group } = outcome;
    const state = outcome.state === WAITING ? waitingState(group) : outcome.state;
    let rank = waitingRank(outcome);
    if (state === RETRYING) rank = now + outcome.delay;
    else if (state >= COMPLETED) rank = ++queue.lastFinish;
    // A settled job keeps its token, so an outcome that is sent again is still accepted.
    if (!jobs.settle(outcome, state, rank)) return jobs.header(seq)?.token === token;

    countIn(tables, ACTIVE, group, -1);
    counters[state]++;
    // This worker may be closing, and then a follower is for another to claim.
    const mayBeFollowed = outcome.dedupeKey !== undefined && counters[SCHEDULED] > 0;
    freesJobs ||= state < COMPLETED || group !== undefined || mayBeFollowed;
    if (state !== COMPLETED && state !== FAILED) return true;
    counters[state === COMPLETED ? MINUTE_COMPLETED : MINUTE_FAILED]++;
    if (isAwaited) waits.end({ seq, state, result: outcome.result, error: outcome.error });
    if (outcome.letterHolder !== undefined) keepLetter(tables, outcome, outcome.letterHolder);
    return true;
  });

  dropFirst(tables, COMPLETED, counters[COMPLETED] - keep.completed);
  dropFirst(tables, FAILED, counters[FAILED] - keep.failed);
  queue.revisions[freesJobs ? "jobs" : "counts"]++;
  return accepted;
}

function keepLetter({ jobs, letters, state }: Tables, outcome: Outcome, holder: number): void {
  const { seq, token, attempts, error } = outcome;
  const data = jobs.get(seq)?.data;
  letters.set(letterKey(outcome), { seq, token, data, attempts, error, holder });
  state.counters[DEAD_LETTERS]++;
}
