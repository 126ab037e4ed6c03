// The same scheme as in sqlite/lanes.ts. These run only under the lock on the queue's row.
import { ACTIVE, RETRYING, WAITING, WAITING_IN_GROUP } from "../../JobState.js";
import { HELPER, IN_GROUP, inState } from "./fragments.js";

const KEY = "(q || ':' || lane)";
const NEWEST_START = `FROM millrace_starts WHERE key = ${KEY} ORDER BY until DESC LIMIT 1`;

export const LANE_FUNCTIONS = `
  -- How many more jobs may start now, and when a rate limit next lets more. Null is no limit.
  CREATE FUNCTION millrace_room(
    q integer, lane text, now_ms float8, concurrency bigint, rate_max bigint,
    OUT room bigint, OUT opens_at float8
  ) ${HELPER} AS $$
  DECLARE
    oldest bigint;
    first_busy integer := CASE concurrency WHEN 1 THEN ${RETRYING} ELSE ${ACTIVE} END;
  BEGIN
    room := coalesce(rate_max, 2147483647);
    IF rate_max IS NOT NULL THEN
      SELECT earlier, until INTO oldest, opens_at FROM millrace_starts
      WHERE key = ${KEY} AND until > now_ms ORDER BY until LIMIT 1;
      IF FOUND THEN room := rate_max - ((SELECT total ${NEWEST_START}) - oldest); END IF;
    END IF;
    IF concurrency IS NULL OR room <= 0 THEN RETURN; END IF;
    opens_at := NULL;
    room := least(room, concurrency - (
      SELECT count(*) FROM millrace_jobs WHERE ${IN_GROUP} AND state >= first_busy));
  END $$;

  CREATE FUNCTION millrace_record_starts(
    q integer, lane text, now_ms float8, window_ms float8, starts integer
  ) RETURNS void ${HELPER} AS $$
  DECLARE
    newest record;
  BEGIN
    IF window_ms IS NULL OR starts = 0 THEN RETURN; END IF;
    DELETE FROM millrace_starts WHERE queue = q AND until <= now_ms;
    SELECT total, until INTO newest ${NEWEST_START};
    INSERT INTO millrace_starts (key, until, queue, earlier, total)
    VALUES (${KEY}, greatest(now_ms + window_ms, newest.until), q,
            coalesce(newest.total, 0), coalesce(newest.total, 0) + starts)
    ON CONFLICT (key, until) DO UPDATE SET total = excluded.total;
  END $$;

  CREATE FUNCTION millrace_file_lane(
    q integer, lane text, now_ms float8, concurrency bigint, rate_max bigint,
    new_turn bigint, was_served boolean
  ) RETURNS void ${HELPER} AS $$
  DECLARE
    first_rank float8;
    first_seq bigint;
    allowed record;
  BEGIN
    IF lane = '' THEN
      SELECT rank, seq INTO first_rank, first_seq FROM millrace_jobs
      WHERE ${inState(WAITING)} ORDER BY rank, seq LIMIT 1;
      concurrency := NULL;
      rate_max := NULL;
    ELSE
      SELECT rank, seq INTO first_rank, first_seq FROM millrace_jobs
      WHERE ${IN_GROUP} AND state = ${WAITING_IN_GROUP} ORDER BY rank, seq LIMIT 1;
    END IF;
    IF first_seq IS NULL THEN
      DELETE FROM millrace_lanes WHERE key = ${KEY};
      RETURN;
    END IF;
    allowed := millrace_room(q, lane, now_ms, concurrency, rate_max);
    INSERT INTO millrace_lanes AS old (key, queue, name, priority, head, review_at, turn)
    VALUES (${KEY}, q, lane, CASE WHEN allowed.room > 0 THEN first_rank END, first_seq,
            CASE WHEN allowed.room <= 0 THEN allowed.opens_at END, new_turn)
    ON CONFLICT (key) DO UPDATE
    SET priority = excluded.priority, head = excluded.head, review_at = excluded.review_at,
        turn = CASE WHEN was_served OR old.turn = 0 THEN excluded.turn ELSE old.turn END;
  END $$;

  -- Bounded, so that a flood of new groups cannot make one claim outlast its query timeout.
  CREATE FUNCTION millrace_review_lanes(
    q integer, now_ms float8, concurrency bigint, rate_max bigint, new_turn bigint
  ) RETURNS void ${HELPER} AS $$
  DECLARE
    lane text;
    lanes text[];
    most CONSTANT integer := 10000;
  BEGIN
    WITH touched AS (DELETE FROM millrace_touches WHERE queue = q RETURNING name)
    SELECT coalesce(array_agg(DISTINCT name), '{}') INTO lanes FROM touched;
    IF cardinality(lanes) > most THEN
      INSERT INTO millrace_lanes (key, queue, name, review_at)
      SELECT q || ':' || later, q, later, 0 FROM unnest(lanes[most + 1:]) later
      ON CONFLICT (key) DO UPDATE SET review_at = 0;
      lanes := lanes[:most];
    END IF;
    lanes := lanes || ARRAY(
      SELECT name FROM millrace_lanes WHERE queue = q AND review_at <= now_ms
      ORDER BY review_at LIMIT most - cardinality(lanes));
    FOREACH lane IN ARRAY lanes || ''::text LOOP
      PERFORM millrace_file_lane(q, lane, now_ms, concurrency, rate_max, new_turn, false);
    END LOOP;
  END $$;`;
