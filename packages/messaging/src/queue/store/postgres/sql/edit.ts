import { DROPPED_COMPLETED } from "../../counts.js";
import { ACTIVE, COMPLETED, FAILED, FOLLOWS_TWIN, RETRYING, SCHEDULED } from "../../JobState.js";
import { MISSING } from "../../records.js";
import {
  change,
  dedupeHash,
  dedupeHashes,
  entryPoint,
  finish,
  inState,
  jobKeys,
  reply,
  WAITING_STATE,
  waitingRank,
} from "./fragments.js";

const EXPIRE_LIMIT = 1000;

/** What a job that starts over forgets. Its history and logs stay. */
export const FRESH = "attempts = 0, stalls = 0, progress = 0, error = NULL, duration = NULL";

/** The assignments that put a job which is not running where it belongs if it is due at `due`. */
export function placed(
  due: string,
  flags: string,
  priority: string,
  later = `${SCHEDULED}`,
): string {
  const isLater = `${due} > now_ms OR (${flags}) & ${FOLLOWS_TWIN} > 0`;
  return `
    state = CASE WHEN ${isLater} THEN ${later} ELSE ${WAITING_STATE} END,
    rank = CASE WHEN ${isLater} THEN ${due} ELSE ${waitingRank(`(${flags})`, priority)} END,
    due_at = now_ms, flags = ${flags}, priority = ${priority}`;
}

/** A function that runs `edit` on each job that `condition` holds for, and gives their seqs. */
function editEach(name: string, parameters: string, condition: string, edit: string): string {
  return entryPoint(name, {
    parameters: `seqs bigint[]${parameters}`,
    givesWay: true,
    variables: `keys bigint[] := ${jobKeys("seqs")}; edited bigint[] := '{}'; job record; new_state integer;`,
    body: `
      FOR job IN
        SELECT key, seq, state, group_name, dedupe_key FROM millrace_jobs
        WHERE key = ANY (keys) AND ${condition} FOR UPDATE
      LOOP
        ${edit};
        ${change("job.state", -1)};
        ${change("new_state", 1)};
        touched := touched || job.group_name;
        edited := edited || job.seq;
      END LOOP;
      ${finish("CASE WHEN cardinality(edited) > 0 THEN 'anything' END", "to_json(edited)")};`,
  });
}

const THIS_JOB = "WHERE key = job.key RETURNING state INTO new_state";
const NEW_PRIORITY = "coalesce(new_priority, priority)";

