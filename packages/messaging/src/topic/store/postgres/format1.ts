// Format 1, as it was released: never change this SQL. Its functions are now called only by
// processes of that release, which may go on running beside later ones.

// Times are milliseconds since 1970.
const TABLES = `
CREATE TABLE millrace_topics (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name text NOT NULL UNIQUE,
  uid text NOT NULL, -- what other topics know it by
  first_seq bigint NOT NULL DEFAULT 1,
  last_seq bigint NOT NULL DEFAULT 0
) WITH (fillfactor = 20);

CREATE TABLE millrace_messages (
  topic integer NOT NULL,
  seq bigint NOT NULL,
  published_at double precision NOT NULL,
  origin text, -- these three are null unless it came over a bridge
  origin_seq bigint,
  via text,
  envelope text,
  value text NOT NULL,
  PRIMARY KEY (topic, seq)
);

CREATE TABLE millrace_sources (
  topic integer NOT NULL,
  uid text NOT NULL,
  seq bigint NOT NULL, -- the highest of that topic's to have reached this one
  heard_at double precision NOT NULL,
  PRIMARY KEY (topic, uid)
);

CREATE TABLE millrace_subscriptions (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  topic integer NOT NULL,
  name text NOT NULL,
  next_seq bigint NOT NULL, -- the first that has never been delivered
  missed bigint NOT NULL DEFAULT 0,
  unsettled bigint NOT NULL DEFAULT 0, -- how many deliveries it has
  UNIQUE (topic, name)
) WITH (fillfactor = 20);

CREATE TABLE millrace_deliveries (
  subscription integer NOT NULL,
  seq bigint NOT NULL,
  attempts integer NOT NULL,
  due_at double precision NOT NULL,
  holder text, -- null once it has been given back
  PRIMARY KEY (subscription, seq)
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000);
CREATE INDEX millrace_deliveries_due ON millrace_deliveries (subscription, due_at, seq);
CREATE INDEX millrace_deliveries_returned ON millrace_deliveries (subscription, due_at)
  WHERE holder IS NULL;`;

/**
 * What each called function ends its heading with. It gives rows of JSON text, since the
 * application may have set its own parser for any other type. A plan is kept for the session, and
 * one made while a table was nearly empty would go on scanning all of it.
 */
const GIVES_JSON = `RETURNS SETOF text LANGUAGE plpgsql
  SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off`;

const NOW = "(extract(epoch FROM clock_timestamp()) * 1000)::double precision";

/** A MessageRow for the message `m`. */
const MESSAGE_ROW =
  "json_build_array(m.seq, m.published_at, m.value, m.envelope, m.origin, m.origin_seq, m.via)";

const CHANNEL_PREFIX = "millrace_topic_";

