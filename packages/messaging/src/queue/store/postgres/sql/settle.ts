import { ACTIVE, COMPLETED, FAILED, RETRYING } from "../../JobState.js";
import { DROPPED_COMPLETED } from "../../sql/RowCounts.js";
import { LEASED_JOB } from "./claim.js";
import { at, EMPTY_CENSUS, ENTRY_POINT, inState, jobId, NOW } from "./fragments.js";

// The arrays are in the order of their seqs, so a row finds its place in them by binary search. A
// join with them could be planned the wrong way round.
const I = "width_bucket(seq, seqs)";
const IDS = `ARRAY(SELECT ${jobId("given")} FROM unnest(seqs) given)`;
const IS_OURS = `id = ANY (ids) AND token = tokens[${I}]`;

export const SETTLE_FUNCTIONS = `
  -- pruned_to is the rank of the last completed job that the caller saw dropped, for the same
  -- reason as a claim's after_rank.
  CREATE FUNCTION millrace_settle(
    q integer, origin text, seqs bigint[], tokens bigint[], states integer[], new_attempts integer[],
    new_stalls integer[], progresses float8[], durations float8[], delays float8[], results text[],
    errors text[], keep bigint[], pruned_to float8
  ) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    now_ms float8 := ${NOW};
    ids bigint[] := ${IDS};
    delta bigint[] := ${EMPTY_CENSUS};
    census bigint[];
    change text := 'counts';
    moved record;
    held bigint[];
    excess bigint;
    last_rank float8;
    dropped tid[];
  BEGIN
    FOR moved IN
      WITH settled AS (
        UPDATE millrace_jobs
        SET (state, rank, attempts, stalls, progress, duration, result, error, dedupe_hash) = (
          SELECT states[i],
            CASE WHEN states[i] >= ${COMPLETED} THEN now_ms
                 WHEN states[i] = ${RETRYING} THEN now_ms + coalesce(delays[i], 0) ELSE priority END,
            new_attempts[i], coalesce(new_stalls[i], 0), progresses[i], durations[i], results[i],
            errors[i], CASE WHEN states[i] < ${COMPLETED} THEN dedupe_hash END
          FROM (SELECT ${I} AS i OFFSET 0) place)
        WHERE ${IS_OURS} AND state = ${ACTIVE} RETURNING state, group_name)
      SELECT state, group_name, count(*) AS jobs FROM settled GROUP BY state, group_name
    LOOP
      ${at("delta", "moved.state")} := ${at("delta", "moved.state")} + moved.jobs;
      ${at("delta", ACTIVE)} := ${at("delta", ACTIVE)} - moved.jobs;
      IF moved.state < ${COMPLETED} OR moved.group_name IS NOT NULL THEN change := 'jobs'; END IF;
      IF moved.group_name IS NOT NULL THEN
        INSERT INTO millrace_touches VALUES (q, moved.group_name);
      END IF;
    END LOOP;
    -- A settled job keeps its token, so outcomes that are sent again are still accepted.
    IF -${at("delta", ACTIVE)} < cardinality(seqs) THEN
      held := ARRAY(SELECT seq FROM millrace_jobs WHERE ${IS_OURS});
    END IF;

    FOR finished IN ${COMPLETED}..${FAILED} LOOP
      CONTINUE WHEN keep[finished - ${COMPLETED - 1}] IS NULL;
      census := millrace_census(q);
      excess := ${at("census", "finished")} + ${at("delta", "finished")} - keep[finished - ${COMPLETED - 1}];
      -- Only one caller at a time drops more than it has added, or together they would drop too many.
      IF excess > ${at("delta", "finished")} THEN
        IF pg_try_advisory_xact_lock('millrace_jobs'::regclass::oid::integer, q) THEN
          census := millrace_census(q);
          excess := ${at("census", "finished")} + ${at("delta", "finished")} - keep[finished - ${COMPLETED - 1}];
        ELSE
          excess := ${at("delta", "finished")};
        END IF;
      END IF;
      CONTINUE WHEN excess <= 0;
      SELECT array_agg(ctid), max(rank) INTO dropped, last_rank FROM (
        SELECT ctid, rank FROM millrace_jobs
        WHERE ${inState("finished")} AND rank >= CASE finished WHEN ${COMPLETED} THEN pruned_to ELSE 0 END
        ORDER BY rank, seq LIMIT least(excess, 50000) FOR UPDATE SKIP LOCKED) oldest;
      CONTINUE WHEN dropped IS NULL;
      DELETE FROM millrace_jobs WHERE ctid = ANY (dropped);
      ${at("delta", "finished")} := ${at("delta", "finished")} - cardinality(dropped);
      ${at("delta", `finished + ${DROPPED_COMPLETED - COMPLETED}`)} := cardinality(dropped);
      IF finished = ${COMPLETED} THEN pruned_to := last_rank; END IF;
    END LOOP;

    PERFORM millrace_count(q, delta);
    PERFORM millrace_notify(q, change, origin);
    RETURN millrace_answer(q, json_build_object('held', held, 'prunedTo', pruned_to));
  END $$;

  -- A row that is locked is being settled, reaped or removed. Waiting for it could deadlock.
  CREATE FUNCTION millrace_renew(
    q integer, origin text, seqs bigint[], tokens bigint[], progresses float8[], lease_ms float8
  ) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    ids bigint[] := ${IDS};
    mine tid[] := ARRAY(
      SELECT ctid FROM millrace_jobs WHERE ${IS_OURS} AND state = ${ACTIVE} FOR UPDATE SKIP LOCKED);
  BEGIN
    UPDATE millrace_jobs SET rank = ${NOW} + lease_ms, progress = progresses[${I}]
    WHERE ctid = ANY (mine);
    IF 0 < ANY (progresses) THEN PERFORM millrace_notify(q, 'counts', origin); END IF;
    RETURN millrace_answer(q, to_json(ARRAY(
      SELECT seq FROM millrace_jobs WHERE ${IS_OURS} AND state = ${ACTIVE})));
  END $$;

  CREATE FUNCTION millrace_reap(
    q integer, wanted integer, lease_token bigint, lease_ms float8, inline_size integer
  ) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    now_ms float8 := ${NOW};
    ended tid[] := ARRAY(
      SELECT ctid FROM millrace_jobs WHERE ${inState(ACTIVE)} AND rank <= now_ms
      ORDER BY rank LIMIT wanted FOR UPDATE SKIP LOCKED);
    jobs json;
  BEGIN
    WITH reaped AS (
      UPDATE millrace_jobs SET rank = now_ms + lease_ms, token = lease_token
      WHERE ctid = ANY (ended) RETURNING ${LEASED_JOB} AS job)
    SELECT coalesce(json_agg(job), '[]') INTO jobs FROM reaped;
    RETURN millrace_answer(q, jobs);
  END $$;`;
