import {
  MINUTE_ADDED,
  MINUTE_COMPLETED,
  MINUTE_FAILED,
  MINUTE_MS,
  MINUTES_KEPT_MS,
} from "../../counts.js";
import { ACTIVE, SCHEDULED } from "../../JobState.js";
import {
  at,
  eachCounter,
  entryPoint,
  HELPER,
  inState,
  lockOf,
  NO_CHANGE,
  NOW,
  reply,
} from "./fragments.js";

export const CHANNEL = "'millrace_' || md5(current_schema() || '/' || q)";

const NEWEST = "FROM millrace_counts WHERE queue = q ORDER BY version DESC LIMIT 1";
const plusChanges = (counters: string): string =>
  eachCounter((i) => `${at(counters, i)} + coalesce(sum(${at("changes.counters", i)}), 0)`);

/** A table of one row: the queue's counters, and how many changes have made them. */
export const COUNTS = `(
  SELECT kept.version + sums.changes AS version, kept.minute, sums.changes,
    ${eachCounter((i) => `${at("kept.counters", i)} + sums.c${i}`)} AS counters
  FROM (SELECT * ${NEWEST}) kept, (
    SELECT count(*) AS changes,
      ${eachCounter((i) => `coalesce(sum(${at("counters", i)}), 0) AS c${i}`).slice(6, -1)}
    FROM millrace_count_changes WHERE queue = q) sums) counts`;

const replyObject = (answer: string, delta: string): string => `json_build_object(
  'version', version, 'counters', counters, 'delta', ${delta}, 'now', ${NOW},
  'revision', revision, 'pausedUntil', paused_until, 'answer', ${answer})`;

/** A query for a reply, in one statement so that all of it is true at one moment. */
const replyOf = (answer: string, delta: string): string =>
  `SELECT ${replyObject(answer, delta)} FROM ${COUNTS}, millrace_queues WHERE id = q`;

const TRY_LOCK = `pg_try_advisory_xact_lock(${lockOf("millrace_counts")})`;
const THIS_MINUTE = `floor(${NOW} / ${MINUTE_MS}) * ${MINUTE_MS}`;

/** Counts and replies in one statement, unless there are changes to merge or a minute to end. */
const COUNT_AND_REPLY = `
  UPDATE millrace_counts
  SET version = version + 1, counters = ${eachCounter((i) => `${at("counters", i)} + ${at("delta", i)}`)}
  WHERE ctid = (SELECT ctid ${NEWEST}) AND minute = ${THIS_MINUTE}
    AND NOT EXISTS (SELECT FROM millrace_count_changes WHERE queue = q)
  RETURNING (SELECT ${replyObject("answer", "delta")} FROM millrace_queues WHERE id = q)`;

const MERGE_IF_NEEDED = `
  IF EXISTS (SELECT FROM millrace_count_changes WHERE queue = q)
    AND NOT current_setting('transaction_read_only')::boolean THEN
    PERFORM millrace_queue_count(q, NULL);
  END IF`;

const ENDED_MINUTE = [MINUTE_ADDED, MINUTE_COMPLETED, MINUTE_FAILED].map((i) =>
  at("kept.counters", i),
);

