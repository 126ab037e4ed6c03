import { CLOCK_TOLERANCE_MS, COUNT_LIMIT_GROWTH, FIRST_COUNT_LIMIT } from "../Cursor.js";
import { CHANNEL_PREFIX, createFunction, FUNCTION_PREFIX, MESSAGE_ROW, NOW } from "./messageSql.js";

/** Ends each result with a CountsRow. */
const RETURN_COUNTS = `RETURN QUERY SELECT * FROM ${FUNCTION_PREFIX}cursor_counts(_schema, _id);`;
const NOTIFY = `PERFORM pg_notify('${CHANNEL_PREFIX}' || uid, '') FROM millrace_topics WHERE id = s.topic;`;
const MARK_WRITTEN = `UPDATE millrace_subscriptions SET written_at = _now WHERE id = _id; ${NOTIFY}`;

/**
 * Creates a function that changes the subscription `s` at the time `_now`. It locks that row first, so
 * that no two can deadlock over deliveries. None locks the topic's row, so a slow publisher holds no
 * consumer up.
 */
function createChange(name: string, parameters: string, variables: string, body: string): string {
  return createFunction(
    `cursor_${name}`,
    `_id integer, ${parameters}`,
    `s record; _now double precision; ${variables}`,
    `SELECT * INTO STRICT s FROM millrace_subscriptions WHERE id = _id FOR NO KEY UPDATE;
  _now := ${NOW};
  IF _now < s.written_at - ${CLOCK_TOLERANCE_MS} THEN
    UPDATE millrace_deliveries SET due_at = greatest(due_at - (s.written_at - _now), 1)
    WHERE subscription = _id AND due_at > 0;
    ${MARK_WRITTEN}
  END IF;
  ${body}
  ${RETURN_COUNTS}`,
  );
}

const countUpToLimit = (condition: string): string => `(SELECT count(*) FROM (
      SELECT FROM millrace_deliveries WHERE subscription = _id AND ${condition} LIMIT _limit) found)`;

const COUNTS = createFunction(
  "cursor_counts",
  "_id integer",
  `c record; _now double precision := ${NOW}; _limit bigint := ${FIRST_COUNT_LIMIT};`,
  `LOOP
    SELECT s.id, t.first_seq AS first, t.last_seq AS last,
      s.next_seq AS position, s.missed, s.unsettled, _limit AS "limit",
      ${countUpToLimit("due_at + 0 > _now AND holder IS NOT NULL")} AS leased,
      ${countUpToLimit("due_at <= _now")} AS due,
      ${countUpToLimit("due_at > _now AND holder IS NULL")} AS postponed,
      (SELECT min(due_at) FROM millrace_deliveries
        WHERE subscription = _id AND due_at > _now) - _now AS wait
    INTO c FROM millrace_subscriptions s JOIN millrace_topics t ON t.id = s.topic WHERE s.id = _id;
    IF NOT FOUND THEN RETURN; END IF;
    EXIT WHEN least(c.leased, greatest(c.due, c.postponed)) < _limit;
    _limit := _limit * ${COUNT_LIMIT_GROWTH};
  END LOOP;
  RETURN NEXT to_json(c)::text;`,
);

/** The seq that `_position` stands for, in a row of millrace_topics. */
const SEQ_AT_POSITION = `CASE _position WHEN 'earliest' THEN first_seq WHEN 'latest' THEN last_seq + 1
      ELSE greatest(substring(_position FROM '^[0-9]+$')::bigint, 1) END`;

const OPEN = createFunction(
  "cursor_open",
  "_topic integer, _name text, _position text",
  "_id integer;",
  `IF NOT EXISTS (SELECT FROM millrace_subscriptions WHERE topic = _topic AND name = _name) THEN
    INSERT INTO millrace_subscriptions (topic, name, next_seq)
    SELECT _topic, _name, ${SEQ_AT_POSITION}
    FROM millrace_topics WHERE id = _topic ON CONFLICT DO NOTHING;
  END IF;
  SELECT id INTO STRICT _id FROM millrace_subscriptions WHERE topic = _topic AND name = _name;
  ${RETURN_COUNTS}`,
);

/**
 * How many were missed, then [attempts, message] for each. It is one statement, so that nothing can be
 * dropped between the reading of the bounds and that of the messages. Each `± 0` keeps the planner
 * from an index that would pass over all the deliveries.
 */
