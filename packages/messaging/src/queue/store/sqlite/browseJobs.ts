import { type JobPosition, type JobRange, pickRange } from "../JobRange.js";
import { STATES_OF } from "../JobState.js";
import type { Scope } from "./Ledger.js";
import { JOB_ID, LAST_SEQ, SEQ } from "./migrations.js";

export function browseJobs({ db, queue }: Scope, range: JobRange): JobPosition[] {
  const { status, from, direction, limit } = range;
  const [beyond, order] = direction === 1 ? [">", "ASC"] : ["<", "DESC"];
  const select = (state: number, condition: string, ...values: number[]): JobPosition[] =>
    db
      .prepare<JobPosition>(
        `SELECT rank, ${SEQ} AS seq FROM millrace_jobs INDEXED BY millrace_jobs_order
         WHERE queue = ? AND state = ? AND ${condition} ORDER BY rank ${order}, id ${order} LIMIT ?`,
      )
      .all(queue, state, ...values, limit);
  const places = [...new Set(STATES_OF[status])].flatMap((state) => {
    if (!from) return select(state, "true");
    // Two seeks, since a comparison of (rank, id) would walk through every job of that rank.
    const seq = Math.min(from.seq, LAST_SEQ);
    return [
      ...select(state, `rank = ? AND id ${beyond} ${JOB_ID}`, from.rank, queue, seq),
      ...select(state, `rank ${beyond} ?`, from.rank),
    ];
  });
  return pickRange(places, range);
}
