const keyOf = (id: string): string =>
  `sha256(convert_to(length($1::text) || ':' || $1::text || ${id}, 'UTF8'))`;

const millisecondsOf = (column: string): string =>
  `floor(extract(epoch FROM ${column}) * 1000)::float8 AS ${column}`;

/** In every statement, $1 is the pipeline's name. */
export function postgresStatements(schema: string) {
  const runs = `${schema}.millrace_runs`;
  const entries = `${schema}.millrace_run_entries`;
  const theRun = `key = ${keyOf("$2::text")}`;
  const listedColumns = `id, status, failure, details, ${millisecondsOf("started_at")}, ${millisecondsOf("finished_at")}`;
  return {
    /**
     * Applies a batch of writes and gives the owners whose writes were accepted. The row lock is the
     * fence: a takeover either waits for this write, and then reads it, or comes first and voids it.
     * Rows are locked in order of key, so that the batches of two processes do not deadlock.
     */
    write: `
      WITH writes AS MATERIALIZED (
        SELECT *, ${keyOf("id")} AS key FROM json_to_recordset($2::json) AS given(
          ordinal integer, kind text, id text, owner text, position integer, body text,
          details text, status text, failure text, finished boolean)
        ORDER BY key
      ), held AS MATERIALIZED (
        SELECT run.seq, writes.* FROM writes, LATERAL (
          SELECT seq FROM ${runs} WHERE key = writes.key AND owner = writes.owner FOR NO KEY UPDATE
        ) run
        WHERE kind <> 'create'
      ), created AS (
        INSERT INTO ${runs} (key, pipeline, id, owner, status, started_at, request, details)
        SELECT key, $1, id, owner, 'running', clock_timestamp(), body, details
        FROM writes WHERE kind = 'create' ORDER BY ordinal
        ON CONFLICT (key) DO NOTHING RETURNING owner
      ), appended AS (
        INSERT INTO ${entries} (run, position, entry)
        SELECT seq, position, body FROM held WHERE kind = 'append'
      ), updated AS (
        UPDATE ${runs} run SET status = held.status, output = held.body, failure = held.failure,
          finished_at = CASE WHEN held.finished THEN clock_timestamp() END
        FROM held
        WHERE run.seq = held.seq AND kind = 'update'
          AND run.seq = ANY (ARRAY(SELECT seq FROM held WHERE kind = 'update'))
      )
      SELECT owner FROM created UNION ALL SELECT owner FROM held`,
    takeOver: `UPDATE ${runs} SET owner = $3 WHERE ${theRun}`,
    read: `SELECT ${listedColumns}, request, output FROM ${runs} WHERE ${theRun}`,
    entries: `
      SELECT entry FROM ${entries}
      WHERE run = (SELECT seq FROM ${runs} WHERE ${theRun}) ORDER BY position`,
    list: `
      SELECT ${listedColumns} FROM ${runs}
      WHERE pipeline = $1
        AND ($2::text IS NULL OR seq < (SELECT seq FROM ${runs} WHERE ${theRun}))
        AND ($3::text[] IS NULL OR status = ANY ($3))
      ORDER BY seq DESC LIMIT $4`,
    remove: `DELETE FROM ${runs} WHERE ${theRun}`,
    // A run that is locked is being resumed or trimmed by another process, so it is passed over.
    trim: `
      DELETE FROM ${runs} WHERE seq = ANY (ARRAY(
        SELECT seq FROM ${runs}
        WHERE pipeline = $1 AND (finished_at, seq) <= (
          SELECT finished_at, seq FROM ${runs} WHERE pipeline = $1 AND finished_at IS NOT NULL
          ORDER BY finished_at DESC, seq DESC OFFSET $2 LIMIT 1)
        FOR UPDATE SKIP LOCKED))`,
  };
}
