// Part of the stored format: a database keeps the functions that it was given. Each takes a batch as
// JSON, in the shapes of workflow/store/WorkflowStore.ts, which also says what they must do.

/** Hears the workflow and id of each run that finishes, as a JSON array. */
export const FINISH_CHANNEL = "millrace_run_finished";

/** As for a pipeline's run. */
export const runKey = (workflow: string, id: string): string =>
  `sha256(convert_to(length(${workflow}) || ':' || ${workflow} || ${id}, 'UTF8'))`;

const milliseconds = (column: string): string => `floor(date_part('epoch', ${column}) * 1000)`;

/** The arguments of `json_build_object` for a ListedRun. */
export const listedFields = (run: string): string => `
  'id', ${run}.id, 'status', ${run}.status, 'details', ${run}.details, 'failure', ${run}.failure,
  'startedAt', ${milliseconds(`${run}.started_at`)}, 'finishedAt', ${milliseconds(`${run}.finished_at`)},
  'wakeAt', ${run}.wake_at, 'waitingFor', ${run}.waiting_for`;

const unreadMessages = (run: string, known: string): string => `
  ARRAY(SELECT json_build_object('seq', seq, 'kind', kind, 'name', name, 'sentAt', sent_at, 'value', value)
        FROM millrace_run_messages message
        WHERE message.run = ${run} AND value IS NOT NULL AND seq <> ALL (${known}) ORDER BY seq)`;

const GIVEN_KEY = runKey("given.workflow", "given.id");

// Sending takes only a key-share lock, so an application's open transaction holds up no step.
const REQUEST = `
  IF gives_way THEN PERFORM set_config('lock_timeout', '200', true); END IF;
  FOR given IN SELECT * FROM json_to_recordset(batch::json) AS (
    kind text, workflow text, id text, request text, details text, "wakeAt" float8, parent json,
    message json, interruption text, replaces text, position integer, entry text)
  LOOP
    hash := ${GIVEN_KEY};
    IF given.kind = 'create' THEN
      IF given.parent IS NOT NULL THEN
        PERFORM FROM millrace_runs
        WHERE seq = (given.parent->>'seq')::bigint AND owner = given.parent->>'owner' FOR KEY SHARE;
        IF NOT FOUND THEN
          RETURN NEXT '{"outcome":"missing"}';
          CONTINUE;
        END IF;
      END IF;
      LOOP
        INSERT INTO millrace_runs (
          key, pipeline, id, owner, status, started_at, request, details, wake_at, parent, parent_generation)
        VALUES (hash, given.workflow, given.id, '', 'queued', clock_timestamp(), given.request, given.details,
          given."wakeAt", (given.parent->>'seq')::bigint, (given.parent->>'generation')::integer)
        ON CONFLICT (key) DO NOTHING;
        IF FOUND THEN
          RETURN NEXT '{"outcome":"done"}';
          EXIT;
        END IF;
        RETURN QUERY SELECT json_build_object('outcome', 'refused', 'found', request)::text
          FROM millrace_runs WHERE key = hash;
        EXIT WHEN FOUND;
      END LOOP;
      CONTINUE;
    END IF;

    IF given.kind = 'send' THEN
      SELECT seq, status, finished_at, details, wake_at, interruption INTO stored
      FROM millrace_runs WHERE key = hash FOR KEY SHARE;
    ELSE
      SELECT seq, status, finished_at, details, wake_at, interruption INTO stored
      FROM millrace_runs WHERE key = hash FOR NO KEY UPDATE;
    END IF;
    outcome := 'done';
    IF NOT FOUND THEN
      outcome := 'missing';
    ELSIF given.kind = 'reopen' THEN
      IF stored.status = 'failed' THEN
        INSERT INTO millrace_run_entries VALUES (stored.seq, given.position, given.entry) ON CONFLICT DO NOTHING;
      END IF;
      IF stored.status = 'failed' AND FOUND THEN
        UPDATE millrace_runs SET status = 'queued', finished_at = NULL, failure = NULL, interruption = NULL
        WHERE seq = stored.seq;
      ELSE
        outcome := 'refused';
      END IF;
    ELSIF stored.finished_at IS NOT NULL THEN
      outcome := 'finished';
    ELSIF given.kind = 'send' THEN
      INSERT INTO millrace_run_messages (run, kind, name, key, sent_at, value)
      VALUES (stored.seq, given.message->>'kind', given.message->>'name', given.message->>'key',
        (given.message->>'sentAt')::float8, given.message->>'value')
      ON CONFLICT DO NOTHING;
      IF NOT FOUND THEN outcome := 'refused'; END IF;
    ELSIF stored.interruption IS DISTINCT FROM given.replaces THEN
      outcome := 'refused';
    ELSE
      UPDATE millrace_runs
      SET interruption = given.interruption, status = 'compensating', wake_at = NULL, waiting_for = NULL
      WHERE seq = stored.seq;
    END IF;
    RETURN NEXT json_build_object('outcome', outcome, 'details', stored.details, 'found', stored.interruption,
      'startsAt', CASE WHEN given.kind = 'send' AND stored.status = 'queued' THEN stored.wake_at END);
  END LOOP`;

