// The first half of `millrace_queue_settle_and_claim`. It uses the variables of claim.ts.
import { DEAD_LETTERS, DROPPED_COMPLETED, MINUTE_COMPLETED, MINUTE_FAILED } from "../../counts.js";
import { ACTIVE, COMPLETED, FAILED, RETRYING, WAITING } from "../../JobState.js";
import { COUNTS } from "./counts.js";
import { at, change, inState, jobKeys, lockOf, WAITING_STATE, waitingRank } from "./fragments.js";

// The arrays are in the order of their seqs, so a row finds its place in them by binary search. A
// join with them could be planned the wrong way round.
export const PLACE = "width_bucket(seq, seqs)";
export const IS_HELD = `key = ANY (keys) AND token = tokens[${PLACE}]`;
const IS_STILL_ACTIVE = `${IS_HELD} AND state + 0 = ${ACTIVE}`;

const startedAt = (i: string): string =>
  `CASE WHEN started_ats[${i}] > now_ms THEN floor(now_ms) ELSE started_ats[${i}] END`;
const detail = (name: string, type: string): string => `(detail->>'${name}')::${type}`;
const NEW_FLAGS = `coalesce(${detail("flags", "integer")}, flags)`;

/** An outcome with no detail is a plain completion. */
const UPDATE = `
  UPDATE millrace_jobs
  SET (state, rank, attempts, stalls, flags, progress, started_at, duration, result, error, worker,
       history, logs, dedupe_hash) = (
    SELECT CASE outcome WHEN ${WAITING} THEN ${WAITING_STATE} ELSE outcome END,
      CASE outcome WHEN ${WAITING} THEN ${waitingRank(NEW_FLAGS)}
                   WHEN ${RETRYING} THEN now_ms + ${detail("delay", "float8")} ELSE now_ms END,
      coalesce(${detail("attempts", "integer")}, attempts), coalesce(${detail("stalls", "integer")}, stalls),
      ${NEW_FLAGS}, coalesce(${detail("progress", "float8")}, 1),
      ${startedAt("i")},
      durations[i], results[i], detail->>'error',
      CASE WHEN detail IS NULL THEN worker ELSE detail->>'worker' END,
      CASE WHEN detail IS NULL THEN history ELSE detail->>'history' END,
      coalesce(detail->>'changedLogs', logs), CASE WHEN outcome < ${COMPLETED} THEN dedupe_hash END
    FROM (SELECT i, details[i] AS detail, coalesce((details[i]->>'state')::integer, ${COMPLETED}) AS outcome
          FROM (SELECT ${PLACE} AS i OFFSET 0) place OFFSET 0) given)
  WHERE ${IS_STILL_ACTIVE}`;

const GROUPS = "array_agg(group_name) FILTER (WHERE group_name IS NOT NULL)";

/** For outcomes that are all plain completions, as most batches are. */
const COMPLETE_ALL = `
  WITH settled AS (
    UPDATE millrace_jobs
    SET state = ${COMPLETED}, rank = now_ms, progress = 1, started_at = ${startedAt(PLACE)},
        duration = durations[${PLACE}], result = results[${PLACE}], error = NULL, dedupe_hash = NULL
    WHERE ${IS_STILL_ACTIVE} RETURNING key, group_name)
  SELECT coalesce(array_agg(key), '{}'), coalesce(${GROUPS}, '{}') INTO ended, touched FROM settled;
  ${change(COMPLETED, "cardinality(ended)")};
  ${change(ACTIVE, "-cardinality(ended)")};
  IF cardinality(touched) > 0 THEN kind := 'jobs'; END IF`;

const SETTLE_EACH = `
  FOR moved IN
    WITH settled AS (${UPDATE} RETURNING key, state, group_name)
    SELECT state, array_agg(key) AS keys, ${GROUPS} AS groups
    FROM settled GROUP BY state
  LOOP
    ${change("moved.state", "cardinality(moved.keys)")};
    ${change(ACTIVE, "-cardinality(moved.keys)")};
    touched := touched || moved.groups;
    IF moved.state < ${COMPLETED} OR moved.groups IS NOT NULL THEN kind := 'jobs'; END IF;
    CONTINUE WHEN moved.state < ${COMPLETED};
    ended := ended || moved.keys;
    CONTINUE WHEN moved.state <> ${FAILED};
    INSERT INTO millrace_dead_letters
    SELECT q, seq, token, (details[${PLACE}]->>'letterHolder')::bigint, attempts, error, data
    FROM millrace_jobs WHERE key = ANY (moved.keys) AND details[${PLACE}] ? 'letterHolder';
    GET DIAGNOSTICS letters = ROW_COUNT;
    ${change(DEAD_LETTERS, "letters")};
  END LOOP`;

const EXCESS = `${at("known", "finished")} + ${at("delta", "finished")} - most_kept`;

const PRUNE = `
  FOR finished IN ${COMPLETED}..${FAILED} LOOP
    most_kept := request->'keep'->>(finished - ${COMPLETED});
    excess := ${EXCESS};
    -- Only one caller at a time drops more than it has added, or together they would drop too many.
    IF excess > ${at("delta", "finished")} THEN
      IF pg_try_advisory_xact_lock(${lockOf("millrace_jobs")}) THEN
        SELECT counters INTO known FROM ${COUNTS};
        excess := ${EXCESS};
      ELSE
        excess := ${at("delta", "finished")};
      END IF;
    END IF;
    CONTINUE WHEN coalesce(excess, 0) <= 0;
    SELECT array_agg(ctid), max(rank) INTO dropped, last_rank FROM (
      SELECT ctid, rank FROM millrace_jobs
      WHERE ${inState("finished")} AND rank >= CASE finished WHEN ${COMPLETED} THEN pruned_to ELSE 0 END
      ORDER BY rank, seq LIMIT least(excess, 50000) FOR UPDATE SKIP LOCKED) oldest;
    CONTINUE WHEN dropped IS NULL;
    DELETE FROM millrace_jobs WHERE ctid = ANY (dropped);
    ${change("finished", "-cardinality(dropped)")};
    ${change(`finished + ${DROPPED_COMPLETED - COMPLETED}`, "cardinality(dropped)")};
    IF finished = ${COMPLETED} THEN pruned_to := last_rank; END IF;
  END LOOP`;

export const SETTLE = `
  DECLARE
    keys bigint[] := ${jobKeys("seqs")};
    moved record;
    ended bigint[] := '{}';
    letters integer;
    most_kept float8;
    excess float8;
    last_rank float8;
    dropped tid[];
  BEGIN
    kind := CASE WHEN settings.limits ? 'concurrency' THEN 'jobs' ELSE 'counts' END;
    IF details IS NULL THEN ${COMPLETE_ALL}; ELSE ${SETTLE_EACH}; END IF;
    ${change(MINUTE_COMPLETED, at("delta", COMPLETED))};
    ${change(MINUTE_FAILED, at("delta", FAILED))};
    -- A settled job keeps its token, so outcomes that are sent again are still accepted.
    IF -${at("delta", ACTIVE)} < cardinality(seqs) THEN
      held := ARRAY(SELECT seq FROM millrace_jobs WHERE ${IS_HELD});
    END IF;
    IF EXISTS (SELECT FROM millrace_waits WHERE key BETWEEN keys[1] AND keys[cardinality(keys)]) THEN
      UPDATE millrace_waits wait SET (ended_at, state, result, error) = (
        SELECT now_ms, state, result, error FROM millrace_jobs WHERE key = wait.key)
      WHERE key = ANY (ended) AND ended_at IS NULL;
    END IF;
    ${PRUNE};
  END`;
