import { FAILED, WAITING, WAITING_IN_GROUP } from "../../JobState.js";
import { at, dedupeHash, EMPTY_CENSUS, ENTRY_POINT, HELPER, jobId, NOW } from "./fragments.js";

export const EDIT_FUNCTIONS = `
  CREATE FUNCTION millrace_edited(q integer, origin text, lane text, delta bigint[], change text)
  RETURNS json ${HELPER} AS $$
  BEGIN
    IF lane IS NOT NULL THEN INSERT INTO millrace_touches VALUES (q, lane); END IF;
    PERFORM millrace_count(q, delta);
    PERFORM millrace_notify(q, change, origin);
    RETURN millrace_answer(q, 'true');
  END $$;

  CREATE FUNCTION millrace_remove(q integer, origin text, job_seq bigint) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    delta bigint[] := ${EMPTY_CENSUS};
    job record;
  BEGIN
    DELETE FROM millrace_jobs WHERE id = ${jobId("job_seq")} RETURNING state, group_name INTO job;
    IF NOT FOUND THEN RETURN millrace_answer(q, 'false'); END IF;
    ${at("delta", "job.state")} := -1;
    RETURN millrace_edited(q, origin, job.group_name, delta, 'anything');
  END $$;

  CREATE FUNCTION millrace_retry(q integer, origin text, job_seq bigint) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    delta bigint[] := ${EMPTY_CENSUS};
    job record;
  BEGIN
    UPDATE millrace_jobs
    SET state = CASE WHEN group_name IS NULL THEN ${WAITING} ELSE ${WAITING_IN_GROUP} END,
        rank = priority, attempts = 0, stalls = 0, progress = 0, error = NULL, duration = NULL
    WHERE id = ${jobId("job_seq")} AND state = ${FAILED} RETURNING id, state, group_name, dedupe_key INTO job;
    IF NOT FOUND THEN RETURN millrace_answer(q, 'false'); END IF;
    IF job.dedupe_key IS NOT NULL THEN
      BEGIN
        UPDATE millrace_jobs SET dedupe_hash = ${dedupeHash("dedupe_key")} WHERE id = job.id;
      EXCEPTION WHEN unique_violation THEN
        UPDATE millrace_jobs SET dedupe_key = NULL WHERE id = job.id;
      END;
    END IF;
    ${at("delta", FAILED)} := -1;
    ${at("delta", "job.state")} := 1;
    RETURN millrace_edited(q, origin, job.group_name, delta, 'jobs');
  END $$;

  CREATE FUNCTION millrace_put_schedule(
    q integer, origin text, schedule text, new_timing text, first_at float8, payload text
  ) RETURNS json ${ENTRY_POINT} AS $$
  BEGIN
    INSERT INTO millrace_schedules AS old (queue, id, timing, next_at, data)
    VALUES (q, schedule, new_timing, first_at, payload)
    ON CONFLICT (queue, id) DO UPDATE
    SET next_at = CASE WHEN old.timing = new_timing THEN old.next_at ELSE first_at END,
        timing = new_timing, data = payload;
    RETURN millrace_edited(q, origin, NULL, ${EMPTY_CENSUS}, 'anything');
  END $$;

  CREATE FUNCTION millrace_delete_schedule(q integer, origin text, schedule text)
  RETURNS json ${ENTRY_POINT} AS $$
  BEGIN
    DELETE FROM millrace_schedules WHERE queue = q AND id = schedule;
    IF NOT FOUND THEN RETURN millrace_answer(q, 'false'); END IF;
    RETURN millrace_edited(q, origin, NULL, ${EMPTY_CENSUS}, 'anything');
  END $$;

  CREATE FUNCTION millrace_read_schedules(q integer, only_due boolean) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    now_ms float8 := floor(${NOW});
    last_at float8 := CASE WHEN only_due THEN now_ms ELSE 'Infinity' END;
  BEGIN
    RETURN millrace_answer(q, json_build_object(
      'now', now_ms,
      'nextAt', (SELECT min(next_at) FROM millrace_schedules WHERE queue = q),
      'schedules', ARRAY(
        SELECT to_json(schedule) FROM millrace_schedules schedule
        WHERE queue = q AND next_at <= last_at ORDER BY next_at)));
  END $$;

  CREATE FUNCTION millrace_fire_schedule(
    q integer, origin text, schedule text, due_at float8, following_at float8
  ) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    payload text;
  BEGIN
    UPDATE millrace_schedules SET next_at = following_at
    WHERE queue = q AND id = schedule AND next_at = due_at RETURNING data INTO payload;
    IF NOT FOUND THEN RETURN millrace_answer(q, 'false'); END IF;
    PERFORM millrace_add(q, origin, ARRAY[payload]);
    RETURN millrace_answer(q, 'true');
  END $$;`;
