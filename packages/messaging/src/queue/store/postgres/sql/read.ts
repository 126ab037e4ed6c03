import { ACTIVE, COMPLETED, WAITING, WAITING_IN_GROUP } from "../../JobState.js";
import { COLLECT_LIMIT, ENDING_KEPT_MS } from "../../JobStore.js";
import { MISSING } from "../../records.js";
import { LAST_SEQ, PLAIN_JOBS_SEARCHED } from "../../rows.js";
import { COUNTS } from "./counts.js";
import { at, entryPoint, inState, jobKey, jobKeys, reply, STATE_KEY } from "./fragments.js";

/** One step of a search reads about this many bytes of data. */
const SCAN_SIZE = 4 * 1024 * 1024;

const LAST_KEY = jobKey(`${LAST_SEQ}`);
const OF_GROUP = "(lane IS NULL OR group_name = lane)";

const firstPlain = (state: number): string => `(
  SELECT added_at FROM (
    SELECT added_at, due_at FROM millrace_jobs WHERE ${inState(state)} AND rank = 0
    ORDER BY seq LIMIT ${PLAIN_JOBS_SEARCHED}) first
  WHERE due_at IS NULL LIMIT 1)`;

const ENDING = `json_build_object('seq', key & ${LAST_SEQ}, 'state', state, 'result', result, 'error', error)`;

export const READ_FUNCTIONS = `
  -- The jobs of a status are read whole if they are no more than most_rows, and otherwise the next
  -- most_rows of all jobs are.
  ${entryPoint("scan", {
    parameters: `first_state integer, last_state integer, lane text, patterns text[], after_seq bigint,
      most_rows integer`,
    variables: `
      after_key bigint := ${jobKey("after_seq")};
      end_key bigint := coalesce(
        (SELECT key FROM millrace_jobs WHERE key > after_key AND key <= ${LAST_KEY} ORDER BY key DESC LIMIT 1),
        after_key);
      last_key bigint := end_key;
      keys bigint[];`,
    body: `
      IF last_state - first_state < 2 AND most_rows >= (
        SELECT ${at("counters", "first_state")} + (last_state - first_state) * ${at("counters", "last_state")} FROM ${COUNTS})
      THEN
        keys := ARRAY(
          SELECT key FROM millrace_jobs
          WHERE ${STATE_KEY} BETWEEN q * 32 + first_state AND q * 32 + last_state
            AND key + 0 > after_key AND key + 0 <= end_key AND ${OF_GROUP} ORDER BY key + 0);
      ELSE
        SELECT CASE count(*) WHEN most_rows THEN max(key) ELSE end_key END,
          coalesce(array_agg(key) FILTER (WHERE state BETWEEN first_state AND last_state AND ${OF_GROUP}), '{}')
        INTO last_key, keys FROM (
          SELECT key, state, group_name FROM millrace_jobs WHERE key > after_key AND key <= end_key
          ORDER BY key LIMIT most_rows) next;
      END IF;
      IF patterns IS NOT NULL THEN
        SELECT coalesce(min(key) FILTER (WHERE read >= ${SCAN_SIZE}), last_key),
          coalesce(array_agg(key) FILTER (WHERE
            lower(concat(id, ' ', data, error) COLLATE "C") LIKE ALL (patterns)), '{}')
        INTO last_key, keys FROM (
          SELECT key, id, data, error, sum(octet_length(data)) OVER (ORDER BY key) AS read
          FROM millrace_jobs WHERE key = ANY (keys)) sized
        WHERE read - octet_length(data) < ${SCAN_SIZE};
      END IF;
      ${reply(`json_build_object(
        'seqs', ARRAY(SELECT given & ${LAST_SEQ} FROM unnest(keys) given),
        'scannedTo', last_key & ${LAST_SEQ}, 'lastSeq', end_key & ${LAST_SEQ})`)};`,
  })}

  ${entryPoint("oldest_waiting", {
    body: `${reply(`to_json(now_ms - least(
      (SELECT coalesce(due_at, added_at) FROM millrace_jobs
       WHERE -queue = -q AND state < 2 AND (due_at IS NOT NULL OR rank <> 0) ORDER BY 1 LIMIT 1),
      ${firstPlain(WAITING)}, ${firstPlain(WAITING_IN_GROUP)}))`)};`,
  })}

  -- A crash may forget these waits, and then the waiter registers them again.
  ${entryPoint("collect", {
    parameters: "waiter_key bigint, forgotten bigint[], registered bigint[], checked bigint[]",
    variables: `keys bigint[] := ${jobKeys("forgotten")}; answer json;`,
    body: `
      IF cardinality(forgotten) + cardinality(registered) > 0 THEN
        PERFORM set_config('synchronous_commit', 'off', true);
        DELETE FROM millrace_waits WHERE key = ANY (keys) AND waiter + 0 = waiter_key;
        DELETE FROM millrace_waits WHERE ctid = ANY (ARRAY(
          SELECT ctid FROM millrace_waits WHERE ended_at > 0 AND -ended_at > ${ENDING_KEPT_MS} - now_ms
          ORDER BY -ended_at LIMIT 1000 FOR UPDATE SKIP LOCKED));
        INSERT INTO millrace_waits SELECT ${jobKey("given")}, waiter_key FROM unnest(registered) given
        ON CONFLICT DO NOTHING;
      END IF;
      SELECT json_build_object(
        'active', coalesce(array_agg(given) FILTER (WHERE job.state = ${ACTIVE}), '{}'),
        'endings', ARRAY(
          SELECT ${ENDING} FROM millrace_waits WHERE -waiter = -waiter_key AND ended_at IS NOT NULL
          LIMIT ${COLLECT_LIMIT}
        ) || array_agg(coalesce(
          job.ending,
          (SELECT ${ENDING} FROM millrace_waits
           WHERE key = ${jobKey("given")} AND waiter = waiter_key AND state IS NOT NULL),
          json_build_object('seq', given, 'state', ${MISSING})
        )) FILTER (WHERE coalesce(job.state, ${COMPLETED}) >= ${COMPLETED}))
      INTO answer FROM unnest(checked) given LEFT JOIN LATERAL (
        SELECT state, CASE WHEN state >= ${COMPLETED} THEN ${ENDING} END AS ending
        FROM millrace_jobs WHERE key = ${jobKey("given")} OFFSET 0) job ON true;
      ${reply("answer")};`,
  })}`;