// Gives an object for each run, followed by its entries, which are arrays. They are read by a later
// statement than the one that takes the run, so no write of the last owner's can be missed. If a
// crash of the database forgets a takeover, that owner's next write is refused. A run is not taken
// from an owner who is still starting a child, since the next owner could not see that child to cancel it.
const OPEN = `
  PERFORM set_config('synchronous_commit', 'off', true);
  FOR given IN SELECT * FROM json_to_recordset(batch::json) AS (
    workflow text, id text, owner text, "onlyIfIdle" boolean)
  LOOP
    hash := ${GIVEN_KEY};
    is_taken := false;
    IF given.owner IS NOT NULL AND NOT given."onlyIfIdle" THEN
      PERFORM FROM millrace_runs WHERE key = hash FOR UPDATE SKIP LOCKED;
    END IF;
    IF given.owner IS NOT NULL AND (given."onlyIfIdle" OR FOUND) THEN
      UPDATE millrace_runs
      SET owner = given.owner, wake_at = NULL, waiting_for = NULL,
        status = CASE status WHEN 'compensating' THEN status ELSE 'running' END
      WHERE seq = (
        SELECT seq FROM millrace_runs
        WHERE key = hash AND finished_at IS NULL AND (owner = '' OR NOT given."onlyIfIdle")
        FOR NO KEY UPDATE SKIP LOCKED)
      RETURNING * INTO stored;
      is_taken := FOUND;
    END IF;
    IF NOT is_taken THEN SELECT * INTO stored FROM millrace_runs WHERE key = hash; END IF;
    IF NOT FOUND THEN
      RETURN NEXT 'null';
      CONTINUE;
    END IF;
    RETURN NEXT json_build_object(${listedFields("stored")},
      'seq', stored.seq, 'generation', stored.generation, 'request', stored.request, 'output', stored.output,
      'report', stored.report, 'interruption', stored.interruption, 'isTaken', is_taken,
      'messages', CASE WHEN is_taken THEN ${unreadMessages("stored.seq", "'{}'")} ELSE '{}' END);
    CONTINUE WHEN given.owner IS NOT NULL AND NOT is_taken;
    RETURN QUERY SELECT entry FROM millrace_run_entries WHERE run = stored.seq ORDER BY position;
  END LOOP`;

