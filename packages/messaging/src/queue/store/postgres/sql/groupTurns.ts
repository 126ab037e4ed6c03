// The rules of sync/groupTurns.ts, for many lanes in each statement. These run only under the turn lock.
import { ACTIVE, KEEPS_PLACE, RETRYING, WAITING, WAITING_IN_GROUP } from "../../JobState.js";
import { HELPER, IN_GROUP, inState, jobKey } from "./fragments.js";

/** How soon to look again at a job that another transaction has locked. */
export const LOCKED_RETRY_MS = 100;
/** Bounded, so that a flood of new groups cannot make one claim outlast its query timeout. */
const MOST_REVIEWED = 10_000;
/** Each priority takes a round, under the lock. After so many, a claim only fills its slots. */
const MOST_ROUNDS_AHEAD = 64;

const KEY = "(q || ':' || lane)";
const STARTS = `FROM millrace_job_starts WHERE key = ${KEY}`;
const NEWEST_STARTS = `${STARTS} ORDER BY at DESC, total DESC LIMIT 1`;
const IN_ORDER = "ORDER BY rank, seq";
const WAITING_IN_LANE = `FROM millrace_jobs WHERE ${IN_GROUP} AND state = ${WAITING_IN_GROUP}`;

/**
 * Joins to each `lane` its limits, its first job, and its room: how many of its jobs may start now,
 * or null for any number. `wasServed` spares counting the jobs of an ordered group, which is full.
 */
const lookAt = (wasServed: string): string => `
  CROSS JOIN LATERAL (SELECT CASE WHEN lane = '' THEN NULL WHEN has_stored THEN own_limits || coalesce(
      (SELECT limits FROM millrace_group_limits WHERE queue = q AND name = lane), '{}')
    ELSE own_limits END AS limits OFFSET 0) merged
  CROSS JOIN LATERAL (
    SELECT (limits->>'concurrency')::float8 AS concurrency, limits->'rateLimit' AS rate_limit OFFSET 0) parsed
  CROSS JOIN LATERAL (SELECT
    CASE WHEN rate_limit IS NOT NULL THEN millrace_queue_rate(q, lane, now_ms, rate_limit) END AS rate,
    CASE WHEN concurrency = 1 AND ${wasServed} THEN 0 WHEN concurrency IS NOT NULL THEN concurrency - (
      SELECT count(*) FROM millrace_jobs
      WHERE ${IN_GROUP} AND state >= CASE concurrency WHEN 1 THEN ${RETRYING} ELSE ${ACTIVE} END) END AS free
    OFFSET 0) used
  CROSS JOIN LATERAL (SELECT least(rate[1], free) AS room) room
  LEFT JOIN LATERAL (
    (SELECT priority, seq FROM millrace_jobs WHERE lane = '' AND ${inState(WAITING)} ${IN_ORDER} LIMIT 1)
    UNION ALL (SELECT priority, seq ${WAITING_IN_LANE} ${IN_ORDER} LIMIT 1)) first ON true`;

/** What `lanes` are like now. Those that were served have the turns up to last_turn. */
const CHANGED = `
  SELECT lane, room, concurrency, rate_limit, first.seq AS head,
    CASE WHEN room <= 0 OR lane = ANY (locked) THEN NULL ELSE first.priority END AS priority,
    CASE WHEN rate[1] <= 0 THEN rate[2] WHEN lane = ANY (locked) THEN now_ms + ${LOCKED_RETRY_MS} END AS review_at,
    CASE WHEN were_served THEN last_turn - 2 * (cardinality(lanes) - i)
      ELSE coalesce(nullif(old.turn, 0), last_turn - 1) END AS turn,
    old.priority AS old_priority, old.head AS old_head, old.review_at AS old_review_at
  FROM unnest(lanes) WITH ORDINALITY AS given (lane, i) ${lookAt("were_served")}
  LEFT JOIN LATERAL (SELECT * FROM millrace_lanes WHERE NOT were_served AND key = ${KEY} OFFSET 0) old ON true`;

const DELETE_EMPTIED = `emptied AS (
  DELETE FROM millrace_lanes WHERE key = ANY (ARRAY(SELECT ${KEY} FROM changed WHERE head IS NULL)))`;

const fileChanged = (condition: string): string => `
  INSERT INTO millrace_lanes (key, queue, name, priority, head, review_at, turn)
  SELECT ${KEY}, q, lane, priority, head, review_at, turn FROM changed
  WHERE head IS NOT NULL AND ${condition}
    AND (priority, head, review_at) IS DISTINCT FROM (old_priority, old_head, old_review_at)
  ON CONFLICT (key) DO UPDATE
  SET (priority, head, review_at, turn) = (excluded.priority, excluded.head, excluded.review_at, excluded.turn)`;

const pick = (jobs: string): string =>
  `SELECT * FROM (SELECT ctid AS place, seq ${jobs} FOR UPDATE SKIP LOCKED) free`;

/**
 * Skipping a locked job would break an ordered group's order, so only its first is tried. There
 * `+ 0` leaves only the key to look it up by: planned for a small table, any index would do.
 */
const PICK = `SELECT array_agg(place) AS places, array_agg(seq) AS seqs FROM (
  ${pick(`FROM millrace_jobs WHERE lane = '' AND ${inState(WAITING)} AND rank <= best ${IN_ORDER} LIMIT share`)}
  UNION ALL ${pick(`FROM millrace_jobs WHERE concurrency = 1 AND room > 0
    AND key = ${jobKey("head")} AND state + 0 = ${WAITING_IN_GROUP} AND rank + 0 <= best`)}
  UNION ALL ${pick(`${WAITING_IN_LANE} AND concurrency IS DISTINCT FROM 1 AND rank <= best
    ${IN_ORDER} LIMIT greatest(least(share, room), 0)`)}) found`;

