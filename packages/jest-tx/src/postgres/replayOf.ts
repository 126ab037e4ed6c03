import { inspect } from "node:util";
import { show, toError } from "@millrace/internal";
import type { Statement } from "../sql/splitStatements.js";
import type { BatchingConnection } from "./BatchingConnection.js";
import type { PgResult } from "./pg.js";
import { isSubmittable, namesMillrace, type Request } from "./Request.js";

type Replay = () => Promise<void>;

/** The last value of each sequence, by its oid. It is 0 before the first. */
type Sequences = ReadonlyMap<unknown, unknown>;

const READ_SEQUENCES = `
  SELECT class.oid::text AS id, coalesce(pg_sequence_last_value(class.oid), 0)::text AS last
  FROM pg_class class JOIN pg_namespace space ON space.oid = relnamespace
  WHERE relkind = 'S' AND relname LIKE 'millrace\\_%' AND strpos($1, nspname) > 0
    AND has_table_privilege(class.oid, 'SELECT') AND has_table_privilege(class.oid, 'UPDATE')`;
const REWIND = `
  SELECT pg_sequence_last_value($1::oid)::text AS last, setval($1::oid, $2::bigint + 1, false)`;
const RESTORE = "SELECT setval($1::oid, greatest(pg_sequence_last_value($1::oid), $2::bigint))";

/** The youngest transaction id that this connection holds is that of the savepoint it is in. */
const CURRENT_XID = `SELECT transactionid FROM pg_locks
  WHERE pid = pg_backend_pid() AND locktype = 'transactionid' ORDER BY age(transactionid) LIMIT 1`;

/** Makes the function that repeats a request. Call it inside the savepoint where the request ran. */
export async function replayOf(
  connection: BatchingConnection,
  request: Request,
  result: PgResult,
  sequencesBefore: Sequences,
): Promise<Replay> {
  const replay =
    (await insertAgain(connection, request, result)) ?? runAgain(connection, request, result);
  const sequencesAfter = await readSequences(connection, request);
  const drawn = [...sequencesBefore].filter(([id, last]) => sequencesAfter.get(id) !== last);
  return () =>
    withRewound(connection, drawn, replay).catch((cause: unknown) => {
      const text = show(request.statements[0]?.text.trim());
      throw new Error(
        `Two transactions overlapped on the test's one connection. One rolled back, and the ` +
          `other's ${text} could not be repeated: ${toError(cause).message}`,
        { cause },
      );
    });
}

/** The sequences that a request may draw jobs' seqs from: those of Millrace's schemas that it names. */
export async function readSequences(
  connection: BatchingConnection,
  { statements }: Request,
): Promise<Sequences> {
  const sql = statements.map(({ text }) => text).join();
  if (!namesMillrace(sql)) return new Map();
  const { rows } = await connection.send(READ_SEQUENCES, [sql]);
  return new Map(rows.map(({ id, last }) => [id, last]));
}

/** A job that is added again must get the seq that its caller was told. */
async function withRewound(
  connection: BatchingConnection,
  drawn: [id: unknown, last: unknown][],
  replay: Replay,
): Promise<void> {
  const [sequence, ...others] = drawn;
  if (!sequence) return replay();
  const [id, last] = sequence;
  const { rows } = await connection.send(REWIND, [id, last]);
  try {
    await connection.attempt(() => withRewound(connection, others, replay));
  } finally {
    await connection.send(RESTORE, [id, rows[0]?.last]);
  }
}

function runAgain(
  connection: BatchingConnection,
  { config, values, statements }: Request,
  first: PgResult,
): Replay {
  if (isSubmittable(config)) {
    const onlyReads = /^select$/i.test(statements[0]?.tokens[0] ?? "");
    return async () => {
      if (!onlyReads) throw new Error("it is a stream");
    };
  }
  const givesWrittenRows = statements.some(({ text }) => /\breturning\b/i.test(text));
  const outcome = (results: PgResult | PgResult[]): string => {
    const writes = [results].flat().filter((each) => givesWrittenRows || each.command !== "SELECT");
    const facts = writes.map((each) => [each.rowCount, givesWrittenRows && each.rows]);
    return inspect(facts, { depth: null, maxArrayLength: null, maxStringLength: null });
  };
  const expected = outcome(first);
  const savedValues = Array.isArray(values) ? [...values] : values;
  return async () => {
    const again = await connection.send(config, savedValues);
    if (outcome(again) !== expected) throw new Error("it gave another result the second time");
  };
}

/** An INSERT that ran again would draw new ids, so its rows are read and put back as they are. */
async function insertAgain(
  connection: BatchingConnection,
  { statements }: Request,
  result: PgResult,
): Promise<Replay | undefined> {
  const table = statements.length === 1 && insertedTable(statements[0] as Statement);
  if (!table || !result.rowCount) return undefined;
  const read = (): Promise<PgResult> =>
    connection.send(
      `SELECT count(*)::text AS count, array_agg(millrace_row)::text AS rows,
        (SELECT reltype::regtype::text FROM pg_class WHERE oid = $1::regclass) AS type,
        (SELECT string_agg(quote_ident(attname), ', ') FROM pg_attribute
          WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
        ) AS columns
      FROM ${table} millrace_row WHERE xmin = (${CURRENT_XID})`,
      [table],
    );
  // A view has no xmin and a role may lack SELECT. Then the statement itself is repeated.
  const found = await connection.attempt(read).catch(() => undefined);
  const { count, rows, type, columns } = found?.rows[0] ?? {};
  if (Number(count) !== result.rowCount) return undefined;
  return async () => {
    await connection.send(
      `INSERT INTO ${table} (${columns}) OVERRIDING SYSTEM VALUE
      SELECT ${columns} FROM unnest($1::text::${type}[])`,
      [rows],
    );
  };
}

/** The table of an INSERT that only adds rows, as the statement spells it. */
function insertedTable({ text, tokens }: Statement): string | undefined {
  const [insert, into, first, dot, second] = tokens;
  if (!/^insert into$/i.test(`${insert} ${into}`) || /\bdo\s+update\b/i.test(text))
    return undefined;
  return dot === "." ? `${first}.${second}` : first;
}
