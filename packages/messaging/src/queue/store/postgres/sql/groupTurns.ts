// The rules of sync/groupTurns.ts, for many lanes in each statement. These run only under the turn lock.
import { ACTIVE, KEEPS_PLACE, RETRYING, WAITING, WAITING_IN_GROUP } from "../../JobState.js";
import { HELPER, IN_GROUP, inState } from "./fragments.js";

/** How soon to look again at a job that another transaction has locked. */
export const LOCKED_RETRY_MS = 100;
/** Bounded, so that a flood of new groups cannot make one claim outlast its query timeout. */
const MOST_REVIEWED = 10_000;

const KEY = "(q || ':' || lane)";
const STARTS = `FROM millrace_job_starts WHERE key = ${KEY}`;
const NEWEST_STARTS = `${STARTS} ORDER BY at DESC, total DESC LIMIT 1`;
const IN_ORDER = "ORDER BY rank, seq";
const WAITING_IN_LANE = `FROM millrace_jobs WHERE ${IN_GROUP} AND state = ${WAITING_IN_GROUP}`;

/** For each of `lanes`: its limits, and how many of its jobs may start now, or null for any number. */
const ROOMS = `
  unnest(lanes) WITH ORDINALITY AS given (lane, i),
  LATERAL (SELECT CASE WHEN lane = '' THEN NULL WHEN has_stored THEN own_limits || coalesce(
      (SELECT limits FROM millrace_group_limits WHERE queue = q AND name = lane), '{}')
    ELSE own_limits END AS limits OFFSET 0) merged,
  LATERAL (SELECT (limits->>'concurrency')::float8 AS concurrency, limits->'rateLimit' AS rate_limit OFFSET 0) parsed,
  LATERAL (SELECT
    CASE WHEN rate_limit IS NOT NULL THEN millrace_queue_rate(q, lane, now_ms, rate_limit) END AS rate,
    CASE WHEN concurrency IS NOT NULL THEN concurrency - (
      SELECT count(*) FROM millrace_jobs
      WHERE ${IN_GROUP} AND state >= CASE concurrency WHEN 1 THEN ${RETRYING} ELSE ${ACTIVE} END) END AS free
    OFFSET 0) used,
  LATERAL (SELECT least(rate[1], free) AS room) room`;

const pick = (jobs: string): string => `ARRAY(SELECT ctid ${jobs} FOR UPDATE SKIP LOCKED)`;

/** Skipping a locked job would break an ordered group's order, so only its first is tried. */
const PICK = `CASE
  WHEN room <= 0 THEN '{}'
  WHEN lane = '' THEN ${pick(`FROM millrace_jobs WHERE ${inState(WAITING)} AND rank <= best ${IN_ORDER} LIMIT share`)}
  WHEN concurrency = 1 THEN ${pick(`FROM millrace_jobs
    WHERE ctid = (SELECT ctid ${WAITING_IN_LANE} AND rank <= best ${IN_ORDER} LIMIT 1)
      AND state + 0 = ${WAITING_IN_GROUP}`)}
  ELSE ${pick(`${WAITING_IN_LANE} AND rank <= best ${IN_ORDER} LIMIT least(share, room)`)} END`;

export const LANE_FUNCTIONS = `
  -- How many more jobs may start now under a rate limit, and when that next goes up.
  CREATE FUNCTION millrace_queue_rate(q integer, lane text, now_ms float8, rate_limit jsonb)
  RETURNS float8[] ${HELPER} AS $$
  DECLARE
    most float8 := rate_limit->>'max';
    window_ms float8 := rate_limit->>'windowMs';
    newest record;
    oldest record;
  BEGIN
    SELECT at, total INTO newest ${NEWEST_STARTS};
    -- Starts lie in the future once the clock is set back, or if format 1 stored their window's end.
    IF newest.at > now_ms THEN
      UPDATE millrace_job_starts SET at = least(at - window_ms, now_ms) WHERE key = ${KEY};
    END IF;
    SELECT at, earlier INTO oldest ${STARTS} AND at > now_ms - window_ms ORDER BY at, total LIMIT 1;
    RETURN ARRAY[most - coalesce(newest.total - oldest.earlier, 0), coalesce(oldest.at, now_ms) + window_ms];
  END $$;

  CREATE FUNCTION millrace_queue_record_starts(
    q integer, lane text, now_ms float8, rate_limit jsonb, starts integer
  ) RETURNS void ${HELPER} AS $$
  DECLARE
    before bigint := coalesce((SELECT total ${NEWEST_STARTS}), 0);
  BEGIN
    DELETE FROM millrace_job_starts WHERE queue = q AND kept_until <= now_ms;
    INSERT INTO millrace_job_starts
    VALUES (${KEY}, now_ms, before + starts, before, q, now_ms + (rate_limit->>'windowMs')::float8);
  END $$;

  -- Lanes that were served get the turns after last_turn. Those whose first job was locked wait.
  CREATE FUNCTION millrace_queue_file_lanes(
    q integer, lanes text[], now_ms float8, own_limits jsonb, has_stored boolean,
    last_turn bigint, were_served boolean, locked text[]
  ) RETURNS void ${HELPER} AS $$
  BEGIN
    WITH filed AS (
      SELECT lane, i, first.priority, first.seq, room <= 0 OR lane = ANY (locked) AS is_blocked,
        CASE WHEN rate[1] <= 0 THEN rate[2] WHEN lane = ANY (locked) THEN now_ms + ${LOCKED_RETRY_MS} END AS opens_at
      FROM ${ROOMS} LEFT JOIN LATERAL (
        (SELECT priority, seq FROM millrace_jobs WHERE lane = '' AND ${inState(WAITING)} ${IN_ORDER} LIMIT 1)
        UNION ALL (SELECT priority, seq ${WAITING_IN_LANE} ${IN_ORDER} LIMIT 1)) first ON true
    ), emptied AS (
      DELETE FROM millrace_lanes WHERE key = ANY (ARRAY(SELECT ${KEY} FROM filed WHERE seq IS NULL))
    )
    INSERT INTO millrace_lanes AS old (key, queue, name, priority, head, review_at, turn)
    SELECT ${KEY}, q, lane, CASE WHEN is_blocked THEN NULL ELSE priority END, seq, opens_at,
      CASE WHEN were_served THEN last_turn + 2 * i ELSE last_turn - 1 END
    FROM filed WHERE seq IS NOT NULL
    ON CONFLICT (key) DO UPDATE
    SET priority = excluded.priority, head = excluded.head, review_at = excluded.review_at,
        turn = CASE WHEN were_served OR old.turn = 0 THEN excluded.turn ELSE old.turn END
    WHERE were_served
      OR (old.priority, old.head, old.review_at) IS DISTINCT FROM (excluded.priority, excluded.head, excluded.review_at);
  END $$;`;

