import { ACTIVE, RETRYING, SCHEDULED, WAITING, WAITING_IN_GROUP } from "../../JobState.js";
import { at, EMPTY_CENSUS, ENTRY_POINT, HELPER, IN_GROUP, inState, NOW } from "./fragments.js";

/**
 * A leased job on its way to a worker. A long answer could fill the socket of a frozen process
 * before the commit, and so keep locks; data over `inline_size` is left for a second read.
 */
export const LEASED_JOB = `json_build_array(
  seq, priority, attempts, stalls, group_name, dedupe_key,
  CASE WHEN octet_length(data) <= inline_size THEN data END)`;

const lease = (condition: string, limit: string): string => `
  millrace_lease(ARRAY(
    SELECT ctid FROM millrace_jobs WHERE ${condition}
    ORDER BY rank, seq LIMIT ${limit} FOR UPDATE SKIP LOCKED
  ), lease_token, now_ms + lease_ms, inline_size)`;

const UNGROUPED = inState(WAITING);
const LEFT = "(wanted - cardinality(jobs))";
const firstDue = (state: number): string =>
  `(SELECT rank FROM millrace_jobs WHERE ${inState(state)} ORDER BY rank LIMIT 1)`;

export const CLAIM_FUNCTIONS = `
  CREATE FUNCTION millrace_lease(picked tid[], lease_token bigint, until float8, inline_size integer)
  RETURNS json[] ${HELPER} AS $$
  DECLARE
    jobs json[];
  BEGIN
    IF cardinality(picked) = 0 THEN RETURN '{}'; END IF;
    WITH leased AS (
      UPDATE millrace_jobs
      SET state = ${ACTIVE}, rank = until, token = lease_token, attempts = attempts + 1, progress = 0
      WHERE ctid = ANY (picked) RETURNING priority, seq, ${LEASED_JOB} AS job)
    SELECT array_agg(job ORDER BY priority, seq) INTO jobs FROM leased;
    RETURN jobs;
  END $$;

  -- Makes due jobs wait, and gives the change to the census.
  CREATE FUNCTION millrace_promote(q integer, now_ms float8) RETURNS bigint[] ${HELPER} AS $$
  DECLARE
    delta bigint[] := ${EMPTY_CENSUS};
    due tid[];
    grouped bigint;
  BEGIN
    FOR source IN ${SCHEDULED}..${RETRYING} LOOP
      due := ARRAY(
        SELECT ctid FROM millrace_jobs WHERE ${inState("source")} AND rank <= now_ms
        ORDER BY rank LIMIT 50000 FOR UPDATE SKIP LOCKED);
      CONTINUE WHEN cardinality(due) = 0;
      WITH moved AS (
        UPDATE millrace_jobs
        SET state = CASE WHEN group_name IS NULL THEN ${WAITING} ELSE ${WAITING_IN_GROUP} END,
            rank = priority
        WHERE ctid = ANY (due) RETURNING group_name
      ), touched AS (
        INSERT INTO millrace_touches SELECT DISTINCT q, group_name FROM moved WHERE group_name IS NOT NULL
      )
      SELECT count(group_name) INTO grouped FROM moved;
      ${at("delta", "source")} := -cardinality(due);
      ${at("delta", WAITING)} := ${at("delta", WAITING)} + cardinality(due) - grouped;
      ${at("delta", WAITING_IN_GROUP)} := ${at("delta", WAITING_IN_GROUP)} + grouped;
    END LOOP;
    RETURN delta;
  END $$;

  -- (after_rank, after_seq) is the caller's last job. Dead index entries lie before it until the next
  -- vacuum, and looking there last spares most claims the walk over them.
  CREATE FUNCTION millrace_claim(
    q integer, origin text, wanted integer, lease_token bigint, lease_ms float8, inline_size integer,
    after_rank float8, after_seq bigint, rate_max bigint, rate_ms float8,
    group_concurrency bigint, group_rate_max bigint, group_rate_ms float8
  ) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    now_ms float8 := ${NOW};
    census bigint[] := millrace_census(q);
    delta bigint[] := ${EMPTY_CENSUS};
    jobs json[] := '{}';
    taken json[];
    wake_at float8;
    has_groups boolean;
    is_paused boolean;
    last_turn bigint;
    rate record;
    lane text;
    lanes text[];
    best float8;
    share integer;
    before_round integer;
    fruitless integer := 0;
    from_groups integer := 0;
  BEGIN
    IF ${at("census", SCHEDULED)} + ${at("census", RETRYING)} > 0 THEN
      delta := millrace_promote(q, now_ms);
      IF delta <> ${EMPTY_CENSUS} THEN
        after_rank := NULL;
        PERFORM millrace_notify(q, 'jobs', origin);
      END IF;
      wake_at := least(${firstDue(SCHEDULED)}, ${firstDue(RETRYING)});
    END IF;
    has_groups := ${at("census", WAITING_IN_GROUP)} + ${at("delta", WAITING_IN_GROUP)} > 0;
    IF NOT has_groups AND ${at("census", WAITING)} + ${at("delta", WAITING)} = 0 THEN wanted := 0; END IF;

    IF wanted > 0 AND (has_groups OR rate_max IS NOT NULL) THEN
      -- Limits hold across processes because such claims take turns.
      SELECT paused, turn INTO is_paused, last_turn FROM millrace_queues WHERE id = q FOR UPDATE;
      now_ms := ${NOW};
    ELSE
      SELECT paused INTO is_paused FROM millrace_queues WHERE id = q;
      -- A crash that forgets this claim only makes its jobs run again, so it need not wait for disk.
      PERFORM set_config('synchronous_commit', 'off', true);
    END IF;
    IF is_paused THEN wanted := 0; END IF;

    IF wanted > 0 AND rate_max IS NOT NULL THEN
      rate := millrace_room(q, '', now_ms, NULL, rate_max);
      IF rate.room < wanted THEN
        wanted := greatest(rate.room, 0);
        wake_at := least(wake_at, coalesce(rate.opens_at, now_ms + rate_ms));
      END IF;
    END IF;

    IF wanted > 0 AND NOT has_groups THEN
      IF after_rank IS NOT NULL THEN
        jobs := ${lease(`${UNGROUPED} AND rank < after_rank`, "wanted")};
        jobs := jobs || ${lease(`${UNGROUPED} AND rank = after_rank AND seq > after_seq`, LEFT)};
      END IF;
      IF ${LEFT} > 0 THEN jobs := jobs || ${lease(UNGROUPED, LEFT)}; END IF;
    ELSIF wanted > 0 THEN
      PERFORM millrace_review_lanes(q, now_ms, group_concurrency, group_rate_max, last_turn - 1);
      -- In each round, the lanes with the best priority share what is left.
      WHILE ${LEFT} > 0 LOOP
        SELECT priority INTO best FROM millrace_lanes
        WHERE queue = q AND priority IS NOT NULL ORDER BY priority LIMIT 1;
        EXIT WHEN best IS NULL;
        lanes := ARRAY(
          SELECT name FROM millrace_lanes WHERE queue = q AND priority = best
          ORDER BY turn, head LIMIT ${LEFT});
        share := ${LEFT} / cardinality(lanes);
        before_round := cardinality(jobs);
        FOREACH lane IN ARRAY lanes LOOP
          IF lane = '' THEN
            taken := ${lease(`${UNGROUPED} AND rank <= best`, "share")};
          ELSE
            rate := millrace_room(q, lane, now_ms, group_concurrency, group_rate_max);
            taken := ${lease(
              `${IN_GROUP} AND state = ${WAITING_IN_GROUP} AND rank <= best`,
              "greatest(least(share, rate.room), 0)",
            )};
            from_groups := from_groups + cardinality(taken);
            PERFORM millrace_record_starts(q, lane, now_ms, group_rate_ms, cardinality(taken));
          END IF;
          jobs := jobs || taken;
          last_turn := last_turn + 2;
          PERFORM millrace_file_lane(q, lane, now_ms, group_concurrency, group_rate_max, last_turn, true);
        END LOOP;
        -- Jobs that someone else has locked look ready, and cannot be had until that commits.
        IF cardinality(jobs) = before_round THEN fruitless := fruitless + 1; END IF;
        IF fruitless = 3 THEN
          wake_at := least(wake_at, now_ms + 10);
          EXIT;
        END IF;
      END LOOP;
      IF ${LEFT} > 0 THEN
        wake_at := least(wake_at, (
          SELECT review_at FROM millrace_lanes WHERE queue = q AND review_at IS NOT NULL
          ORDER BY review_at LIMIT 1));
      END IF;
    END IF;

    IF last_turn IS NOT NULL THEN
      PERFORM millrace_record_starts(q, '', now_ms, rate_ms, cardinality(jobs));
      UPDATE millrace_queues SET turn = last_turn WHERE id = q;
    END IF;
    ${at("delta", WAITING)} := ${at("delta", WAITING)} - (cardinality(jobs) - from_groups);
    ${at("delta", WAITING_IN_GROUP)} := ${at("delta", WAITING_IN_GROUP)} - from_groups;
    ${at("delta", ACTIVE)} := cardinality(jobs);
    PERFORM millrace_count(q, delta);
    RETURN millrace_answer(q, json_build_object('jobs', jobs, 'wakeInMs', wake_at - now_ms));
  END $$;`;
