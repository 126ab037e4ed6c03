import { MOST_SOURCES } from "../TopicStore.js";

/**
 * What each called function ends its heading with. It gives rows of JSON text, since the
 * application may have set its own parser for any other type. A plan is kept for the session, and
 * one made while a table was nearly empty would go on scanning all of it.
 */
export const GIVES_JSON = `RETURNS SETOF text LANGUAGE plpgsql
  SET search_path FROM CURRENT SET enable_seqscan = off SET jit = off`;

export const NOW = "(extract(epoch FROM clock_timestamp()) * 1000)::double precision";

/** A MessageRow for the message `m`. */
export const MESSAGE_ROW =
  "json_build_array(m.seq, m.published_at, m.value, m.envelope, m.origin, m.origin_seq, m.via)";

export const CHANNEL_PREFIX = "millrace_topic_";

export const MESSAGE_FUNCTIONS = `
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
        ORDER BY heard_at DESC OFFSET ${MOST_SOURCES});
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
