import { MINUTE_ADDED } from "../../counts.js";
import {
  ACTIVE,
  COMPLETED,
  FOLLOWS_TWIN,
  RETRYING,
  SCHEDULED,
  WAITING,
  WAITING_IN_GROUP,
} from "../../JobState.js";
import { FRESH, placed } from "./edit.js";
import {
  change,
  dedupeHash,
  dedupeHashes,
  entryPoint,
  finish,
  HELPER,
  jobKey,
} from "./fragments.js";

/** The jobs as rows. `extras` has the fields that they do not leave at their defaults. */
const NEW_JOBS = `
  SELECT i, seq, data, group_name, id, dedupe_key, replaces, only_hastens, options, envelope, due,
    coalesce(priority, 0) AS priority,
    CASE WHEN due > now_ms THEN due ELSE coalesce(priority, 0) END AS rank,
    CASE WHEN due > now_ms THEN ${SCHEDULED}
         WHEN group_name IS NULL THEN ${WAITING} ELSE ${WAITING_IN_GROUP} END AS state
  FROM ROWS FROM (unnest(seqs), unnest(payloads), json_to_recordset(extras) AS (
      priority float8, run_at float8, delay float8, group_name text, id text, dedupe_key text,
      replaces boolean, only_hastens boolean, options text, envelope text))
    WITH ORDINALITY AS given (
      seq, data, priority, run_at, delay, group_name, id, dedupe_key, replaces, only_hastens, options,
      envelope, i),
    LATERAL (SELECT greatest(run_at, now_ms + coalesce(delay, 0)) AS due) due`;

const INSERT = `
  INSERT INTO millrace_jobs (
    key, seq, queue, state, rank, priority, added_at, group_name, id, dedupe_key, options, envelope,
    data, flags, dedupe_hash)`;
const values = (job: string): string => `
  ${jobKey(`${job}.seq`)}, ${job}.seq, q, ${job}.state, ${job}.rank, ${job}.priority, floor(now_ms),
  ${job}.group_name, ${job}.id, ${job}.dedupe_key, ${job}.options, ${job}.envelope, ${job}.data`;

const TWIN = "SELECT key, seq, state, dedupe_hash INTO twin FROM millrace_jobs";
const withId = (id: string): string => `id = ${id} AND queue + 0 = q`;
const withKey = (key: string): string => `dedupe_hash = ANY (${dedupeHashes(key)})`;

/** Leaves the seq in `seqs[job.i]`, be it new or a twin's. */
const ADD_ONE = `
  LOOP
    -- Each turn of the loop follows a race that another transaction has won.
    is_follower := false;
    hash := ${dedupeHash("job.dedupe_key", 0)};
    ${TWIN} WHERE ${withId("job.id")};
    by_key := NOT FOUND;
    IF by_key THEN
      ${TWIN} WHERE ${withKey("job.dedupe_key")} ORDER BY flags & ${FOLLOWS_TWIN} DESC, state LIMIT 1;
    END IF;
    IF twin.key IS NOT NULL THEN
      does_replace := by_key AND coalesce(job.replaces, false);
      IF origin IS NULL OR does_replace THEN
        twin.state := millrace_queue_lock_twin(twin.key, does_replace);
        CONTINUE WHEN twin.state IS NULL OR (by_key AND twin.state >= ${COMPLETED});
      END IF;
      IF does_replace AND twin.state = ${ACTIVE} THEN
        IF twin.dedupe_hash = hash THEN hash := ${dedupeHash("job.dedupe_key", 1)}; END IF;
        is_follower := NOT EXISTS (
          SELECT FROM millrace_jobs WHERE dedupe_hash = hash AND state + 0 = ${ACTIVE});
      ELSIF does_replace AND job.only_hastens THEN
        UPDATE millrace_jobs SET rank = job.due
        WHERE key = twin.key AND state + 0 IN (${SCHEDULED}, ${RETRYING}) AND rank > job.due;
        IF FOUND AND origin IS NOT NULL THEN kind := 'anything'; END IF;
      ELSIF does_replace THEN
        UPDATE millrace_jobs
        SET ${FRESH}, data = job.data, ${placed("job.due", `flags & ${FOLLOWS_TWIN}`, "priority")}
        WHERE key = twin.key RETURNING state, group_name INTO moved;
        ${change("twin.state", -1)};
        ${change("moved.state", 1)};
        touched := touched || moved.group_name;
        IF origin IS NOT NULL THEN kind := 'anything'; END IF;
      END IF;
      IF NOT is_follower THEN
        seqs[job.i] := twin.seq;
        EXIT;
      END IF;
    END IF;
    job.seq := coalesce(job.seq, nextval(counter));
    added := job;
    IF is_follower THEN
      added.state := ${SCHEDULED};
      added.rank := job.due;
    END IF;
    ${INSERT} VALUES (${values("added")}, CASE WHEN is_follower THEN ${FOLLOWS_TWIN} ELSE 0 END, hash)
    ON CONFLICT DO NOTHING;
    IF NOT FOUND THEN
      IF EXISTS (SELECT FROM millrace_jobs WHERE key = ${jobKey("job.seq")}) THEN
        RAISE 'job % exists already: the sequence % has been set back', job.seq, counter;
      END IF;
      CONTINUE;
    END IF;
    seqs[job.i] := job.seq;
    ${change("added.state", 1)};
    ${change(MINUTE_ADDED, 1)};
    IF added.state = ${WAITING_IN_GROUP} THEN touched := touched || job.group_name; END IF;
    EXIT;
  END LOOP`;