const MESSAGE_FUNCTIONS = `
CREATE FUNCTION millrace_topic_open(_name text, _uid text) ${GIVES_JSON} AS $$
BEGIN
  -- An insert that conflicts would wait for whichever publisher has the row.
  IF NOT EXISTS (SELECT FROM millrace_topics WHERE name = _name) THEN
    INSERT INTO millrace_topics (name, uid) VALUES (_name, _uid) ON CONFLICT DO NOTHING;
  END IF;
  RETURN QUERY SELECT
    json_build_object('id', id, 'uid', uid, 'first', first_seq, 'last', last_seq)::text
  FROM millrace_topics WHERE name = _name;
END $$;

-- A sequence would let a later seq commit first, and a reader pass over the earlier one. Here the
-- topic's row stays locked until the commit, so seqs become visible in order and with no gaps.
CREATE FUNCTION millrace_topic_append(
  _topic integer, _rows json, _max_size bigint, _source text, _source_seq bigint
) ${GIVES_JSON} AS $$
DECLARE
  t millrace_topics;
  _kept bigint[];
  _first bigint;
  _last bigint;
  _has_new_source boolean;
BEGIN
  SELECT * INTO STRICT t FROM millrace_topics WHERE id = _topic FOR NO KEY UPDATE;
  WITH fresh AS (
    SELECT r, place, t.last_seq + row_number() OVER (ORDER BY place) AS seq
    FROM json_array_elements(_rows) WITH ORDINALITY AS given (r, place)
    WHERE _source IS NULL OR (r->>5)::bigint > coalesce(
      (SELECT seq FROM millrace_sources WHERE topic = _topic AND uid = r->>4), 0)
  ), stored AS (
    INSERT INTO millrace_messages (topic, seq, published_at, value, envelope, origin, origin_seq, via)
    SELECT _topic, seq, (r->>1)::double precision, r->>2, r->>3, r->>4, (r->>5)::bigint, r->>6
    FROM fresh
  )
  SELECT coalesce(array_agg(place - 1 ORDER BY place), '{}') INTO _kept FROM fresh;
  _last := t.last_seq + cardinality(_kept);

  IF _source IS NOT NULL THEN
    WITH heard AS (
      INSERT INTO millrace_sources AS s
      SELECT _topic, uid, max(seq), ${NOW} FROM (
        SELECT origin, origin_seq FROM millrace_messages WHERE topic = _topic AND seq > t.last_seq
        UNION ALL SELECT _source, _source_seq
      ) AS given (uid, seq) GROUP BY uid
      ON CONFLICT (topic, uid) DO UPDATE
        SET seq = greatest(s.seq, excluded.seq), heard_at = excluded.heard_at
      RETURNING xmax = 0 AS is_new
    )
    SELECT bool_or(is_new) INTO _has_new_source FROM heard;
    IF _has_new_source THEN
      DELETE FROM millrace_sources WHERE topic = _topic AND uid IN (
        SELECT uid FROM millrace_sources WHERE topic = _topic
        ORDER BY heard_at DESC OFFSET 10000);
    END IF;
  END IF;

  _first := greatest(t.first_seq, _last - _max_size + 1);
  IF _first > t.first_seq THEN
    DELETE FROM millrace_messages WHERE topic = _topic AND seq >= t.first_seq AND seq < _first;
  END IF;
  IF _first > t.first_seq OR _last > t.last_seq THEN
    UPDATE millrace_topics SET first_seq = _first, last_seq = _last WHERE id = _topic;
    PERFORM pg_notify('${CHANNEL_PREFIX}' || t.uid, '');
  END IF;
  RETURN NEXT json_build_object('first', _first, 'last', _last, 'kept', _kept)::text;
END $$;

-- The bounds, then the messages, all of one moment.
CREATE FUNCTION millrace_topic_read(
  _topic integer, _after bigint, _limit bigint, _page_size bigint
) ${GIVES_JSON} AS $$
BEGIN
  RETURN QUERY
  WITH t AS (
    SELECT first_seq, last_seq, greatest(_after + 1, first_seq) AS start
    FROM millrace_topics WHERE id = _topic
  ), page AS (
    SELECT *, sum(octet_length(value) + coalesce(octet_length(envelope), 0))
      OVER (ORDER BY seq ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier
    FROM millrace_messages
    WHERE topic = _topic AND seq >= (SELECT start FROM t) AND seq < (SELECT start + _limit FROM t)
  )
  SELECT line::text FROM (
    SELECT 0::bigint, json_build_object('first', first_seq, 'last', last_seq) FROM t
    UNION ALL SELECT m.seq, ${MESSAGE_ROW} FROM page m WHERE coalesce(earlier, 0) < _page_size
  ) AS lines (place, line) ORDER BY place;
END $$;

CREATE FUNCTION millrace_topic_heard(_topic integer, _uid text) ${GIVES_JSON} AS $$
BEGIN
  RETURN QUERY SELECT seq::text FROM millrace_sources WHERE topic = _topic AND uid = _uid;
END $$;`;

// Every change locks the subscription's row first, so that no two can deadlock over deliveries.
// None locks the topic's row, so a slow publisher holds no consumer up.
const LOCK = "SELECT * INTO STRICT s FROM millrace_subscriptions WHERE id = _id FOR NO KEY UPDATE";
const NOTIFY = `PERFORM pg_notify('${CHANNEL_PREFIX}' || uid, '') FROM millrace_topics WHERE id = s.topic`;
const RETURN_COUNTS = "RETURN QUERY SELECT * FROM millrace_cursor_look(_id)";

/** The last row of each result is that of millrace_cursor_look. */
const CURSOR_FUNCTIONS = `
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

export const FORMAT_1 = [TABLES, MESSAGE_FUNCTIONS, CURSOR_FUNCTIONS].join("\n");