/**
 * The part of a claim in which lanes take turns. In each round, those with the best priority share
 * what is left. It uses the variables of claim.ts.
 */
export const TAKE_TURNS = `
  DECLARE
    own_limits jsonb := request->'groupLimits';
    has_stored boolean := settings.has_group_limits;
    turns record;
    last_turn bigint;
    lanes text[];
    locked text[];
    best float8;
    share integer;
    picks record;
    picked tid[];
    ordered tid[];
    unordered tid[];
  BEGIN
    SELECT ctid AS place, turn, lane_limits INTO turns FROM millrace_turns
    WHERE queue = q ORDER BY turn DESC LIMIT 1;
    last_turn := turns.turn;
    IF turns.lane_limits IS DISTINCT FROM own_limits THEN
      UPDATE millrace_lanes SET review_at = 0
      WHERE key > q || ':' AND key < q || ';' AND priority IS NULL;
    END IF;
    WITH taken AS (DELETE FROM millrace_touches WHERE queue = q RETURNING name)
    SELECT coalesce(array_agg(DISTINCT name), '{}') INTO lanes FROM (
      SELECT name FROM taken UNION ALL SELECT unnest(touched)
      UNION ALL (SELECT name FROM millrace_lanes WHERE queue = q AND review_at <= now_ms
                 ORDER BY review_at LIMIT ${MOST_REVIEWED})) stale WHERE name <> '';
    touched := '{}';
    IF cardinality(lanes) > ${MOST_REVIEWED} THEN
      INSERT INTO millrace_lanes (key, queue, name, review_at)
      SELECT q || ':' || later, q, later, 0 FROM unnest(lanes[${MOST_REVIEWED + 1}:]) later
      ON CONFLICT (key) DO UPDATE SET review_at = 0;
      lanes := lanes[:${MOST_REVIEWED}];
    END IF;
    PERFORM millrace_queue_file_lanes(q, lanes || ''::text, now_ms, own_limits, has_stored, last_turn, false, '{}');

    WHILE cardinality(jobs) < wanted LOOP
      SELECT priority INTO best FROM millrace_lanes
      WHERE queue = q AND priority IS NOT NULL ORDER BY priority LIMIT 1;
      EXIT WHEN best IS NULL;
      lanes := ARRAY(
        SELECT name FROM millrace_lanes WHERE queue = q AND priority = best
        ORDER BY turn, head LIMIT wanted - cardinality(jobs));
      share := (wanted - cardinality(jobs)) / cardinality(lanes);
      picked := '{}';
      ordered := '{}';
      unordered := '{}';
      locked := '{}';
      FOR picks IN SELECT lane, room, concurrency, rate_limit, ${PICK} AS found FROM ${ROOMS} LOOP
        IF cardinality(picks.found) = 0 THEN
          IF coalesce(picks.room, 1) > 0 THEN locked := array_append(locked, picks.lane); END IF;
          CONTINUE;
        END IF;
        picked := array_cat(picked, picks.found);
        IF picks.concurrency = 1 THEN ordered := array_cat(ordered, picks.found);
        ELSE unordered := array_cat(unordered, picks.found);
        END IF;
        IF picks.lane <> '' THEN from_groups := from_groups + cardinality(picks.found); END IF;
        IF picks.rate_limit IS NOT NULL THEN
          PERFORM millrace_queue_record_starts(q, picks.lane, now_ms, picks.rate_limit, cardinality(picks.found));
        END IF;
      END LOOP;
      start_order := start_order || ARRAY(
        SELECT (SELECT seq FROM millrace_jobs WHERE ctid = place) FROM unnest(picked) place);
      jobs := jobs || millrace_queue_lease(ordered, slots - cardinality(jobs), ${KEEPS_PLACE}, request, now_ms);
      jobs := jobs || millrace_queue_lease(unordered, slots - cardinality(jobs), 0, request, now_ms);
      PERFORM millrace_queue_file_lanes(q, lanes, now_ms, own_limits, has_stored, last_turn, true, locked);
      last_turn := last_turn + 2 * cardinality(lanes);
    END LOOP;

    IF cardinality(jobs) < wanted THEN
      wake_at := least(wake_at, (
        SELECT review_at FROM millrace_lanes WHERE queue = q AND review_at IS NOT NULL
        ORDER BY review_at LIMIT 1));
    END IF;
    IF (last_turn, own_limits) IS DISTINCT FROM (turns.turn, turns.lane_limits) THEN
      UPDATE millrace_turns SET turn = last_turn, lane_limits = own_limits WHERE ctid = turns.place;
    END IF;
  END`;
