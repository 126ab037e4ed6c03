import { DEAD_LETTERS } from "../../counts.js";
import { ACTIVE, BORROWS_PLACE } from "../../JobState.js";
import { DEAD_WORKER_KEPT_MS, REAP_LIMIT } from "../../JobStore.js";
import { change, entryPoint, finish, inState, jobKeys, reply } from "./fragments.js";
import { IS_HELD, PLACE } from "./settle.js";

/** A renewal far in the future is of a worker that died before the clock was set back. */
export const IS_ALIVE = "abs(now_ms - renewed_at) < lease_ms";

/** Nobody could renew while the server was down, so its start counts as a renewal. */
const keepsItsJobs = (key: string, sentAt = "now_ms"): string => `EXISTS (
  SELECT FROM millrace_workers WHERE key = ${key}
    AND (${IS_ALIVE} OR abs(${sentAt} - renewed_at) < lease_ms
      OR abs(now_ms - date_part('epoch', pg_postmaster_start_time()) * 1000) < lease_ms))`;

const heldBy = (key: string): string =>
  `FROM millrace_jobs WHERE ${inState(ACTIVE)} AND rank = ${key}`;

/** What another worker claimed ahead may have begun, so it stays first in an ordered group. */
const takeOver = (jobs: string): string => `
  WITH taken AS (
    UPDATE millrace_jobs
    SET rank = worker_key, token = lease_token,
        flags = CASE rank WHEN worker_key THEN flags ELSE flags & ~${BORROWS_PLACE} END
    WHERE ctid = ANY (ARRAY(
      SELECT ctid ${jobs} LIMIT ${REAP_LIMIT} - cardinality(reaped) FOR UPDATE SKIP LOCKED))
    RETURNING seq)
  SELECT reaped || array_agg(seq) INTO reaped FROM taken`;

export const LEASE_FUNCTIONS = `
  ${entryPoint("save_worker", {
    parameters: "worker_key bigint, heartbeat_key bigint, new_lease_ms float8, new_record json",
    body: `
      DELETE FROM millrace_workers WHERE key = ANY (ARRAY(
        SELECT key FROM millrace_workers
        WHERE queue = q AND renewed_at + lease_ms < now_ms - ${DEAD_WORKER_KEPT_MS} FOR UPDATE SKIP LOCKED));
      INSERT INTO millrace_workers
      VALUES (worker_key, q, heartbeat_key, new_lease_ms, now_ms, floor(now_ms), new_record)
      ON CONFLICT (key) DO UPDATE SET lease_ms = new_lease_ms, renewed_at = now_ms, record = new_record;
      ${reply("NULL")};`,
  })}

  ${entryPoint("delete_worker", {
    parameters: "worker_key bigint",
    body: `
      DELETE FROM millrace_workers WHERE key = worker_key;
      ${reply("NULL")};`,
  })}

  ${entryPoint("workers", {
    body: `${reply(`to_json(ARRAY(
      SELECT json_build_array(record, since, (SELECT count(*) ${heldBy("live.key")}))
      FROM millrace_workers live WHERE queue = q AND key + 0 > 0 AND ${IS_ALIVE}))`)};`,
  })}

  -- A row that is locked is being settled, reaped or removed. Waiting for it could deadlock.
  ${entryPoint("update_leases", {
    parameters:
      "seqs bigint[], tokens bigint[], progresses float8[], new_flags integer[], new_logs text[]",
    variables: `keys bigint[] := ${jobKeys("seqs")}; updated bigint[];`,
    body: `
      WITH changed AS (
        UPDATE millrace_jobs
        SET progress = progresses[${PLACE}], flags = new_flags[${PLACE}], logs = coalesce(new_logs[${PLACE}], logs)
        WHERE ctid = ANY (ARRAY(
          SELECT ctid FROM millrace_jobs WHERE ${IS_HELD} AND state + 0 = ${ACTIVE} FOR UPDATE SKIP LOCKED))
        RETURNING seq)
      SELECT coalesce(array_agg(seq), '{}') INTO updated FROM changed;
      ${finish("'counts'", "to_json(updated)")};`,
  })}

  -- Gives the seqs, and how many of the first were the caller's own. Leases are judged as of
  -- sent_at too, since this call may have been held up by the same outage as the renewals.
  ${entryPoint("reap", {
    parameters:
      "worker_key bigint, lease_token bigint, known_tokens bigint[], takes_over boolean, sent_at float8",
    variables: "reaped bigint[] := '{}'; own integer; holder float8 := '-Infinity';",
    body: `
      ${takeOver(`${heldBy("worker_key")} AND token < lease_token AND token <> ALL (known_tokens)`)};
      own := cardinality(reaped);
      WHILE takes_over AND cardinality(reaped) < ${REAP_LIMIT} LOOP
        SELECT rank INTO holder FROM millrace_jobs WHERE ${inState(ACTIVE)} AND rank > holder ORDER BY rank LIMIT 1;
        EXIT WHEN holder IS NULL;
        CONTINUE WHEN holder = worker_key OR ${keepsItsJobs("holder::bigint", "sent_at")};
        ${takeOver(heldBy("holder"))};
      END LOOP;
      ${reply("json_build_array(reaped, own)")};`,
  })}

  ${entryPoint("take_letters", {
    parameters: "worker_key bigint",
    body: `
      UPDATE millrace_dead_letters SET holder = worker_key WHERE ctid = ANY (ARRAY(
        SELECT ctid FROM millrace_dead_letters letter
        WHERE queue = q AND holder <> worker_key AND NOT (SELECT ${keepsItsJobs("letter.holder")})
        LIMIT 100 FOR UPDATE SKIP LOCKED));
      ${reply("NULL")};`,
  })}

  ${entryPoint("delete_letters", {
    parameters: "seqs bigint[], tokens bigint[]",
    body: `
      FOR i IN 1..cardinality(seqs) LOOP
        DELETE FROM millrace_dead_letters WHERE queue = q AND seq = seqs[i] AND token = tokens[i];
        ${change(DEAD_LETTERS, "-FOUND::integer")};
      END LOOP;
      ${finish("NULL", "NULL")};`,
  })}`;