export const EDIT_FUNCTIONS = `
  ${entryPoint("remove", {
    parameters: "seqs bigint[], first_state integer, last_state integer",
    givesWay: true,
    variables: `keys bigint[] := ${jobKeys("seqs")}; removed bigint[] := '{}'; moved record;`,
    body: `
      FOR moved IN
        WITH gone AS (
          DELETE FROM millrace_jobs WHERE key = ANY (keys) AND state + 0 BETWEEN first_state AND last_state
          RETURNING seq, state, group_name)
        SELECT state, array_agg(seq) AS seqs, array_agg(group_name) FILTER (WHERE state < ${COMPLETED}) AS groups
        FROM gone GROUP BY state
      LOOP
        ${change("moved.state", "-cardinality(moved.seqs)")};
        touched := touched || moved.groups;
        removed := removed || moved.seqs;
      END LOOP;
      keys := ${jobKeys("removed")};
      UPDATE millrace_waits SET ended_at = now_ms, state = ${MISSING} WHERE key = ANY (keys) AND ended_at IS NULL;
      ${finish("CASE WHEN cardinality(removed) > 0 THEN 'anything' END", "to_json(removed)")};`,
  })}

  ${editEach(
    "retry",
    "",
    `state + 0 = ${FAILED}`,
    `UPDATE millrace_jobs SET ${FRESH}, ${placed("now_ms", "0", "priority")} ${THIS_JOB};
    IF job.dedupe_key IS NOT NULL THEN
      BEGIN
        IF EXISTS (SELECT FROM millrace_jobs WHERE dedupe_hash = ANY (${dedupeHashes("job.dedupe_key")})) THEN
          RAISE unique_violation;
        END IF;
        UPDATE millrace_jobs SET dedupe_hash = ${dedupeHash("dedupe_key", 0)} WHERE key = job.key;
      EXCEPTION WHEN unique_violation THEN
        UPDATE millrace_jobs SET dedupe_key = NULL WHERE key = job.key;
      END;
    END IF`,
  )}

  ${editEach(
    "promote",
    "",
    `state + 0 IN (${SCHEDULED}, ${RETRYING})`,
    `UPDATE millrace_jobs SET ${placed("now_ms", "flags", "priority")} ${THIS_JOB}`,
  )}

  ${editEach(
    "update",
    ", new_data text, new_priority float8, run_at float8",
    `state + 0 NOT IN (${ACTIVE}, ${COMPLETED})`,
    `IF job.state <> ${FAILED} AND run_at IS NOT NULL AND (run_at > now_ms OR job.state >= ${SCHEDULED}) THEN
      UPDATE millrace_jobs
      SET data = coalesce(new_data, data),
          ${placed("run_at", "flags", NEW_PRIORITY, `greatest(state, ${SCHEDULED})`)} ${THIS_JOB};
    ELSE
      UPDATE millrace_jobs
      SET data = coalesce(new_data, data), priority = ${NEW_PRIORITY},
          rank = CASE WHEN state < ${SCHEDULED} THEN ${waitingRank("flags", NEW_PRIORITY)} ELSE rank END
      ${THIS_JOB};
    END IF`,
  )}

  ${entryPoint("expire", {
    parameters: "max_age float8",
    variables: "old tid[]; next_at float8 := now_ms; oldest float8; kind text;",
    body: `
      FOR finished IN ${COMPLETED}..${FAILED} LOOP
        old := ARRAY(
          SELECT ctid FROM millrace_jobs WHERE ${inState("finished")} AND rank <= now_ms - max_age
          ORDER BY rank LIMIT ${EXPIRE_LIMIT} FOR UPDATE SKIP LOCKED);
        DELETE FROM millrace_jobs WHERE ctid = ANY (old);
        IF FOUND THEN kind := 'counts'; END IF;
        ${change("finished", "-cardinality(old)")};
        ${change(`finished + ${DROPPED_COMPLETED - COMPLETED}`, "cardinality(old)")};
        SELECT rank INTO oldest FROM millrace_jobs WHERE ${inState("finished")} ORDER BY rank LIMIT 1;
        next_at := least(next_at, oldest);
      END LOOP;
      ${finish("kind", "to_json(greatest(next_at + max_age - now_ms, 0))")};`,
  })}

  ${entryPoint("pause", {
    parameters: "new_end float8",
    givesWay: true,
    body: `
      UPDATE millrace_queues SET paused_until = CASE new_end WHEN 0 THEN 0 ELSE greatest(paused_until, new_end) END
      WHERE id = q;
      ${finish("'anything'", "NULL")};`,
  })}

  -- A null in changes lifts that limit.
  ${entryPoint("set_limits", {
    parameters: "changes jsonb, lane text",
    givesWay: true,
    body: `
      UPDATE millrace_queues
      SET limits = CASE WHEN lane IS NULL THEN jsonb_strip_nulls(limits || changes) ELSE limits END WHERE id = q;
      IF lane IS NOT NULL THEN
        INSERT INTO millrace_group_limits AS kept VALUES (q, lane, jsonb_strip_nulls(changes))
        ON CONFLICT (queue, name) DO UPDATE SET limits = jsonb_strip_nulls(kept.limits || changes);
        DELETE FROM millrace_group_limits WHERE queue = q AND name = lane AND limits = '{}';
        UPDATE millrace_queues
        SET has_group_limits = EXISTS (SELECT FROM millrace_group_limits WHERE queue = q) WHERE id = q;
        touched := ARRAY[lane];
      END IF;
      ${finish("'anything'", "NULL")};`,
  })}

  ${entryPoint("read_limits", {
    body: `${reply(`json_build_array(
      (SELECT limits FROM millrace_queues WHERE id = q),
      ARRAY(SELECT json_build_array(name, limits) FROM millrace_group_limits WHERE queue = q))`)};`,
  })}`;