const FILED_AS_READY = "FROM millrace_lanes WHERE queue = q AND name NOT IN (SELECT unnest(lanes))";

/**
 * Gives the lanes to serve next, from those that have changed and those that are filed. It files only
 * the changed ones that it passes over, since the others are about to change again.
 */
const NEXT_LANES = `
  WITH changed AS (${CHANGED}
  ), ready AS (
    SELECT lane, priority, turn, head, room, concurrency, rate_limit, true AS is_seen
    FROM changed WHERE priority IS NOT NULL
    UNION ALL (
      SELECT name, priority, turn, head, NULL, NULL, NULL, false ${FILED_AS_READY}
        AND priority = (SELECT priority ${FILED_AS_READY} AND priority IS NOT NULL ORDER BY priority LIMIT 1)
        AND priority <= coalesce((SELECT min(priority) FROM changed), 'Infinity')
      ORDER BY turn, head LIMIT most)
  ), chosen AS (
    SELECT * FROM ready WHERE priority = (SELECT min(priority) FROM ready) ORDER BY turn, head LIMIT most
  ), ${DELETE_EMPTIED}, filed AS (${fileChanged("lane NOT IN (SELECT lane FROM chosen)")})
  SELECT lane, room, concurrency, rate_limit, picked.* FROM (
    SELECT lane, priority AS best, most / count(*) OVER () AS share, seen.* FROM chosen, LATERAL (
      SELECT room, concurrency, rate_limit, head WHERE is_seen
      UNION ALL (
        SELECT room.room, parsed.concurrency, parsed.rate_limit, first.seq
        FROM (SELECT) unseen ${lookAt("false")} WHERE NOT is_seen OFFSET 0)) seen) shares,
    LATERAL (${PICK}) picked`;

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
    were_served boolean := false;
    locked text[] := '{}';
    rounds integer := 0;
    most integer;
    served text[];
    skipped text[];
    picks record;
    ordered_slots integer;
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
    WITH taken AS (DELETE FROM millrace_touches WHERE queue = q RETURNING names)
    SELECT coalesce(array_agg(DISTINCT name), '{}') INTO lanes FROM (
      SELECT unnest(names) AS name FROM taken UNION ALL SELECT unnest(touched)
      UNION ALL (SELECT name FROM millrace_lanes WHERE queue = q AND review_at <= now_ms
                 ORDER BY review_at LIMIT ${MOST_REVIEWED})) stale WHERE name <> '';
    touched := '{}';
    IF cardinality(lanes) > ${MOST_REVIEWED} THEN
      INSERT INTO millrace_lanes (key, queue, name, review_at)
      SELECT q || ':' || later, q, later, 0 FROM unnest(lanes[${MOST_REVIEWED + 1}:]) later
      ON CONFLICT (key) DO UPDATE SET review_at = 0;
      lanes := lanes[:${MOST_REVIEWED}];
    END IF;
    lanes := lanes || ''::text;
    start_order := '{}';

    WHILE cardinality(jobs) < wanted LOOP
      most := wanted - cardinality(jobs);
      served := '{}';
      skipped := '{}';
      ordered_slots := 0;
      ordered := '{}';
      unordered := '{}';
      FOR picks IN ${NEXT_LANES} LOOP
        served := array_append(served, picks.lane);
        IF picks.seqs IS NULL THEN
          IF coalesce(picks.room, 1) > 0 THEN skipped := array_append(skipped, picks.lane); END IF;
          CONTINUE;
        END IF;
        IF picks.concurrency = 1 THEN
          ordered := array_append(ordered, picks.places[1]);
          IF cardinality(start_order) < slots THEN ordered_slots := ordered_slots + 1; END IF;
        ELSE
          unordered := array_cat(unordered, picks.places);
        END IF;
        start_order := array_cat(start_order, picks.seqs);
        IF picks.lane <> '' THEN from_groups := from_groups + cardinality(picks.seqs); END IF;
        IF picks.rate_limit IS NOT NULL THEN
          PERFORM millrace_queue_record_starts(q, picks.lane, now_ms, picks.rate_limit, cardinality(picks.seqs));
        END IF;
      END LOOP;
      lanes := served;
      EXIT WHEN cardinality(served) = 0;
      jobs := jobs || millrace_queue_lease(unordered, slots - cardinality(jobs) - ordered_slots, 0, request, now_ms)
        || millrace_queue_lease(ordered, ordered_slots, ${KEEPS_PLACE}, request, now_ms);
      locked := skipped;
      were_served := true;
      last_turn := last_turn + 2 * cardinality(lanes);
      rounds := rounds + 1;
      IF rounds = ${MOST_ROUNDS_AHEAD} THEN wanted := least(wanted, slots); END IF;
    END LOOP;
    IF cardinality(lanes) > 0 THEN WITH changed AS (${CHANGED}), ${DELETE_EMPTIED} ${fileChanged("true")}; END IF;

    IF cardinality(jobs) < wanted THEN
      wake_at := least(wake_at, (
        SELECT review_at FROM millrace_lanes WHERE queue = q AND review_at IS NOT NULL
        ORDER BY review_at LIMIT 1));
    END IF;
    IF (last_turn, own_limits) IS DISTINCT FROM (turns.turn, turns.lane_limits) THEN
      UPDATE millrace_turns SET turn = last_turn, lane_limits = own_limits WHERE ctid = turns.place;
    END IF;
  END`;
