import { type JobPosition, type JobRange, pickRange } from "../JobRange.js";
import { STATES_OF } from "../JobState.js";
import type { Session } from "./Session.js";

export async function browseJobs(session: Session, range: JobRange): Promise<JobPosition[]> {
  const { status, from, direction, limit } = range;
  const [beyond, order] = direction === 1 ? [">", "ASC"] : ["<", "DESC"];
  const selects = [...new Set(STATES_OF[status])].map(
    (state) => `(
      SELECT rank, seq FROM ${session.db.schema}.millrace_jobs
      WHERE queue * 8 + state = $1::integer * 8 + ${state}
        ${from ? `AND (rank, seq) ${beyond} ($3::float8, $4::bigint)` : ""}
      ORDER BY rank ${order}, seq ${order} LIMIT $2)`,
  );
  const sql = `SELECT to_json(place)::text AS json FROM (${selects.join(" UNION ALL ")}) place`;
  const places = await session.select<JobPosition>(
    sql,
    limit,
    ...(from ? [from.rank, from.seq] : []),
  );
  return pickRange(places, range);
}
