import { MOST_SOURCES } from "../mirrorPositions.js";

export const FUNCTION_PREFIX = "millrace_v2_";
export const CHANNEL_PREFIX = "millrace_topic_";

export const NOW = "(extract(epoch FROM clock_timestamp()) * 1000)::double precision";

/** A MessageRow for the message `m`. */
export const MESSAGE_ROW =
  "json_build_array(m.seq, m.published_at, m.value, m.envelope, m.origin, m.origin_seq, m.via)";

/**
 * Creates a function that gives rows of JSON text, since the application may have set its own parser
 * for any other type. The caller names the schema, which may have been renamed since. Only plain index
 * scans are allowed: a plan is kept for the session, and one made while a table was nearly empty would
 * go on scanning all of it.
 */
export function createFunction(
  name: string,
  parameters: string,
  variables: string,
  body: string,
): string {
  return `
CREATE FUNCTION ${FUNCTION_PREFIX}${name}(_schema text, ${parameters})
RETURNS SETOF text LANGUAGE plpgsql SET search_path = pg_catalog
SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off AS $$
DECLARE ${variables}
BEGIN
  PERFORM set_config('search_path', _schema || ', pg_temp', true);
  ${body}
END $$;`;
}

const OPEN = createFunction(
  "topic_open",
  "_name text, _uid text",
  "",
  `-- An insert that conflicts would wait for whichever publisher has the row.
  IF NOT EXISTS (SELECT FROM millrace_topics WHERE name = _name) THEN
    INSERT INTO millrace_topics (name, uid) VALUES (_name, _uid) ON CONFLICT DO NOTHING;
  END IF;
  RETURN QUERY SELECT json_build_object(
    'id', id, 'uid', uid, 'first', first_seq, 'last', last_seq,
    'isUtf8', getdatabaseencoding() = 'UTF8')::text
  FROM millrace_topics WHERE name = _name;`,
);

/**
 * A sequence would let a later seq commit first, and a reader pass over the earlier one. Here the
 * topic's row stays locked until the commit, so seqs become visible in order and with no gaps.
 *
 * Each of `_sources` is a SourceChange. If any is not as the caller last saw it, nothing is stored,
 * and there is no row.
 */
const APPEND = createFunction(
  "topic_append",
  "_topic integer, _rows json, _max_size bigint, _sources json",
  "t record; _first bigint; _last bigint; _has_new_source boolean;",
  `SELECT * INTO t FROM millrace_topics WHERE id = _topic FOR NO KEY UPDATE;
  IF NOT FOUND THEN
    RAISE serialization_failure USING MESSAGE =
      'the topic is not visible here: if it was created after this transaction began, run the transaction again';
  END IF;

  IF _sources IS NOT NULL THEN
    IF EXISTS (
      SELECT FROM json_array_elements(_sources) given
      LEFT JOIN LATERAL (
        SELECT seq, gaps FROM millrace_sources WHERE topic = _topic AND uid = given->>'id' LIMIT 1
      ) s ON true
      WHERE (s.seq, s.gaps) IS DISTINCT FROM ((given->>'oldSeq')::bigint, given->>'oldGaps')
    ) THEN RETURN; END IF;
    WITH saved AS (
      INSERT INTO millrace_sources (topic, uid, seq, gaps, heard_at)
      SELECT _topic, given->>'id', (given->>'seq')::bigint, given->>'gaps', ${NOW}
      FROM json_array_elements(_sources) given
      ON CONFLICT (topic, uid) DO UPDATE
        SET seq = excluded.seq, gaps = excluded.gaps, heard_at = excluded.heard_at
      RETURNING xmax = 0 AS is_new
    )
    SELECT bool_or(is_new) INTO _has_new_source FROM saved;
    IF _has_new_source THEN
      DELETE FROM millrace_sources WHERE topic = _topic AND uid IN (
        SELECT uid FROM millrace_sources WHERE topic = _topic
        ORDER BY heard_at DESC OFFSET ${MOST_SOURCES});
    END IF;
  END IF;

  INSERT INTO millrace_messages (topic, seq, published_at, value, envelope, origin, origin_seq, via)
  SELECT _topic, t.last_seq + place,
    (r->>1)::double precision, r->>2, r->>3, r->>4, (r->>5)::bigint, r->>6
  FROM json_array_elements(_rows) WITH ORDINALITY AS given (r, place);
  GET DIAGNOSTICS _last = ROW_COUNT;
  _last := t.last_seq + _last;

  _first := greatest(t.first_seq, _last - _max_size + 1);
  IF _first > t.first_seq THEN
    DELETE FROM millrace_messages WHERE topic = _topic AND seq >= t.first_seq AND seq < _first;
  END IF;
  IF _first > t.first_seq OR _last > t.last_seq THEN
    UPDATE millrace_topics SET first_seq = _first, last_seq = _last WHERE id = _topic;
    PERFORM pg_notify('${CHANNEL_PREFIX}' || t.uid, '');
  END IF;
  RETURN NEXT json_build_object('first', _first, 'last', _last)::text;`,
);

/** The bounds, then the messages, all of one moment. */
const READ = createFunction(
  "topic_read",
  "_topic integer, _after bigint, _limit bigint, _page_size bigint",
  "",
  `RETURN QUERY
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
  ) AS lines (place, line) ORDER BY place;`,
);

const SOURCES = createFunction(
  "topic_sources",
  "_topic integer, _uids text[]",
  "",
  `RETURN QUERY SELECT json_build_object('id', uid, 'seq', seq, 'gaps', gaps)::text
  FROM millrace_sources WHERE topic = _topic AND uid = ANY (_uids);`,
);

/** [id, text] for each topic. The text changes when the topic or one of its subscriptions does. */
const VERSIONS = createFunction(
  "topic_versions",
  "_topics integer[]",
  "",
  `RETURN QUERY SELECT json_build_array(t.id, concat_ws(' ', first_seq, last_seq, (
    SELECT concat_ws(' ', sum(written_at::numeric), sum(next_seq), sum(unsettled))
    FROM millrace_subscriptions WHERE topic = t.id)))::text
  FROM millrace_topics t WHERE t.id = ANY (_topics);`,
);

export const MESSAGE_FUNCTIONS = [OPEN, APPEND, READ, SOURCES, VERSIONS].join("\n");
