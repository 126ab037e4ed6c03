// Reads that are plain statements, since they take no lock and may give a long answer.
import { escapeText, unescapeText } from "@millrace/internal";
import type { PostgresConnection } from "@millrace/utils";
import { type JobPosition, type JobRange, pickRange } from "../JobRange.js";
import { ACTIVE, COMPLETED, STATES_OF } from "../JobState.js";
import { type DeadLetter, type JobProgress, LOG_MARK_LENGTH, type StoredJob } from "../records.js";
import { type JobRow, type ProgressRow, possibleSeqs, progressOf, storedJobOf } from "../rows.js";
import type { QueueFunctions } from "./QueueFunctions.js";
import { inState, jobKeys } from "./sql/fragments.js";

const QUEUE = "$1::integer";
const GIVEN = `key = ANY (${jobKeys("$2::bigint[]", QUEUE)})`;

const jobsOf = ({ db }: QueueFunctions): string => `${db.schema}.millrace_jobs`;
const asJson = (query: string): string =>
  `SELECT to_json(found)::text AS json FROM (${query}) found`;

/** The names of the queues in a schema of any format. It changes nothing. */
export async function postgresQueueNames(db: PostgresConnection): Promise<string[]> {
  const table = `${db.schema}.millrace_queues`;
  const found = await db.query("SELECT 1 WHERE to_regclass($1) IS NOT NULL", [table]);
  if (found.rows.length === 0) return [];
  const sql = `SELECT name FROM ${table} ORDER BY name COLLATE "C"`;
  return (await db.query<{ name: string }>(sql)).rows.map(({ name }) => unescapeText(name));
}

export async function getJobs(
  functions: QueueFunctions,
  seqs: readonly number[],
): Promise<StoredJob[]> {
  const sql = asJson(`
    SELECT *, CASE WHEN state >= ${COMPLETED} THEN floor(rank) END AS finished_at
    FROM ${jobsOf(functions)} WHERE ${GIVEN}`);
  return (await functions.select<JobRow>(sql, possibleSeqs(seqs))).map(storedJobOf);
}

/** By seq. It comes as it is stored, since escaping it as JSON would cost more than the read. */
export async function getData(
  functions: QueueFunctions,
  seqs: readonly number[],
): Promise<Map<number, string>> {
  const { id } = await functions.open();
  const sql = `SELECT seq::text, data FROM ${jobsOf(functions)} WHERE ${GIVEN}`;
  const { rows } = await functions.db.query<{ seq: string; data: string }>(sql, [id, `{${seqs}}`]);
  return new Map(rows.map(({ seq, data }) => [Number(seq), data]));
}

export async function getProgress(
  functions: QueueFunctions,
  seqs: readonly number[],
): Promise<JobProgress[]> {
  const sql = asJson(`
    SELECT seq, state, token, progress,
      CASE state WHEN ${ACTIVE} THEN substr(logs, 1, ${LOG_MARK_LENGTH}) END AS log_mark
    FROM ${jobsOf(functions)} WHERE ${GIVEN}`);
  return (await functions.select<ProgressRow>(sql, possibleSeqs(seqs))).map(progressOf);
}

export async function seqOf(functions: QueueFunctions, id: string): Promise<number | undefined> {
  const sql = `SELECT seq::text AS json FROM ${jobsOf(functions)} WHERE id = $2 AND queue + 0 = ${QUEUE}`;
  return (await functions.select<number>(sql, escapeText(id)))[0];
}

export function lettersOf(functions: QueueFunctions, workerKey: number): Promise<DeadLetter[]> {
  const sql = asJson(`
    SELECT seq, token, data, attempts, error FROM ${functions.db.schema}.millrace_dead_letters
    WHERE queue = ${QUEUE} AND holder = $2 ORDER BY seq LIMIT 100`);
  return functions.select(sql, workerKey);
}

export async function browseJobs(
  functions: QueueFunctions,
  range: JobRange,
): Promise<JobPosition[]> {
  const { status, from, direction, limit } = range;
  const [beyond, order] = direction === 1 ? [">", "ASC"] : ["<", "DESC"];
  const selects = [...new Set(STATES_OF[status])].map(
    (state) => `(
      SELECT rank, seq FROM ${jobsOf(functions)} WHERE ${inState(state, QUEUE)}
        ${from ? `AND (rank, seq) ${beyond} ($3::float8, $4::bigint)` : ""}
      ORDER BY rank ${order}, seq ${order} LIMIT $2)`,
  );
  const start = from ? [from.rank, from.seq] : [];
  const sql = asJson(selects.join(" UNION ALL "));
  return pickRange(await functions.select<JobPosition>(sql, limit, ...start), range);
}