const CLAIM = createChange(
  "claim",
  "_holder text, _limit bigint, _lease_ms double precision, _min_attempts bigint",
  "_lines bigint;",
  `RETURN QUERY
  WITH t AS (
    SELECT first_seq, last_seq, greatest(s.next_seq, first_seq) AS start
    FROM millrace_topics WHERE id = s.topic
  ), lost AS (
    DELETE FROM millrace_deliveries
    WHERE subscription = _id AND seq < (SELECT first_seq FROM t) AND due_at - 0 <= _now RETURNING seq
  ), again AS (
    UPDATE millrace_deliveries
    SET attempts = attempts + 1, due_at = _now + _lease_ms, holder = _holder
    WHERE subscription = _id AND seq = ANY (ARRAY(
      SELECT seq FROM millrace_deliveries
      WHERE subscription = _id AND due_at <= _now
        AND seq + 0 >= (SELECT first_seq FROM t) AND attempts >= _min_attempts
      ORDER BY due_at, seq LIMIT _limit))
    RETURNING seq, attempts
  ), fresh AS (
    INSERT INTO millrace_deliveries
    SELECT _id, seq, 1, _now + _lease_ms, _holder FROM t,
      generate_series(start, least(last_seq, start + _limit - 1 - (SELECT count(*) FROM again))) seq
    WHERE _min_attempts = 0
    RETURNING seq, attempts
  ), sums AS (
    SELECT start, (SELECT count(*) FROM fresh) AS taken, (SELECT count(*) FROM lost) AS gone FROM t
  ), moved AS (
    UPDATE millrace_subscriptions SET
      next_seq = start + taken,
      missed = missed + gone + start - s.next_seq,
      unsettled = unsettled + taken - gone,
      written_at = _now
    FROM sums
    WHERE id = _id AND (start + taken > s.next_seq OR gone > 0 OR EXISTS (SELECT FROM again))
  )
  SELECT line::text FROM (
    SELECT 0::bigint, to_json(gone + start - s.next_seq) FROM sums
    UNION ALL
    SELECT d.seq, (
      SELECT json_build_array(d.attempts, ${MESSAGE_ROW})
      FROM millrace_messages m WHERE m.topic = s.topic AND m.seq = d.seq)
    FROM (SELECT * FROM again UNION ALL SELECT * FROM fresh) d
  ) AS lines (place, line) ORDER BY place;
  GET DIAGNOSTICS _lines = ROW_COUNT;
  IF _lines > 1 THEN ${NOTIFY} END IF;`,
);

const ACK = createChange(
  "ack",
  "_seqs bigint[]",
  "_settled bigint[];",
  `WITH settled AS (
    DELETE FROM millrace_deliveries WHERE subscription = _id AND seq = ANY (_seqs) RETURNING seq
  )
  SELECT coalesce(array_agg(seq), '{}') INTO _settled FROM settled;
  UPDATE millrace_subscriptions
  SET unsettled = unsettled - cardinality(_settled), written_at = _now WHERE id = _id;
  ${NOTIFY}
  RETURN NEXT to_json(_settled)::text;`,
);

/** Cannot use the index of leases, which would pass over all the holders' deliveries. */
const IS_HELD = "(holder = _holder) IS TRUE";

const ATTEMPTS = createFunction(
  "cursor_attempts",
  "_id integer, _holder text, _seq bigint",
  "",
  `RETURN QUERY SELECT attempts::text FROM millrace_deliveries
  WHERE subscription = _id AND seq = _seq AND ${IS_HELD};
  ${RETURN_COUNTS}`,
);

/** With no delay, it is due at once and the attempt is unspent. */
const GIVE_BACK = createChange(
  "give_back",
  "_holder text, _from bigint, _to bigint, _delay double precision",
  "",
  `UPDATE millrace_deliveries SET
    holder = NULL,
    due_at = coalesce(_now + _delay, 0),
    attempts = attempts - (_delay IS NULL)::integer
  WHERE subscription = _id AND seq BETWEEN _from AND _to AND ${IS_HELD};
  RETURN NEXT to_json(FOUND)::text;
  ${MARK_WRITTEN}`,
);

const EXTEND = createChange(
  "extend",
  "_holder text, _seq bigint, _lease_ms double precision",
  "",
  `UPDATE millrace_deliveries SET due_at = _now + _lease_ms
  WHERE subscription = _id AND seq = _seq AND ${IS_HELD} AND due_at - 0 > 0;
  RETURN NEXT to_json(FOUND)::text;
  ${MARK_WRITTEN}`,
);

const EXPIRE = createChange(
  "expire",
  "_leases json",
  "_lease json;",
  `FOR _lease IN SELECT json_array_elements(_leases) LOOP
    UPDATE millrace_deliveries SET due_at = 0
    WHERE subscription = _id AND seq = (_lease->>'seq')::bigint
      AND (holder = _lease->>'holder') IS TRUE AND attempts = (_lease->>'attempts')::integer;
  END LOOP;
  ${MARK_WRITTEN}`,
);

/** The helper thread's statements share one connection, so this waits for no lock. */
const RENEW = createFunction(
  "cursor_renew",
  "_id integer, _holders text[], _lease_ms double precision",
  `_until double precision := ${NOW} + _lease_ms;`,
  `UPDATE millrace_deliveries SET due_at = _until
  WHERE subscription = _id AND seq = ANY (ARRAY(
    SELECT seq FROM millrace_deliveries
    WHERE subscription = _id AND holder IS NOT NULL AND holder = ANY (_holders)
      AND due_at + 0 > 0 AND due_at + 0 < _until
    FOR UPDATE SKIP LOCKED));`,
);

const SEEK = createChange(
  "seek",
  "_position text",
  "",
  `DELETE FROM millrace_deliveries WHERE subscription = _id;
  UPDATE millrace_subscriptions SET unsettled = 0, written_at = _now, next_seq = (
    SELECT ${SEQ_AT_POSITION} FROM millrace_topics WHERE id = s.topic)
  WHERE id = _id;
  ${NOTIFY}`,
);

const REMOVE = createFunction(
  "cursor_remove",
  "_id integer",
  "",
  `DELETE FROM millrace_subscriptions WHERE id = _id;
  DELETE FROM millrace_deliveries WHERE subscription = _id;`,
);

export const CURSOR_FUNCTIONS = [
  ...[COUNTS, OPEN, CLAIM, ACK, ATTEMPTS, GIVE_BACK],
  ...[EXTEND, EXPIRE, RENEW, SEEK, REMOVE],
].join("\n");