export const COUNT_FUNCTIONS = `
  -- With a null delta it only merges the changes that others have left.
  CREATE FUNCTION millrace_queue_count(q integer, delta float8[]) RETURNS void ${HELPER} AS $$
  DECLARE
    this_minute float8;
    kept record;
  BEGIN
    IF NOT ${TRY_LOCK} THEN
      IF delta IS NOT NULL THEN INSERT INTO millrace_count_changes VALUES (q, delta); END IF;
      RETURN;
    END IF;
    SELECT ctid AS place, minute, counters INTO kept ${NEWEST};
    -- Read under the lock, so that it is earlier than the kept one only if the clock was set back.
    this_minute := ${THIS_MINUTE};
    IF this_minute < kept.minute THEN
      -- The counts go back with the clock. In this order none lands on one that has yet to move.
      WITH moved AS (DELETE FROM millrace_minutes WHERE queue = q RETURNING *)
      INSERT INTO millrace_minutes
      SELECT q, at - (kept.minute - this_minute), added, completed, failed FROM moved ORDER BY at;
    ELSIF this_minute > kept.minute THEN
      DELETE FROM millrace_minutes WHERE queue = q AND at < this_minute - ${MINUTES_KEPT_MS};
      IF ${ENDED_MINUTE.join(" + ")} > 0 THEN
        INSERT INTO millrace_minutes VALUES (q, kept.minute, ${ENDED_MINUTE.join(", ")})
        ON CONFLICT DO NOTHING;
      END IF;
      kept.counters := kept.counters[:${MINUTE_ADDED}] || '{0,0,0}'::float8[];
    END IF;
    WITH merged AS (DELETE FROM millrace_count_changes WHERE queue = q RETURNING counters)
    UPDATE millrace_counts old SET (version, minute, counters) = (
      SELECT old.version + count(changes.counters), this_minute, ${plusChanges("kept.counters")}
      FROM (SELECT counters FROM merged UNION ALL SELECT delta) changes)
    WHERE ctid = kept.place;
  END $$;

  -- Every reply carries the counts, so a process knows of its own changes at once.
  CREATE FUNCTION millrace_queue_reply(q integer, answer json, delta float8[]) RETURNS json ${HELPER} AS $$
  BEGIN
    RETURN (${replyOf("answer", "delta")});
  END $$;

  -- Stores what a call has changed in the counts and the groups, and tells others what kind it was.
  -- With no origin it runs in the application's transaction, and even that process is told.
  CREATE FUNCTION millrace_queue_finish(
    q integer, origin text, delta float8[], touched text[], kind text, answer json
  ) RETURNS json ${HELPER} AS $$
  DECLARE
    reply json;
  BEGIN
    IF cardinality(touched) > 0 THEN
      INSERT INTO millrace_touches
      SELECT q, array_agg(name) FROM (SELECT DISTINCT unnest(touched) AS name) given
      WHERE name IS NOT NULL HAVING count(*) > 0;
    END IF;
    IF kind IS NOT NULL THEN PERFORM pg_notify(${CHANNEL}, kind || ' ' || coalesce(origin, '')); END IF;
    IF origin IS NULL THEN
      INSERT INTO millrace_count_changes VALUES (q, delta);
      -- Reading the counts would tie a serializable transaction to each worker's writes.
      RETURN json_build_object('answer', answer);
    END IF;
    IF kind = 'anything' THEN UPDATE millrace_queues SET revision = revision + 1 WHERE id = q; END IF;
    IF delta <> ${NO_CHANGE} THEN
      IF ${TRY_LOCK} THEN ${COUNT_AND_REPLY} INTO reply; END IF;
      IF reply IS NOT NULL THEN RETURN reply; END IF;
      PERFORM millrace_queue_count(q, delta);
    END IF;
    RETURN millrace_queue_reply(q, answer, delta);
  END $$;

  ${entryPoint("open", {
    parameters: "queue_name text",
    body: `
      q := (SELECT id FROM millrace_queues WHERE name = queue_name);
      IF q IS NULL THEN
        INSERT INTO millrace_queues (name) VALUES (queue_name) ON CONFLICT DO NOTHING RETURNING id INTO q;
        IF FOUND THEN
          INSERT INTO millrace_counts VALUES (q, 0, 0, delta);
          INSERT INTO millrace_turns VALUES (q, 2);
        ELSE
          SELECT id INTO STRICT q FROM millrace_queues WHERE name = queue_name;
        END IF;
      END IF;
      ${reply(`json_build_object('id', q, 'channel', ${CHANNEL})`)};`,
  })}

  ${entryPoint("poll", {
    parameters: "queues integer[]",
    variables: "replies json[] := '{}';",
    body: `
      FOREACH q IN ARRAY queues LOOP
        ${MERGE_IF_NEEDED};
        replies := replies || millrace_queue_reply(q, NULL, NULL);
      END LOOP;
      RETURN to_json(replies);`,
  })}

  ${entryPoint("summary", {
    body: `
      ${MERGE_IF_NEEDED};
      RETURN (${replyOf(
        `json_build_object(
          'overdue', EXISTS (SELECT FROM millrace_jobs WHERE ${inState(SCHEDULED)} AND rank <= now_ms),
          'progress', (SELECT coalesce(json_agg(json_build_array(seq, progress)), '[]') FROM millrace_jobs
                       WHERE ${at("counters", ACTIVE)} > 0 AND ${inState(ACTIVE)} AND progress > 0))`,
        "NULL",
      )});`,
  })}

  ${entryPoint("minutes", {
    parameters: "first_at float8",
    body: `
      ${MERGE_IF_NEEDED};
      first_at := greatest(first_at, now_ms - ${MINUTES_KEPT_MS});
      RETURN (${replyOf(
        `json_build_object(
          'open', CASE WHEN minute >= first_at THEN minute END,
          'ended', ARRAY(
            SELECT json_build_object('at', at, 'added', added, 'completed', completed, 'failed', failed)
            FROM millrace_minutes WHERE queue = q AND at >= first_at ORDER BY at))`,
        "NULL",
      )});`,
  })}`;
