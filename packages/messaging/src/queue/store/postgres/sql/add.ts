import { SCHEDULED, WAITING, WAITING_IN_GROUP } from "../../JobState.js";
import { at, dedupeHash, EMPTY_CENSUS, ENTRY_POINT, jobId, NOW } from "./fragments.js";

/** The jobs as rows. An array that is null stands for defaults. */
const NEW_JOBS = `
  SELECT i, seq, data, group_name, dedupe_key, envelope, coalesce(priority, 0) AS priority,
    CASE WHEN due_at > now_ms THEN due_at ELSE coalesce(priority, 0) END AS rank,
    CASE WHEN due_at > now_ms THEN ${SCHEDULED}
         WHEN group_name IS NULL THEN ${WAITING} ELSE ${WAITING_IN_GROUP} END AS state
  FROM unnest(seqs, payloads, priorities, run_ats, delays, groups, keys, envelopes) WITH ORDINALITY
    AS given (seq, data, priority, run_at, delay, group_name, dedupe_key, envelope, i),
    LATERAL (SELECT greatest(run_at, now_ms + delay) AS due_at) due`;

const INSERT = `
  INSERT INTO millrace_jobs
    (id, seq, queue, state, rank, priority, added_at, group_name, dedupe_key, dedupe_hash, envelope, data)`;

const values = (job: string): string => `
  ${jobId(`${job}.seq`)}, ${job}.seq, q, ${job}.state, ${job}.rank, ${job}.priority, floor(now_ms),
  ${job}.group_name, ${job}.dedupe_key, ${dedupeHash(`${job}.dedupe_key`)}, ${job}.envelope, ${job}.data`;

const twinOf = (key: string): string =>
  `(SELECT seq FROM millrace_jobs WHERE dedupe_hash = ${dedupeHash(key)})`;

export const ADD_FUNCTIONS = `
  -- With no origin it runs in the application's transaction, and even that process is notified.
  CREATE FUNCTION millrace_add(
    q integer, origin text, payloads text[], priorities float8[] DEFAULT NULL,
    run_ats float8[] DEFAULT NULL, delays float8[] DEFAULT NULL, groups text[] DEFAULT NULL,
    keys text[] DEFAULT NULL, envelopes text[] DEFAULT NULL
  ) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    now_ms float8 := ${NOW};
    counter regclass := format('millrace_seq_%s', q);
    delta bigint[] := ${EMPTY_CENSUS};
    seqs bigint[];
    twins bigint[];
    twin bigint;
    job record;
  BEGIN
    IF keys IS NULL THEN
      seqs := ARRAY(SELECT nextval(counter) FROM generate_series(1, cardinality(payloads)));
      FOR job IN
        WITH added AS (${INSERT} SELECT ${values("fresh")} FROM (${NEW_JOBS}) fresh RETURNING state)
        SELECT state, count(*) AS jobs FROM added GROUP BY state
      LOOP
        ${at("delta", "job.state")} := job.jobs;
      END LOOP;
    ELSE
      twins := ARRAY(SELECT ${twinOf("key")} FROM unnest(keys) key);
      seqs := ARRAY(SELECT coalesce(known, nextval(counter)) FROM unnest(twins) known);
      -- In the order of their keys, so that two batches cannot deadlock.
      FOR job IN ${NEW_JOBS} WHERE twins[i] IS NULL ORDER BY dedupe_key COLLATE "C", i LOOP
        LOOP
          ${INSERT} VALUES (${values("job")})
          ON CONFLICT (dedupe_hash) WHERE dedupe_hash IS NOT NULL DO NOTHING;
          IF FOUND THEN
            ${at("delta", "job.state")} := ${at("delta", "job.state")} + 1;
            EXIT;
          END IF;
          -- If the twin has finished since, the key is free again.
          twin := ${twinOf("job.dedupe_key")};
          CONTINUE WHEN twin IS NULL;
          seqs[job.i] := twin;
          EXIT;
        END LOOP;
      END LOOP;
    END IF;
    IF ${at("delta", WAITING_IN_GROUP)} > 0 THEN
      INSERT INTO millrace_touches SELECT DISTINCT q, name FROM unnest(groups) name WHERE name IS NOT NULL;
    END IF;
    PERFORM millrace_count(q, delta, origin IS NULL);
    PERFORM millrace_notify(q, 'jobs', origin);
    -- Reading every tally would tie a serializable transaction to each worker's writes.
    IF origin IS NULL THEN RETURN json_build_object('answer', seqs); END IF;
    RETURN millrace_answer(q, to_json(seqs));
  END $$;`;