// The row lock is the fence. A row that another has locked is passed over, so that one frozen
// process cannot hold up the whole batch. A write that only appends needs no answer.
const WRITE = `
  FOR given IN
    WITH writes AS MATERIALIZED (
      SELECT sent.*, held.* FROM json_to_recordset(batch::json) AS sent (
        seq bigint, owner text, position integer, entry text, taken bigint[], report text, state json)
      LEFT JOIN LATERAL (
        SELECT true AS is_held, interruption FROM millrace_runs run
        WHERE run.seq = sent.seq AND run.owner = sent.owner FOR NO KEY UPDATE SKIP LOCKED) held ON true
    ), appended AS (
      INSERT INTO millrace_run_entries
      SELECT seq, position, entry FROM writes WHERE is_held AND entry IS NOT NULL ON CONFLICT DO NOTHING
    )
    SELECT * FROM writes WHERE is_held IS NULL OR num_nonnulls(interruption, taken, report, state) > 0
  LOOP
    IF given.is_held IS NULL THEN
      PERFORM FROM millrace_runs WHERE seq = given.seq AND owner = given.owner;
      RETURN NEXT json_build_object('owner', given.owner, 'outcome', CASE WHEN FOUND THEN 'busy' ELSE 'lost' END);
      CONTINUE;
    END IF;
    IF given.taken IS NOT NULL THEN
      DELETE FROM millrace_run_messages WHERE run = given.seq AND seq = ANY (given.taken) AND key IS NULL;
      UPDATE millrace_run_messages SET value = NULL WHERE run = given.seq AND seq = ANY (given.taken);
    END IF;
    IF given.report IS NOT NULL THEN
      UPDATE millrace_runs SET report = given.report WHERE seq = given.seq;
    END IF;
    IF given.interruption IS NOT NULL THEN
      RETURN NEXT json_build_object('owner', given.owner, 'outcome', 'done', 'interruption', given.interruption);
    END IF;
    CONTINUE WHEN given.state IS NULL;
    SELECT * INTO wanted FROM json_to_record(given.state) AS (
      status text, interruption text, "staysOwned" boolean, "wakeAt" float8, "waitingFor" text,
      output text, failure text, "firstEntry" text);
    CONTINUE WHEN wanted.interruption IS DISTINCT FROM given.interruption;
    UPDATE millrace_runs
    SET status = wanted.status, owner = CASE WHEN wanted."staysOwned" THEN owner ELSE '' END,
      wake_at = wanted."wakeAt", waiting_for = wanted."waitingFor", output = wanted.output, failure = wanted.failure,
      generation = generation + (wanted."firstEntry" IS NOT NULL)::integer,
      finished_at = CASE WHEN coalesce(wanted.output, wanted.failure) IS NOT NULL THEN clock_timestamp() END
    WHERE seq = given.seq RETURNING pipeline, id, finished_at INTO stored;
    IF stored.finished_at IS NOT NULL THEN
      PERFORM pg_notify('${FINISH_CHANNEL}', json_build_array(stored.pipeline, stored.id)::text);
    ELSIF wanted."firstEntry" IS NOT NULL THEN
      DELETE FROM millrace_run_entries WHERE run = given.seq;
      INSERT INTO millrace_run_entries VALUES (given.seq, 0, wanted."firstEntry");
    END IF;
  END LOOP`;

const INBOX = `
  RETURN QUERY SELECT coalesce((
    SELECT json_build_object('interruption', interruption, 'messages', ${unreadMessages("owned.seq", "asked.known")})
    FROM millrace_runs owned WHERE owned.seq = asked.seq AND owned.owner = asked.owner)::text, 'null')
  FROM json_to_recordset(batch::json) AS asked (seq bigint, owner text, known bigint[])`;

const GLANCE = `
  RETURN QUERY SELECT coalesce((
    SELECT json_build_object('output', output, 'failure', failure, 'mark', concat_ws(' ',
      seen.seq, status, generation, md5(report),
      (SELECT max(position) FROM millrace_run_entries WHERE run = seen.seq)))
    FROM millrace_runs seen WHERE key = ${runKey("asked.workflow", "asked.id")})::text, 'null')
  FROM json_to_recordset(batch::json) AS asked (workflow text, id text)`;

/**
 * Functions keep their plans without prepared statements, which a transaction pooler would lose. A
 * plan may be made while the tables are empty, so the settings leave it only the indexes.
 */
export function workflowFunctions(schema: string): string {
  const define = (name: string, variables: string, body: string, parameters = ""): string => `
  CREATE FUNCTION ${schema}.millrace_run_${name}(batch text${parameters}) RETURNS SETOF text
  LANGUAGE plpgsql SET search_path = ${schema}, pg_temp SET plan_cache_mode = force_generic_plan
  SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
  DECLARE ${variables}
  BEGIN ${body};
  END $$;`;
  const rows = "given record; stored record;";
  return [
    define("request", `${rows} hash bytea; outcome text;`, REQUEST, ", gives_way boolean"),
    define("open", `${rows} hash bytea; is_taken boolean;`, OPEN),
    define("write", `${rows} wanted record;`, WRITE),
    define("inbox", "", INBOX),
    define("glance", "", GLANCE),
  ].join("\n");
}
