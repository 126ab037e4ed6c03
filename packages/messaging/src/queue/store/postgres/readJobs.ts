import { COMPLETED, FAILED, STATES_OF, WAITING } from "../JobState.js";
import type { Page, StoredJob } from "../JobStore.js";
import { type JobRow, storedJobOf } from "../sql/JobRow.js";
import { isRare } from "../sql/RowCounts.js";
import type { Session } from "./Session.js";
import { jobId, LAST_SEQ } from "./sql/fragments.js";

const QUEUE = "$1::integer";
const GIVEN = `id = ANY (ARRAY(SELECT ${jobId("given", QUEUE)} FROM unnest($2::bigint[]) given))`;

const table = (session: Session): string => `${session.db.schema}.millrace_jobs`;
const possible = (seqs: readonly number[]): number[] => seqs.filter((seq) => seq <= LAST_SEQ);

async function selectJobs(
  session: Session,
  rest: string,
  ...values: unknown[]
): Promise<StoredJob[]> {
  const sql = `SELECT to_json(job)::text AS json FROM ${table(session)} job WHERE ${rest}`;
  return (await session.select<JobRow>(sql, ...values)).map(storedJobOf);
}

export function getJobs(session: Session, seqs: readonly number[]): Promise<StoredJob[]> {
  return selectJobs(session, GIVEN, possible(seqs));
}

export function unfinishedJobs(session: Session, seqs: readonly number[]): Promise<number[]> {
  const sql = `SELECT seq::text AS json FROM ${table(session)} WHERE ${GIVEN} AND state + 0 < ${COMPLETED}`;
  return session.select<number>(sql, possible(seqs));
}

export async function listJobs(session: Session, page: Page): Promise<StoredJob[]> {
  const { status, limit } = page;
  const [first, last] = status ? STATES_OF[status] : [WAITING, FAILED];
  const after = Math.min(page.after, LAST_SEQ);
  if (status) await session.call("summary");
  const rest =
    status && isRare(session.known.census, status)
      ? `id = ANY (ARRAY(
           SELECT ${jobId("seq", QUEUE)} FROM ${table(session)}
           WHERE queue * 8 + state BETWEEN ${QUEUE} * 8 + ${first} AND ${QUEUE} * 8 + ${last}
             AND seq > $2 ORDER BY seq LIMIT $3)) ORDER BY id`
      : `id > ${jobId("$2::bigint", QUEUE)} AND id <= ${jobId(`${LAST_SEQ}`, QUEUE)}
         AND state + 0 BETWEEN ${first} AND ${last} ORDER BY id LIMIT $3`;
  return selectJobs(session, rest, after, limit);
}
