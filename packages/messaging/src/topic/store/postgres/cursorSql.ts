import { CHANNEL_PREFIX, GIVES_JSON, MESSAGE_ROW, NOW } from "./messageSql.js";

// Every change locks the subscription's row first, so that no two can deadlock over deliveries.
// None locks the topic's row, so a slow publisher holds no consumer up.
const LOCK = "SELECT * INTO STRICT s FROM millrace_subscriptions WHERE id = _id FOR NO KEY UPDATE";
const NOTIFY = `PERFORM pg_notify('${CHANNEL_PREFIX}' || uid, '') FROM millrace_topics WHERE id = s.topic`;
const RETURN_COUNTS = "RETURN QUERY SELECT * FROM millrace_cursor_look(_id)";

/** The last row of each result is that of millrace_cursor_look. */
export const CURSOR_FUNCTIONS = `
CREATE FUNCTION millrace_cursor_look(_id integer) ${GIVES_JSON} AS $$
DECLARE
  _now double precision := ${NOW};
BEGIN
  RETURN QUERY SELECT json_build_object(
    'id', s.id, 'first', t.first_seq, 'last', t.last_seq,
    'position', s.next_seq, 'missed', s.missed, 'unsettled', s.unsettled,
    'due', (SELECT count(*) FROM millrace_deliveries WHERE subscription = _id AND due_at <= _now),
    'postponed', (SELECT count(*) FROM millrace_deliveries
      WHERE subscription = _id AND due_at > _now AND holder IS NULL),
    'wait', (SELECT min(due_at) FROM millrace_deliveries
      WHERE subscription = _id AND due_at > _now) - _now
  )::text
  FROM millrace_subscriptions s JOIN millrace_topics t ON t.id = s.topic WHERE s.id = _id;
END $$;

CREATE FUNCTION millrace_topic_seq_at(_topic integer, _position text) RETURNS bigint
LANGUAGE sql STABLE SET search_path FROM CURRENT AS $$
  SELECT CASE _position WHEN 'earliest' THEN first_seq WHEN 'latest' THEN last_seq + 1
    ELSE greatest(substring(_position FROM '^[0-9]+$')::bigint, 1) END
  FROM millrace_topics WHERE id = _topic
$$;

CREATE FUNCTION millrace_cursor_open(_topic integer, _name text, _position text) ${GIVES_JSON} AS $$
DECLARE
  _id integer;
BEGIN
  IF NOT EXISTS (SELECT FROM millrace_subscriptions WHERE topic = _topic AND name = _name) THEN
    INSERT INTO millrace_subscriptions (topic, name, next_seq)
    VALUES (_topic, _name, millrace_topic_seq_at(_topic, _position)) ON CONFLICT DO NOTHING;
  END IF;
  SELECT id INTO STRICT _id FROM millrace_subscriptions WHERE topic = _topic AND name = _name;
  ${RETURN_COUNTS};
END $$;

-- How many were missed, then [attempts, message] for each. It is one statement, so that nothing
-- can be dropped between the reading of the bounds and that of the messages.
CREATE FUNCTION millrace_cursor_claim(
  _id integer, _holder text, _limit bigint, _lease_ms double precision
) ${GIVES_JSON} AS $$
DECLARE
  s millrace_subscriptions;
  _now double precision;
  _lines bigint;
BEGIN
  ${LOCK};
  _now := ${NOW};
  RETURN QUERY
  WITH t AS (
    SELECT first_seq, last_seq, greatest(s.next_seq, first_seq) AS start
    FROM millrace_topics WHERE id = s.topic
  ), lost AS (
    DELETE FROM millrace_deliveries
    WHERE subscription = _id AND seq < (SELECT first_seq FROM t) AND due_at <= _now RETURNING seq
  ), again AS (
    UPDATE millrace_deliveries
    SET attempts = attempts + 1, due_at = _now + _lease_ms, holder = _holder
    WHERE subscription = _id AND seq = ANY (ARRAY(
      SELECT seq FROM millrace_deliveries
      WHERE subscription = _id AND due_at <= _now AND seq >= (SELECT first_seq FROM t)
      ORDER BY due_at, seq LIMIT _limit))
    RETURNING seq, attempts
  ), fresh AS (
    INSERT INTO millrace_deliveries
    SELECT _id, seq, 1, _now + _lease_ms, _holder FROM t,
      generate_series(start, least(last_seq, start + _limit - 1 - (SELECT count(*) FROM again))) seq
    RETURNING seq, attempts
  ), sums AS (
    SELECT start, (SELECT count(*) FROM fresh) AS taken, (SELECT count(*) FROM lost) AS gone FROM t
  ), moved AS (
    UPDATE millrace_subscriptions SET
      next_seq = start + taken,
      missed = missed + gone + start - s.next_seq,
      unsettled = unsettled + taken - gone
    FROM sums WHERE id = _id AND (start + taken > s.next_seq OR gone > 0)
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
  IF _lines > 1 THEN ${NOTIFY}; END IF;
  ${RETURN_COUNTS};
END $$;

CREATE FUNCTION millrace_cursor_ack(_id integer, _seqs bigint[]) ${GIVES_JSON} AS $$
DECLARE
  s millrace_subscriptions;
  _settled bigint[];
BEGIN
  ${LOCK};
  WITH settled AS (
    DELETE FROM millrace_deliveries WHERE subscription = _id AND seq = ANY (_seqs) RETURNING seq
  )
  SELECT coalesce(array_agg(seq), '{}') INTO _settled FROM settled;
  UPDATE millrace_subscriptions SET unsettled = unsettled - cardinality(_settled) WHERE id = _id;
  ${NOTIFY};
  RETURN NEXT to_json(_settled)::text;
  ${RETURN_COUNTS};
END $$;

CREATE FUNCTION millrace_cursor_attempts(_id integer, _holder text, _seq bigint) ${GIVES_JSON} AS $$
BEGIN
  RETURN QUERY SELECT attempts::text FROM millrace_deliveries
  WHERE subscription = _id AND seq = _seq AND holder = _holder;
  ${RETURN_COUNTS};
END $$;

-- With no delay, it is due at once and the attempt is unspent.
CREATE FUNCTION millrace_cursor_give_back(
  _id integer, _holder text, _from bigint, _to bigint, _delay double precision
) ${GIVES_JSON} AS $$
DECLARE
  s millrace_subscriptions;
BEGIN
  ${LOCK};
  UPDATE millrace_deliveries SET
    holder = NULL,
    due_at = coalesce(${NOW} + _delay, 0),
    attempts = attempts - (_delay IS NULL)::integer
  WHERE subscription = _id AND seq BETWEEN _from AND _to AND holder = _holder;
  RETURN NEXT to_json(FOUND)::text;
  ${NOTIFY};
  ${RETURN_COUNTS};
END $$;

CREATE FUNCTION millrace_cursor_seek(_id integer, _position text) ${GIVES_JSON} AS $$
DECLARE
  s millrace_subscriptions;
BEGIN
  ${LOCK};
  DELETE FROM millrace_deliveries WHERE subscription = _id;
  UPDATE millrace_subscriptions
  SET next_seq = millrace_topic_seq_at(s.topic, _position), unsettled = 0 WHERE id = _id;
  ${NOTIFY};
  ${RETURN_COUNTS};
END $$;

CREATE FUNCTION millrace_cursor_remove(_id integer) ${GIVES_JSON} AS $$
BEGIN
  DELETE FROM millrace_subscriptions WHERE id = _id;
  DELETE FROM millrace_deliveries WHERE subscription = _id;
END $$;`;
