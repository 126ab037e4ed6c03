// The tables of format 2. The numbers in `state` and `flags` are those of JobState.ts, and times are
// milliseconds since 1970. Each table has a replica identity, so that it can be published.
import { NOW } from "./fragments.js";

/** Every claim leaves dead index entries where the next begins, so vacuum cannot wait for a share. */
const CHURNS = "autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 20000";

const COUNTED = Array.from({ length: 9 }, (_, i) => `coalesce(sum(census[${i + 1}]), 0)`);

export const FORMAT_2_TABLES = `
  -- Workers of format 1 may be running, and take their locks in no fixed order.
  DO $$ BEGIN
    LOOP
      BEGIN
        LOCK TABLE millrace_tallies, millrace_jobs, millrace_queues, millrace_touches,
          millrace_lanes, millrace_starts, millrace_schedules;
        EXIT;
      EXCEPTION WHEN deadlock_detected THEN NULL;
      END;
    END LOOP;
  END $$;

  -- With these gone and "id" renamed below, every call of such a worker fails.
  DROP FUNCTION millrace_notify, millrace_count, millrace_census, millrace_answer, millrace_open,
    millrace_pause, millrace_summary, millrace_add, millrace_room, millrace_record_starts,
    millrace_file_lane, millrace_review_lanes, millrace_lease, millrace_promote, millrace_claim,
    millrace_settle, millrace_renew, millrace_reap, millrace_edited, millrace_remove, millrace_retry,
    millrace_put_schedule, millrace_delete_schedule, millrace_read_schedules, millrace_fire_schedule;

  -- Large data needs no table of its own: TOAST keeps it apart, and an update leaves it there.
  ALTER TABLE millrace_jobs RENAME id TO key;
  ALTER TABLE millrace_jobs
    ADD flags integer NOT NULL DEFAULT 0,
    ADD due_at float8, -- null if it has been due since it was added
    ADD started_at float8,
    ADD worker text,
    ADD id text COLLATE "C",
    ADD options text,
    ADD history text,
    ADD logs text;

  CREATE TABLE millrace_workers (
    key bigint PRIMARY KEY,
    queue integer NOT NULL,
    heartbeat bigint NOT NULL,
    lease_ms float8 NOT NULL,
    renewed_at float8 NOT NULL,
    since float8 NOT NULL,
    record json -- its id, host, pid and concurrency
  ) WITH (fillfactor = 50);
  CREATE INDEX millrace_workers_queue ON millrace_workers (queue);
  CREATE INDEX millrace_workers_heartbeat ON millrace_workers (heartbeat);
  -- Leased jobs pass to a stand-in with a negative key, which lives as long as their last lease.
  INSERT INTO millrace_workers
    SELECT -queue, queue, 0, greatest(max(rank) - ${NOW}, 0), ${NOW}, 0
    FROM millrace_jobs WHERE state = 4 GROUP BY queue;
  DROP INDEX millrace_jobs_order;
  UPDATE millrace_jobs SET rank = -queue, flags = 1 WHERE state = 4;
  UPDATE millrace_jobs SET flags = 4 WHERE state = 3 AND group_name IS NOT NULL;
  CREATE INDEX millrace_jobs_order ON millrace_jobs ((queue * 32 + state), rank, seq);
  CREATE UNIQUE INDEX millrace_jobs_id ON millrace_jobs (id, (queue + 0)) WHERE id IS NOT NULL;
  -- The jobs that it leaves out have waited longest in the order of their seqs.
  CREATE INDEX millrace_jobs_due ON millrace_jobs ((-queue), coalesce(due_at, added_at))
    WHERE state < 2 AND (due_at IS NOT NULL OR rank <> 0);

  -- A queue has one row in each of the next two tables, changed under an advisory lock. What counts
  -- its changes is in the key, so the newest version is found first however many an old snapshot keeps.
  CREATE TABLE millrace_counts (
    queue integer NOT NULL,
    version bigint NOT NULL,
    minute float8 NOT NULL, -- when the minute of the last three counters began
    counters float8[] NOT NULL,
    PRIMARY KEY (queue, version)
  ) WITH (${CHURNS});
  INSERT INTO millrace_counts
    SELECT id, 0, 0, ARRAY[${COUNTED.join(", ")}, 0, 0, 0, 0]
    FROM millrace_queues LEFT JOIN millrace_tallies ON queue = id GROUP BY id;
  DROP TABLE millrace_tallies;

  CREATE TABLE millrace_turns (
    queue integer NOT NULL,
    turn bigint NOT NULL,
    lane_limits jsonb, -- the group limits by which the lanes were last filed
    PRIMARY KEY (queue, turn)
  ) WITH (${CHURNS});
  INSERT INTO millrace_turns SELECT id, turn FROM millrace_queues;

  -- Whoever cannot have the lock at once writes here, and its next holder merges these rows. So
  -- nobody waits, and an application's transaction touches no row that a worker changes.
  CREATE TABLE millrace_count_changes (
    queue integer NOT NULL,
    counters float8[] NOT NULL
  ) WITH (${CHURNS});
  CREATE INDEX millrace_count_changes_queue ON millrace_count_changes (queue);
  ALTER TABLE millrace_count_changes REPLICA IDENTITY FULL;

  -- One row for all the groups that a call has changed.
  ALTER TABLE millrace_touches RENAME name TO names;
  ALTER TABLE millrace_touches
    ALTER names TYPE text[] COLLATE "C" USING ARRAY[names], REPLICA IDENTITY FULL;
  ALTER TABLE millrace_touches ALTER names SET STORAGE EXTERNAL;

  CREATE TABLE millrace_minutes (
    queue integer NOT NULL,
    at float8 NOT NULL,
    added float8 NOT NULL,
    completed float8 NOT NULL,
    failed float8 NOT NULL,
    PRIMARY KEY (queue, at)
  );

  ALTER TABLE millrace_queues RENAME pause_version TO revision; -- counts changes of the kind "anything"
  ALTER TABLE millrace_queues
    ADD paused_until float8 NOT NULL DEFAULT 0,
    ADD limits jsonb NOT NULL DEFAULT '{}',
    ADD has_group_limits boolean NOT NULL DEFAULT false;
  UPDATE millrace_queues SET paused_until = 8.64e15 WHERE paused;
  ALTER TABLE millrace_queues DROP paused, DROP turn;

  CREATE TABLE millrace_group_limits (
    queue integer NOT NULL,
    name text COLLATE "C" NOT NULL,
    limits jsonb NOT NULL,
    PRIMARY KEY (queue, name)
  );

  -- Until its limit is known, a start of format 1 has the end of its window for its time.
  CREATE TABLE millrace_job_starts (
    key text COLLATE "C" NOT NULL, -- queue:group, or queue: for the whole queue
    at float8 NOT NULL,
    total bigint NOT NULL, -- a running count of starts, with and without these
    earlier bigint NOT NULL,
    queue integer NOT NULL,
    kept_until float8 NOT NULL,
    PRIMARY KEY (key, at, total)
  ) WITH (${CHURNS});
  CREATE INDEX millrace_job_starts_kept ON millrace_job_starts (queue, kept_until);
  INSERT INTO millrace_job_starts
    SELECT key, until, total, earlier, queue, until FROM millrace_starts WHERE until > ${NOW};
  DROP TABLE millrace_starts;

  CREATE TABLE millrace_waits (
    key bigint NOT NULL, -- the job's
    waiter bigint NOT NULL,
    ended_at float8,
    state integer,
    result text,
    error text,
    PRIMARY KEY (key, waiter)
  ) WITH (${CHURNS});
  CREATE INDEX millrace_waits_waiter ON millrace_waits ((-waiter)) WHERE ended_at IS NOT NULL;
  CREATE INDEX millrace_waits_ended ON millrace_waits ((-ended_at)) WHERE ended_at > 0;

  CREATE TABLE millrace_dead_letters (
    queue integer NOT NULL,
    seq bigint NOT NULL,
    token bigint NOT NULL,
    holder bigint NOT NULL, -- the key of the worker that is to publish it
    attempts integer NOT NULL,
    error text,
    data text NOT NULL,
    PRIMARY KEY (queue, seq, token)
  );

  ALTER TABLE millrace_schedules ADD dedupe_key text;

  -- Runs as the tables' owner, so that a role which may only write rows can begin a queue. Only a
  -- role that may use the schema can name the sequence.
  CREATE FUNCTION millrace_queue_created() RETURNS trigger LANGUAGE plpgsql
  SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
  DECLARE
    counter text := format('%I.millrace_seq_%s', TG_TABLE_SCHEMA, NEW.id);
  BEGIN
    EXECUTE 'CREATE SEQUENCE ' || counter || ' MAXVALUE 1099511627775';
    EXECUTE 'GRANT USAGE ON SEQUENCE ' || counter || ' TO PUBLIC';
    RETURN NULL;
  END $$;
  CREATE TRIGGER millrace_queue_created AFTER INSERT ON millrace_queues
    FOR EACH ROW EXECUTE FUNCTION millrace_queue_created();
  REVOKE ALL ON FUNCTION millrace_queue_created FROM PUBLIC;
  DO $$ DECLARE q integer; BEGIN
    FOR q IN SELECT id FROM millrace_queues LOOP
      EXECUTE format('GRANT USAGE ON SEQUENCE millrace_seq_%s TO PUBLIC', q);
    END LOOP;
  END $$;`;
