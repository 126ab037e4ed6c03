import { ACTIVE, SCHEDULED } from "../../JobState.js";
import { EMPTY_CENSUS, ENTRY_POINT, eachCount, HELPER, inState, NOW } from "./fragments.js";

const CHANNEL = "'millrace_' || md5(current_schema() || '/' || q)";

const COUNTS = `json_build_object(
  'pause', (SELECT json_build_array(pause_version, paused) FROM millrace_queues WHERE id = q),
  'slots', (SELECT coalesce(json_agg(json_build_array(slot, version, census)), '[]')
            FROM millrace_tallies WHERE queue = q))`;

const bump = (order: string): string => `
  UPDATE millrace_tallies
  SET version = version + 1, census = ${eachCount((i) => `census[${i}] + delta[${i}]`)}
  WHERE queue = q AND slot = (
    SELECT slot FROM millrace_tallies WHERE queue = q ORDER BY slot ${order} LIMIT 1
    FOR UPDATE SKIP LOCKED)`;

export const QUEUE_FUNCTIONS = `
  CREATE FUNCTION millrace_notify(q integer, change text, origin text) RETURNS void ${HELPER} AS $$
  BEGIN
    PERFORM pg_notify(${CHANNEL}, change || ' ' || coalesce(origin, ''));
  END $$;

  CREATE FUNCTION millrace_count(q integer, delta bigint[], for_application boolean DEFAULT false)
  RETURNS void ${HELPER} AS $$
  BEGIN
    IF delta = ${EMPTY_CENSUS} THEN RETURN; END IF;
    IF for_application THEN
      -- It may be at REPEATABLE READ, so it keeps away from the rows that workers change.
      BEGIN
        ${bump("DESC")};
        IF FOUND THEN RETURN; END IF;
      EXCEPTION WHEN serialization_failure THEN NULL;
      END;
    ELSE
      ${bump("ASC")};
      IF FOUND THEN RETURN; END IF;
    END IF;
    INSERT INTO millrace_tallies (queue, census) VALUES (q, delta);
  END $$;

  CREATE FUNCTION millrace_census(q integer) RETURNS bigint[] ${HELPER} AS $$
  BEGIN
    RETURN (SELECT ${eachCount((i) => `coalesce(sum(census[${i}]), 0)`)}
            FROM millrace_tallies WHERE queue = q);
  END $$;

  -- Every answer carries the counts, so a process knows of its own changes at once.
  CREATE FUNCTION millrace_answer(q integer, answer json) RETURNS json ${HELPER} AS $$
  BEGIN
    RETURN json_build_object('counts', ${COUNTS}, 'answer', answer);
  END $$;

  CREATE FUNCTION millrace_open(queue_name text) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    q integer := (SELECT id FROM millrace_queues WHERE name = queue_name);
  BEGIN
    IF q IS NULL THEN
      INSERT INTO millrace_queues (name) VALUES (queue_name) ON CONFLICT DO NOTHING RETURNING id INTO q;
      IF FOUND THEN
        EXECUTE format('CREATE SEQUENCE %I MAXVALUE 1099511627775', 'millrace_seq_' || q);
      ELSE
        SELECT id INTO STRICT q FROM millrace_queues WHERE name = queue_name;
      END IF;
    END IF;
    RETURN millrace_answer(q, json_build_object('id', q, 'channel', ${CHANNEL}));
  END $$;

  CREATE FUNCTION millrace_pause(q integer, origin text, pause boolean) RETURNS json ${ENTRY_POINT} AS $$
  BEGIN
    UPDATE millrace_queues SET paused = pause, pause_version = pause_version + 1 WHERE id = q;
    PERFORM millrace_notify(q, 'anything', origin);
    RETURN millrace_answer(q, NULL);
  END $$;

  -- One statement, so that all of it is true at one moment.
  CREATE FUNCTION millrace_summary(q integer) RETURNS json ${ENTRY_POINT} AS $$
  DECLARE
    now_ms float8 := ${NOW};
  BEGIN
    RETURN json_build_object('counts', ${COUNTS}, 'answer', json_build_object(
      'overdue', EXISTS (SELECT FROM millrace_jobs WHERE ${inState(SCHEDULED)} AND rank <= now_ms),
      'progress', (SELECT coalesce(json_agg(json_build_array(seq, progress)), '[]')
                   FROM millrace_jobs WHERE ${inState(ACTIVE)} AND progress > 0)));
  END $$;`;