const ADD = {
  parameters: "payloads text[], extras json, key_kinds integer",
  variables: `
    counter regclass := format('millrace_seq_%s', q);
    kind text := 'jobs';
    seqs bigint[];
    job record;
    added record;
    twin record;
    moved record;
    hash bytea;
    by_key boolean;
    does_replace boolean;
    is_follower boolean;`,
  body: `
    IF extras IS NULL THEN
      WITH inserted AS (
        INSERT INTO millrace_jobs (key, seq, queue, state, rank, priority, added_at, data)
        SELECT ${jobKey("seq")}, seq, q, ${WAITING}, 0, 0, floor(now_ms), data
        FROM (SELECT nextval(counter) AS seq, data FROM unnest(payloads) data) fresh RETURNING seq)
      SELECT ARRAY(SELECT seq FROM inserted) INTO seqs;
      ${change(WAITING, "cardinality(seqs)")};
      ${change(MINUTE_ADDED, "cardinality(seqs)")};
    ELSIF key_kinds = 0 THEN
      seqs := ARRAY(SELECT nextval(counter) FROM generate_series(1, cardinality(payloads)));
      FOR moved IN
        WITH inserted AS (
          ${INSERT} SELECT ${values("fresh")}, 0, NULL FROM (${NEW_JOBS}) fresh
          RETURNING state, group_name)
        SELECT state, count(*) AS jobs, array_agg(group_name) FILTER (WHERE state = ${WAITING_IN_GROUP}) AS groups
        FROM inserted GROUP BY state
      LOOP
        ${change("moved.state", "moved.jobs")};
        touched := touched || moved.groups;
      END LOOP;
      ${change(MINUTE_ADDED, "cardinality(payloads)")};
    ELSE
      -- Seqs go in the order given, and to no job that a twin will stand for.
      seqs := ARRAY(
        SELECT CASE
          WHEN (SELECT true FROM millrace_jobs WHERE ${withId("fresh.id")}) THEN NULL
          WHEN (SELECT true FROM millrace_jobs WHERE ${withKey("fresh.dedupe_key")}
                  AND (fresh.replaces AND state + 0 = ${ACTIVE}) IS NOT TRUE LIMIT 1) THEN NULL
          ELSE nextval(counter) END
        FROM (${NEW_JOBS}) fresh);
      -- In the order of their keys, so that two batches cannot deadlock. With ids and dedupe keys
      -- both, that would change which job is the twin of which.
      FOR job IN ${NEW_JOBS}
        ORDER BY CASE WHEN key_kinds = 1 THEN coalesce(dedupe_key, id) END COLLATE "C", i
      LOOP
        ${ADD_ONE};
      END LOOP;
    END IF;
    ${finish("kind", "to_json(seqs)")};`,
};

export const ADD_FUNCTIONS = `
  -- Gives a twin's present state, or null if it is gone. One that is yet to run stays locked, so that
  -- no worker starts it before the caller commits. At REPEATABLE READ, one that has changed since the
  -- snapshot raises a serialization error.
  CREATE FUNCTION millrace_queue_lock_twin(twin bigint, will_change boolean) RETURNS integer ${HELPER} AS $$
  DECLARE
    present integer;
  BEGIN
    BEGIN
      IF will_change THEN
        SELECT state INTO present FROM millrace_jobs WHERE key = twin FOR UPDATE;
      ELSE
        SELECT state INTO present FROM millrace_jobs WHERE key = twin FOR SHARE;
      END IF;
      -- Only undoing the block gives a row lock back.
      IF present >= ${ACTIVE} THEN RAISE SQLSTATE 'MR001'; END IF;
    EXCEPTION WHEN SQLSTATE 'MR001' THEN NULL;
    END;
    RETURN present;
  END $$;

  ${entryPoint("add", { ...ADD, givesWay: true })}

  -- The application's transaction waits for as long as its own settings say.
  ${entryPoint("add_in_transaction", ADD)}`;
