// The script of format 1, as it was released. It must never change. format2.ts replaces all of its
// functions.

export const FORMAT_1 = `
  CREATE TABLE millrace_queues (
    id integer GENERATED ALWAYS AS IDENTITY (MAXVALUE 8388607) PRIMARY KEY,
    name text NOT NULL UNIQUE,
    paused boolean NOT NULL DEFAULT false,
    pause_version bigint NOT NULL DEFAULT 0,
    turn bigint NOT NULL DEFAULT 2
  );

  CREATE TABLE millrace_jobs (
    id bigint PRIMARY KEY, -- queue << 40 | seq
    seq bigint NOT NULL,
    rank float8 NOT NULL,
    priority float8 NOT NULL,
    added_at float8 NOT NULL,
    token bigint,
    progress float8 NOT NULL DEFAULT 0,
    duration float8,
    queue integer NOT NULL,
    state integer NOT NULL,
    attempts integer NOT NULL DEFAULT 0,
    stalls integer NOT NULL DEFAULT 0,
    group_name text COLLATE "C",
    dedupe_key text,
    dedupe_hash bytea, -- of the queue and key, while unfinished; a key may be too long to index
    envelope text,
    error text,
    result text,
    data text NOT NULL
  ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 20000);
  CREATE INDEX millrace_jobs_order ON millrace_jobs ((queue * 8 + state), rank, seq);
  CREATE INDEX millrace_jobs_group ON millrace_jobs (queue, group_name, state, rank, seq)
    WHERE group_name IS NOT NULL AND state < 5;
  CREATE UNIQUE INDEX millrace_jobs_dedupe ON millrace_jobs (dedupe_hash)
    WHERE dedupe_hash IS NOT NULL;

  -- A queue's counts are the sum of its rows. A writer takes any row that is not locked, or adds
  -- one, so that nobody waits, not even for an application's long transaction.
  CREATE TABLE millrace_tallies (
    queue integer NOT NULL,
    slot bigint GENERATED ALWAYS AS IDENTITY,
    version bigint NOT NULL DEFAULT 1,
    census bigint[] NOT NULL,
    PRIMARY KEY (queue, slot)
  ) WITH (fillfactor = 50);

  -- Groups that have changed. Writers only insert here, so they never wait for each other; lanes
  -- are written by one claim at a time.
  CREATE TABLE millrace_touches (
    queue integer NOT NULL,
    name text COLLATE "C" NOT NULL
  ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 20000);
  CREATE INDEX millrace_touches_queue ON millrace_touches (queue);

  CREATE TABLE millrace_lanes (
    key text COLLATE "C" PRIMARY KEY, -- queue:name
    queue integer NOT NULL,
    name text COLLATE "C" NOT NULL, -- a group, or '' for the jobs that have none
    priority float8, -- of its first job; null unless that can be claimed
    turn bigint NOT NULL DEFAULT 0,
    head bigint, -- the seq of its first job
    review_at float8 -- when to look at it again; 0 after a change
  ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 20000);
  CREATE INDEX millrace_lanes_ready ON millrace_lanes (queue, priority, turn, head)
    WHERE priority IS NOT NULL;
  CREATE INDEX millrace_lanes_review ON millrace_lanes (queue, review_at)
    WHERE review_at IS NOT NULL;

  CREATE TABLE millrace_starts (
    key text COLLATE "C" NOT NULL, -- queue:group, or queue: for the whole queue
    until float8 NOT NULL, -- when these starts leave the window
    queue integer NOT NULL,
    earlier bigint NOT NULL, -- a running count of starts, without and with these
    total bigint NOT NULL,
    PRIMARY KEY (key, until)
  ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 20000);
  CREATE INDEX millrace_starts_until ON millrace_starts (queue, until);

  CREATE TABLE millrace_schedules (
    queue integer NOT NULL,
    id text NOT NULL,
    timing text NOT NULL,
    next_at float8 NOT NULL,
    data text NOT NULL,
    PRIMARY KEY (queue, id)
  );
  CREATE INDEX millrace_schedules_next ON millrace_schedules (queue, next_at);

  CREATE FUNCTION millrace_notify(q integer, change text, origin text) RETURNS void LANGUAGE plpgsql AS $$
  BEGIN
    PERFORM pg_notify('millrace_' || md5(current_schema() || '/' || q), change || ' ' || coalesce(origin, ''));
  END $$;

  CREATE FUNCTION millrace_count(q integer, delta bigint[], for_application boolean DEFAULT false)
  RETURNS void LANGUAGE plpgsql AS $$
  BEGIN
    IF delta = '{0,0,0,0,0,0,0,0,0}'::bigint[] THEN RETURN; END IF;
    IF for_application THEN
      -- It may be at REPEATABLE READ, so it keeps away from the rows that workers change.
      BEGIN
        
  UPDATE millrace_tallies
  SET version = version + 1, census = ARRAY[census[1] + delta[1], census[2] + delta[2], census[3] + delta[3], census[4] + delta[4], census[5] + delta[5], census[6] + delta[6], census[7] + delta[7], census[8] + delta[8], census[9] + delta[9]]
  WHERE queue = q AND slot = (
    SELECT slot FROM millrace_tallies WHERE queue = q ORDER BY slot DESC LIMIT 1
    FOR UPDATE SKIP LOCKED);
        IF FOUND THEN RETURN; END IF;
      EXCEPTION WHEN serialization_failure THEN NULL;
      END;
    ELSE
      
  UPDATE millrace_tallies
  SET version = version + 1, census = ARRAY[census[1] + delta[1], census[2] + delta[2], census[3] + delta[3], census[4] + delta[4], census[5] + delta[5], census[6] + delta[6], census[7] + delta[7], census[8] + delta[8], census[9] + delta[9]]
  WHERE queue = q AND slot = (
    SELECT slot FROM millrace_tallies WHERE queue = q ORDER BY slot ASC LIMIT 1
    FOR UPDATE SKIP LOCKED);
      IF FOUND THEN RETURN; END IF;
    END IF;
    INSERT INTO millrace_tallies (queue, census) VALUES (q, delta);
  END $$;

  CREATE FUNCTION millrace_census(q integer) RETURNS bigint[] LANGUAGE plpgsql AS $$
  BEGIN
    RETURN (SELECT ARRAY[coalesce(sum(census[1]), 0), coalesce(sum(census[2]), 0), coalesce(sum(census[3]), 0), coalesce(sum(census[4]), 0), coalesce(sum(census[5]), 0), coalesce(sum(census[6]), 0), coalesce(sum(census[7]), 0), coalesce(sum(census[8]), 0), coalesce(sum(census[9]), 0)]
            FROM millrace_tallies WHERE queue = q);
  END $$;

  -- Every answer carries the counts, so a process knows of its own changes at once.
  CREATE FUNCTION millrace_answer(q integer, answer json) RETURNS json LANGUAGE plpgsql AS $$
  BEGIN
    RETURN json_build_object('counts', json_build_object(
  'pause', (SELECT json_build_array(pause_version, paused) FROM millrace_queues WHERE id = q),
  'slots', (SELECT coalesce(json_agg(json_build_array(slot, version, census)), '[]')
            FROM millrace_tallies WHERE queue = q)), 'answer', answer);
  END $$;

  CREATE FUNCTION millrace_open(queue_name text) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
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
    RETURN millrace_answer(q, json_build_object('id', q, 'channel', 'millrace_' || md5(current_schema() || '/' || q)));
  END $$;

  CREATE FUNCTION millrace_pause(q integer, origin text, pause boolean) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  BEGIN
    UPDATE millrace_queues SET paused = pause, pause_version = pause_version + 1 WHERE id = q;
    PERFORM millrace_notify(q, 'anything', origin);
    RETURN millrace_answer(q, NULL);
  END $$;

  -- One statement, so that all of it is true at one moment.
  CREATE FUNCTION millrace_summary(q integer) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    now_ms float8 := (date_part('epoch', clock_timestamp()) * 1000);
  BEGIN
    RETURN json_build_object('counts', json_build_object(
  'pause', (SELECT json_build_array(pause_version, paused) FROM millrace_queues WHERE id = q),
  'slots', (SELECT coalesce(json_agg(json_build_array(slot, version, census)), '[]')
            FROM millrace_tallies WHERE queue = q)), 'answer', json_build_object(
      'overdue', EXISTS (SELECT FROM millrace_jobs WHERE queue * 8 + state = q * 8 + 2 AND rank <= now_ms),
      'progress', (SELECT coalesce(json_agg(json_build_array(seq, progress)), '[]')
                   FROM millrace_jobs WHERE queue * 8 + state = q * 8 + 4 AND progress > 0)));
  END $$;

  -- With no origin it runs in the application's transaction, and even that process is notified.
  CREATE FUNCTION millrace_add(
    q integer, origin text, payloads text[], priorities float8[] DEFAULT NULL,
    run_ats float8[] DEFAULT NULL, delays float8[] DEFAULT NULL, groups text[] DEFAULT NULL,
    keys text[] DEFAULT NULL, envelopes text[] DEFAULT NULL
  ) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    now_ms float8 := (date_part('epoch', clock_timestamp()) * 1000);
    counter regclass := format('millrace_seq_%s', q);
    delta bigint[] := '{0,0,0,0,0,0,0,0,0}'::bigint[];
    seqs bigint[];
    twins bigint[];
    twin bigint;
    job record;
  BEGIN
    IF keys IS NULL THEN
      seqs := ARRAY(SELECT nextval(counter) FROM generate_series(1, cardinality(payloads)));
      FOR job IN
        WITH added AS (
  INSERT INTO millrace_jobs
    (id, seq, queue, state, rank, priority, added_at, group_name, dedupe_key, dedupe_hash, envelope, data) SELECT 
  (q::bigint << 40 | fresh.seq), fresh.seq, q, fresh.state, fresh.rank, fresh.priority, floor(now_ms),
  fresh.group_name, fresh.dedupe_key, sha256(convert_to(q || ':' || fresh.dedupe_key, 'UTF8')), fresh.envelope, fresh.data FROM (
  SELECT i, seq, data, group_name, dedupe_key, envelope, coalesce(priority, 0) AS priority,
    CASE WHEN due_at > now_ms THEN due_at ELSE coalesce(priority, 0) END AS rank,
    CASE WHEN due_at > now_ms THEN 2
         WHEN group_name IS NULL THEN 0 ELSE 1 END AS state
  FROM unnest(seqs, payloads, priorities, run_ats, delays, groups, keys, envelopes) WITH ORDINALITY
    AS given (seq, data, priority, run_at, delay, group_name, dedupe_key, envelope, i),
    LATERAL (SELECT greatest(run_at, now_ms + delay) AS due_at) due) fresh RETURNING state)
        SELECT state, count(*) AS jobs FROM added GROUP BY state
      LOOP
        delta[job.state + 1] := job.jobs;
      END LOOP;
    ELSE
      twins := ARRAY(SELECT (SELECT seq FROM millrace_jobs WHERE dedupe_hash = sha256(convert_to(q || ':' || key, 'UTF8'))) FROM unnest(keys) key);
      seqs := ARRAY(SELECT coalesce(known, nextval(counter)) FROM unnest(twins) known);
      -- In the order of their keys, so that two batches cannot deadlock.
      FOR job IN 
  SELECT i, seq, data, group_name, dedupe_key, envelope, coalesce(priority, 0) AS priority,
    CASE WHEN due_at > now_ms THEN due_at ELSE coalesce(priority, 0) END AS rank,
    CASE WHEN due_at > now_ms THEN 2
         WHEN group_name IS NULL THEN 0 ELSE 1 END AS state
  FROM unnest(seqs, payloads, priorities, run_ats, delays, groups, keys, envelopes) WITH ORDINALITY
    AS given (seq, data, priority, run_at, delay, group_name, dedupe_key, envelope, i),
    LATERAL (SELECT greatest(run_at, now_ms + delay) AS due_at) due WHERE twins[i] IS NULL ORDER BY dedupe_key COLLATE "C", i LOOP
        LOOP
          
  INSERT INTO millrace_jobs
    (id, seq, queue, state, rank, priority, added_at, group_name, dedupe_key, dedupe_hash, envelope, data) VALUES (
  (q::bigint << 40 | job.seq), job.seq, q, job.state, job.rank, job.priority, floor(now_ms),
  job.group_name, job.dedupe_key, sha256(convert_to(q || ':' || job.dedupe_key, 'UTF8')), job.envelope, job.data)
          ON CONFLICT (dedupe_hash) WHERE dedupe_hash IS NOT NULL DO NOTHING;
          IF FOUND THEN
            delta[job.state + 1] := delta[job.state + 1] + 1;
            EXIT;
          END IF;
          -- If the twin has finished since, the key is free again.
          twin := (SELECT seq FROM millrace_jobs WHERE dedupe_hash = sha256(convert_to(q || ':' || job.dedupe_key, 'UTF8')));
          CONTINUE WHEN twin IS NULL;
          seqs[job.i] := twin;
          EXIT;
        END LOOP;
      END LOOP;
    END IF;
    IF delta[1 + 1] > 0 THEN
      INSERT INTO millrace_touches SELECT DISTINCT q, name FROM unnest(groups) name WHERE name IS NOT NULL;
    END IF;
    PERFORM millrace_count(q, delta, origin IS NULL);
    PERFORM millrace_notify(q, 'jobs', origin);
    -- Reading every tally would tie a serializable transaction to each worker's writes.
    IF origin IS NULL THEN RETURN json_build_object('answer', seqs); END IF;
    RETURN millrace_answer(q, to_json(seqs));
  END $$;

  -- How many more jobs may start now, and when a rate limit next lets more. Null is no limit.
  CREATE FUNCTION millrace_room(
    q integer, lane text, now_ms float8, concurrency bigint, rate_max bigint,
    OUT room bigint, OUT opens_at float8
  ) LANGUAGE plpgsql AS $$
  DECLARE
    oldest bigint;
    first_busy integer := CASE concurrency WHEN 1 THEN 3 ELSE 4 END;
  BEGIN
    room := coalesce(rate_max, 2147483647);
    IF rate_max IS NOT NULL THEN
      SELECT earlier, until INTO oldest, opens_at FROM millrace_starts
      WHERE key = (q || ':' || lane) AND until > now_ms ORDER BY until LIMIT 1;
      IF FOUND THEN room := rate_max - ((SELECT total FROM millrace_starts WHERE key = (q || ':' || lane) ORDER BY until DESC LIMIT 1) - oldest); END IF;
    END IF;
    IF concurrency IS NULL OR room <= 0 THEN RETURN; END IF;
    opens_at := NULL;
    room := least(room, concurrency - (
      SELECT count(*) FROM millrace_jobs WHERE queue = q AND group_name = lane AND state < 5 AND state >= first_busy));
  END $$;

  CREATE FUNCTION millrace_record_starts(
    q integer, lane text, now_ms float8, window_ms float8, starts integer
  ) RETURNS void LANGUAGE plpgsql AS $$
  DECLARE
    newest record;
  BEGIN
    IF window_ms IS NULL OR starts = 0 THEN RETURN; END IF;
    DELETE FROM millrace_starts WHERE queue = q AND until <= now_ms;
    SELECT total, until INTO newest FROM millrace_starts WHERE key = (q || ':' || lane) ORDER BY until DESC LIMIT 1;
    INSERT INTO millrace_starts (key, until, queue, earlier, total)
    VALUES ((q || ':' || lane), greatest(now_ms + window_ms, newest.until), q,
            coalesce(newest.total, 0), coalesce(newest.total, 0) + starts)
    ON CONFLICT (key, until) DO UPDATE SET total = excluded.total;
  END $$;

  CREATE FUNCTION millrace_file_lane(
    q integer, lane text, now_ms float8, concurrency bigint, rate_max bigint,
    new_turn bigint, was_served boolean
  ) RETURNS void LANGUAGE plpgsql AS $$
  DECLARE
    first_rank float8;
    first_seq bigint;
    allowed record;
  BEGIN
    IF lane = '' THEN
      SELECT rank, seq INTO first_rank, first_seq FROM millrace_jobs
      WHERE queue * 8 + state = q * 8 + 0 ORDER BY rank, seq LIMIT 1;
      concurrency := NULL;
      rate_max := NULL;
    ELSE
      SELECT rank, seq INTO first_rank, first_seq FROM millrace_jobs
      WHERE queue = q AND group_name = lane AND state < 5 AND state = 1 ORDER BY rank, seq LIMIT 1;
    END IF;
    IF first_seq IS NULL THEN
      DELETE FROM millrace_lanes WHERE key = (q || ':' || lane);
      RETURN;
    END IF;
    allowed := millrace_room(q, lane, now_ms, concurrency, rate_max);
    INSERT INTO millrace_lanes AS old (key, queue, name, priority, head, review_at, turn)
    VALUES ((q || ':' || lane), q, lane, CASE WHEN allowed.room > 0 THEN first_rank END, first_seq,
            CASE WHEN allowed.room <= 0 THEN allowed.opens_at END, new_turn)
    ON CONFLICT (key) DO UPDATE
    SET priority = excluded.priority, head = excluded.head, review_at = excluded.review_at,
        turn = CASE WHEN was_served OR old.turn = 0 THEN excluded.turn ELSE old.turn END;
  END $$;

  -- Bounded, so that a flood of new groups cannot make one claim outlast its query timeout.
  CREATE FUNCTION millrace_review_lanes(
    q integer, now_ms float8, concurrency bigint, rate_max bigint, new_turn bigint
  ) RETURNS void LANGUAGE plpgsql AS $$
  DECLARE
    lane text;
    lanes text[];
    most CONSTANT integer := 10000;
  BEGIN
    WITH touched AS (DELETE FROM millrace_touches WHERE queue = q RETURNING name)
    SELECT coalesce(array_agg(DISTINCT name), '{}') INTO lanes FROM touched;
    IF cardinality(lanes) > most THEN
      INSERT INTO millrace_lanes (key, queue, name, review_at)
      SELECT q || ':' || later, q, later, 0 FROM unnest(lanes[most + 1:]) later
      ON CONFLICT (key) DO UPDATE SET review_at = 0;
      lanes := lanes[:most];
    END IF;
    lanes := lanes || ARRAY(
      SELECT name FROM millrace_lanes WHERE queue = q AND review_at <= now_ms
      ORDER BY review_at LIMIT most - cardinality(lanes));
    FOREACH lane IN ARRAY lanes || ''::text LOOP
      PERFORM millrace_file_lane(q, lane, now_ms, concurrency, rate_max, new_turn, false);
    END LOOP;
  END $$;

  CREATE FUNCTION millrace_lease(picked tid[], lease_token bigint, until float8, inline_size integer)
  RETURNS json[] LANGUAGE plpgsql AS $$
  DECLARE
    jobs json[];
  BEGIN
    IF cardinality(picked) = 0 THEN RETURN '{}'; END IF;
    WITH leased AS (
      UPDATE millrace_jobs
      SET state = 4, rank = until, token = lease_token, attempts = attempts + 1, progress = 0
      WHERE ctid = ANY (picked) RETURNING priority, seq, json_build_array(
  seq, priority, attempts, stalls, group_name, dedupe_key,
  CASE WHEN octet_length(data) <= inline_size THEN data END) AS job)
    SELECT array_agg(job ORDER BY priority, seq) INTO jobs FROM leased;
    RETURN jobs;
  END $$;

  -- Makes due jobs wait, and gives the change to the census.
  CREATE FUNCTION millrace_promote(q integer, now_ms float8) RETURNS bigint[] LANGUAGE plpgsql AS $$
  DECLARE
    delta bigint[] := '{0,0,0,0,0,0,0,0,0}'::bigint[];
    due tid[];
    grouped bigint;
  BEGIN
    FOR source IN 2..3 LOOP
      due := ARRAY(
        SELECT ctid FROM millrace_jobs WHERE queue * 8 + state = q * 8 + source AND rank <= now_ms
        ORDER BY rank LIMIT 50000 FOR UPDATE SKIP LOCKED);
      CONTINUE WHEN cardinality(due) = 0;
      WITH moved AS (
        UPDATE millrace_jobs
        SET state = CASE WHEN group_name IS NULL THEN 0 ELSE 1 END,
            rank = priority
        WHERE ctid = ANY (due) RETURNING group_name
      ), touched AS (
        INSERT INTO millrace_touches SELECT DISTINCT q, group_name FROM moved WHERE group_name IS NOT NULL
      )
      SELECT count(group_name) INTO grouped FROM moved;
      delta[source + 1] := -cardinality(due);
      delta[0 + 1] := delta[0 + 1] + cardinality(due) - grouped;
      delta[1 + 1] := delta[1 + 1] + grouped;
    END LOOP;
    RETURN delta;
  END $$;

  -- (after_rank, after_seq) is the caller's last job. Dead index entries lie before it until the next
  -- vacuum, and looking there last spares most claims the walk over them.
  CREATE FUNCTION millrace_claim(
    q integer, origin text, wanted integer, lease_token bigint, lease_ms float8, inline_size integer,
    after_rank float8, after_seq bigint, rate_max bigint, rate_ms float8,
    group_concurrency bigint, group_rate_max bigint, group_rate_ms float8
  ) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    now_ms float8 := (date_part('epoch', clock_timestamp()) * 1000);
    census bigint[] := millrace_census(q);
    delta bigint[] := '{0,0,0,0,0,0,0,0,0}'::bigint[];
    jobs json[] := '{}';
    taken json[];
    wake_at float8;
    has_groups boolean;
    is_paused boolean;
    last_turn bigint;
    rate record;
    lane text;
    lanes text[];
    best float8;
    share integer;
    before_round integer;
    fruitless integer := 0;
    from_groups integer := 0;
  BEGIN
    IF census[2 + 1] + census[3 + 1] > 0 THEN
      delta := millrace_promote(q, now_ms);
      IF delta <> '{0,0,0,0,0,0,0,0,0}'::bigint[] THEN
        after_rank := NULL;
        PERFORM millrace_notify(q, 'jobs', origin);
      END IF;
      wake_at := least((SELECT rank FROM millrace_jobs WHERE queue * 8 + state = q * 8 + 2 ORDER BY rank LIMIT 1), (SELECT rank FROM millrace_jobs WHERE queue * 8 + state = q * 8 + 3 ORDER BY rank LIMIT 1));
    END IF;
    has_groups := census[1 + 1] + delta[1 + 1] > 0;
    IF NOT has_groups AND census[0 + 1] + delta[0 + 1] = 0 THEN wanted := 0; END IF;

    IF wanted > 0 AND (has_groups OR rate_max IS NOT NULL) THEN
      -- Limits hold across processes because such claims take turns.
      SELECT paused, turn INTO is_paused, last_turn FROM millrace_queues WHERE id = q FOR UPDATE;
      now_ms := (date_part('epoch', clock_timestamp()) * 1000);
    ELSE
      SELECT paused INTO is_paused FROM millrace_queues WHERE id = q;
      -- A crash that forgets this claim only makes its jobs run again, so it need not wait for disk.
      PERFORM set_config('synchronous_commit', 'off', true);
    END IF;
    IF is_paused THEN wanted := 0; END IF;

    IF wanted > 0 AND rate_max IS NOT NULL THEN
      rate := millrace_room(q, '', now_ms, NULL, rate_max);
      IF rate.room < wanted THEN
        wanted := greatest(rate.room, 0);
        wake_at := least(wake_at, coalesce(rate.opens_at, now_ms + rate_ms));
      END IF;
    END IF;

    IF wanted > 0 AND NOT has_groups THEN
      IF after_rank IS NOT NULL THEN
        jobs := 
  millrace_lease(ARRAY(
    SELECT ctid FROM millrace_jobs WHERE queue * 8 + state = q * 8 + 0 AND rank < after_rank
    ORDER BY rank, seq LIMIT wanted FOR UPDATE SKIP LOCKED
  ), lease_token, now_ms + lease_ms, inline_size);
        jobs := jobs || 
  millrace_lease(ARRAY(
    SELECT ctid FROM millrace_jobs WHERE queue * 8 + state = q * 8 + 0 AND rank = after_rank AND seq > after_seq
    ORDER BY rank, seq LIMIT (wanted - cardinality(jobs)) FOR UPDATE SKIP LOCKED
  ), lease_token, now_ms + lease_ms, inline_size);
      END IF;
      IF (wanted - cardinality(jobs)) > 0 THEN jobs := jobs || 
  millrace_lease(ARRAY(
    SELECT ctid FROM millrace_jobs WHERE queue * 8 + state = q * 8 + 0
    ORDER BY rank, seq LIMIT (wanted - cardinality(jobs)) FOR UPDATE SKIP LOCKED
  ), lease_token, now_ms + lease_ms, inline_size); END IF;
    ELSIF wanted > 0 THEN
      PERFORM millrace_review_lanes(q, now_ms, group_concurrency, group_rate_max, last_turn - 1);
      -- In each round, the lanes with the best priority share what is left.
      WHILE (wanted - cardinality(jobs)) > 0 LOOP
        SELECT priority INTO best FROM millrace_lanes
        WHERE queue = q AND priority IS NOT NULL ORDER BY priority LIMIT 1;
        EXIT WHEN best IS NULL;
        lanes := ARRAY(
          SELECT name FROM millrace_lanes WHERE queue = q AND priority = best
          ORDER BY turn, head LIMIT (wanted - cardinality(jobs)));
        share := (wanted - cardinality(jobs)) / cardinality(lanes);
        before_round := cardinality(jobs);
        FOREACH lane IN ARRAY lanes LOOP
          IF lane = '' THEN
            taken := 
  millrace_lease(ARRAY(
    SELECT ctid FROM millrace_jobs WHERE queue * 8 + state = q * 8 + 0 AND rank <= best
    ORDER BY rank, seq LIMIT share FOR UPDATE SKIP LOCKED
  ), lease_token, now_ms + lease_ms, inline_size);
          ELSE
            rate := millrace_room(q, lane, now_ms, group_concurrency, group_rate_max);
            taken := 
  millrace_lease(ARRAY(
    SELECT ctid FROM millrace_jobs WHERE queue = q AND group_name = lane AND state < 5 AND state = 1 AND rank <= best
    ORDER BY rank, seq LIMIT greatest(least(share, rate.room), 0) FOR UPDATE SKIP LOCKED
  ), lease_token, now_ms + lease_ms, inline_size);
            from_groups := from_groups + cardinality(taken);
            PERFORM millrace_record_starts(q, lane, now_ms, group_rate_ms, cardinality(taken));
          END IF;
          jobs := jobs || taken;
          last_turn := last_turn + 2;
          PERFORM millrace_file_lane(q, lane, now_ms, group_concurrency, group_rate_max, last_turn, true);
        END LOOP;
        -- Jobs that someone else has locked look ready, and cannot be had until that commits.
        IF cardinality(jobs) = before_round THEN fruitless := fruitless + 1; END IF;
        IF fruitless = 3 THEN
          wake_at := least(wake_at, now_ms + 10);
          EXIT;
        END IF;
      END LOOP;
      IF (wanted - cardinality(jobs)) > 0 THEN
        wake_at := least(wake_at, (
          SELECT review_at FROM millrace_lanes WHERE queue = q AND review_at IS NOT NULL
          ORDER BY review_at LIMIT 1));
      END IF;
    END IF;

    IF last_turn IS NOT NULL THEN
      PERFORM millrace_record_starts(q, '', now_ms, rate_ms, cardinality(jobs));
      UPDATE millrace_queues SET turn = last_turn WHERE id = q;
    END IF;
    delta[0 + 1] := delta[0 + 1] - (cardinality(jobs) - from_groups);
    delta[1 + 1] := delta[1 + 1] - from_groups;
    delta[4 + 1] := cardinality(jobs);
    PERFORM millrace_count(q, delta);
    RETURN millrace_answer(q, json_build_object('jobs', jobs, 'wakeInMs', wake_at - now_ms));
  END $$;

  -- pruned_to is the rank of the last completed job that the caller saw dropped, for the same
  -- reason as a claim's after_rank.
  CREATE FUNCTION millrace_settle(
    q integer, origin text, seqs bigint[], tokens bigint[], states integer[], new_attempts integer[],
    new_stalls integer[], progresses float8[], durations float8[], delays float8[], results text[],
    errors text[], keep bigint[], pruned_to float8
  ) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    now_ms float8 := (date_part('epoch', clock_timestamp()) * 1000);
    ids bigint[] := ARRAY(SELECT (q::bigint << 40 | given) FROM unnest(seqs) given);
    delta bigint[] := '{0,0,0,0,0,0,0,0,0}'::bigint[];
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
            CASE WHEN states[i] >= 5 THEN now_ms
                 WHEN states[i] = 3 THEN now_ms + coalesce(delays[i], 0) ELSE priority END,
            new_attempts[i], coalesce(new_stalls[i], 0), progresses[i], durations[i], results[i],
            errors[i], CASE WHEN states[i] < 5 THEN dedupe_hash END
          FROM (SELECT width_bucket(seq, seqs) AS i OFFSET 0) place)
        WHERE id = ANY (ids) AND token = tokens[width_bucket(seq, seqs)] AND state = 4 RETURNING state, group_name)
      SELECT state, group_name, count(*) AS jobs FROM settled GROUP BY state, group_name
    LOOP
      delta[moved.state + 1] := delta[moved.state + 1] + moved.jobs;
      delta[4 + 1] := delta[4 + 1] - moved.jobs;
      IF moved.state < 5 OR moved.group_name IS NOT NULL THEN change := 'jobs'; END IF;
      IF moved.group_name IS NOT NULL THEN
        INSERT INTO millrace_touches VALUES (q, moved.group_name);
      END IF;
    END LOOP;
    -- A settled job keeps its token, so outcomes that are sent again are still accepted.
    IF -delta[4 + 1] < cardinality(seqs) THEN
      held := ARRAY(SELECT seq FROM millrace_jobs WHERE id = ANY (ids) AND token = tokens[width_bucket(seq, seqs)]);
    END IF;

    FOR finished IN 5..6 LOOP
      CONTINUE WHEN keep[finished - 4] IS NULL;
      census := millrace_census(q);
      excess := census[finished + 1] + delta[finished + 1] - keep[finished - 4];
      -- Only one caller at a time drops more than it has added, or together they would drop too many.
      IF excess > delta[finished + 1] THEN
        IF pg_try_advisory_xact_lock('millrace_jobs'::regclass::oid::integer, q) THEN
          census := millrace_census(q);
          excess := census[finished + 1] + delta[finished + 1] - keep[finished - 4];
        ELSE
          excess := delta[finished + 1];
        END IF;
      END IF;
      CONTINUE WHEN excess <= 0;
      SELECT array_agg(ctid), max(rank) INTO dropped, last_rank FROM (
        SELECT ctid, rank FROM millrace_jobs
        WHERE queue * 8 + state = q * 8 + finished AND rank >= CASE finished WHEN 5 THEN pruned_to ELSE 0 END
        ORDER BY rank, seq LIMIT least(excess, 50000) FOR UPDATE SKIP LOCKED) oldest;
      CONTINUE WHEN dropped IS NULL;
      DELETE FROM millrace_jobs WHERE ctid = ANY (dropped);
      delta[finished + 1] := delta[finished + 1] - cardinality(dropped);
      delta[finished + 2 + 1] := cardinality(dropped);
      IF finished = 5 THEN pruned_to := last_rank; END IF;
    END LOOP;

    PERFORM millrace_count(q, delta);
    PERFORM millrace_notify(q, change, origin);
    RETURN millrace_answer(q, json_build_object('held', held, 'prunedTo', pruned_to));
  END $$;

  -- A row that is locked is being settled, reaped or removed. Waiting for it could deadlock.
  CREATE FUNCTION millrace_renew(
    q integer, origin text, seqs bigint[], tokens bigint[], progresses float8[], lease_ms float8
  ) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    ids bigint[] := ARRAY(SELECT (q::bigint << 40 | given) FROM unnest(seqs) given);
    mine tid[] := ARRAY(
      SELECT ctid FROM millrace_jobs WHERE id = ANY (ids) AND token = tokens[width_bucket(seq, seqs)] AND state = 4 FOR UPDATE SKIP LOCKED);
  BEGIN
    UPDATE millrace_jobs SET rank = (date_part('epoch', clock_timestamp()) * 1000) + lease_ms, progress = progresses[width_bucket(seq, seqs)]
    WHERE ctid = ANY (mine);
    IF 0 < ANY (progresses) THEN PERFORM millrace_notify(q, 'counts', origin); END IF;
    RETURN millrace_answer(q, to_json(ARRAY(
      SELECT seq FROM millrace_jobs WHERE id = ANY (ids) AND token = tokens[width_bucket(seq, seqs)] AND state = 4)));
  END $$;

  CREATE FUNCTION millrace_reap(
    q integer, wanted integer, lease_token bigint, lease_ms float8, inline_size integer
  ) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    now_ms float8 := (date_part('epoch', clock_timestamp()) * 1000);
    ended tid[] := ARRAY(
      SELECT ctid FROM millrace_jobs WHERE queue * 8 + state = q * 8 + 4 AND rank <= now_ms
      ORDER BY rank LIMIT wanted FOR UPDATE SKIP LOCKED);
    jobs json;
  BEGIN
    WITH reaped AS (
      UPDATE millrace_jobs SET rank = now_ms + lease_ms, token = lease_token
      WHERE ctid = ANY (ended) RETURNING json_build_array(
  seq, priority, attempts, stalls, group_name, dedupe_key,
  CASE WHEN octet_length(data) <= inline_size THEN data END) AS job)
    SELECT coalesce(json_agg(job), '[]') INTO jobs FROM reaped;
    RETURN millrace_answer(q, jobs);
  END $$;

  CREATE FUNCTION millrace_edited(q integer, origin text, lane text, delta bigint[], change text)
  RETURNS json LANGUAGE plpgsql AS $$
  BEGIN
    IF lane IS NOT NULL THEN INSERT INTO millrace_touches VALUES (q, lane); END IF;
    PERFORM millrace_count(q, delta);
    PERFORM millrace_notify(q, change, origin);
    RETURN millrace_answer(q, 'true');
  END $$;

  CREATE FUNCTION millrace_remove(q integer, origin text, job_seq bigint) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    delta bigint[] := '{0,0,0,0,0,0,0,0,0}'::bigint[];
    job record;
  BEGIN
    DELETE FROM millrace_jobs WHERE id = (q::bigint << 40 | job_seq) RETURNING state, group_name INTO job;
    IF NOT FOUND THEN RETURN millrace_answer(q, 'false'); END IF;
    delta[job.state + 1] := -1;
    RETURN millrace_edited(q, origin, job.group_name, delta, 'anything');
  END $$;

  CREATE FUNCTION millrace_retry(q integer, origin text, job_seq bigint) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    delta bigint[] := '{0,0,0,0,0,0,0,0,0}'::bigint[];
    job record;
  BEGIN
    UPDATE millrace_jobs
    SET state = CASE WHEN group_name IS NULL THEN 0 ELSE 1 END,
        rank = priority, attempts = 0, stalls = 0, progress = 0, error = NULL, duration = NULL
    WHERE id = (q::bigint << 40 | job_seq) AND state = 6 RETURNING id, state, group_name, dedupe_key INTO job;
    IF NOT FOUND THEN RETURN millrace_answer(q, 'false'); END IF;
    IF job.dedupe_key IS NOT NULL THEN
      BEGIN
        UPDATE millrace_jobs SET dedupe_hash = sha256(convert_to(q || ':' || dedupe_key, 'UTF8')) WHERE id = job.id;
      EXCEPTION WHEN unique_violation THEN
        UPDATE millrace_jobs SET dedupe_key = NULL WHERE id = job.id;
      END;
    END IF;
    delta[6 + 1] := -1;
    delta[job.state + 1] := 1;
    RETURN millrace_edited(q, origin, job.group_name, delta, 'jobs');
  END $$;

  CREATE FUNCTION millrace_put_schedule(
    q integer, origin text, schedule text, new_timing text, first_at float8, payload text
  ) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  BEGIN
    INSERT INTO millrace_schedules AS old (queue, id, timing, next_at, data)
    VALUES (q, schedule, new_timing, first_at, payload)
    ON CONFLICT (queue, id) DO UPDATE
    SET next_at = CASE WHEN old.timing = new_timing THEN old.next_at ELSE first_at END,
        timing = new_timing, data = payload;
    RETURN millrace_edited(q, origin, NULL, '{0,0,0,0,0,0,0,0,0}'::bigint[], 'anything');
  END $$;

  CREATE FUNCTION millrace_delete_schedule(q integer, origin text, schedule text)
  RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  BEGIN
    DELETE FROM millrace_schedules WHERE queue = q AND id = schedule;
    IF NOT FOUND THEN RETURN millrace_answer(q, 'false'); END IF;
    RETURN millrace_edited(q, origin, NULL, '{0,0,0,0,0,0,0,0,0}'::bigint[], 'anything');
  END $$;

  CREATE FUNCTION millrace_read_schedules(q integer, only_due boolean) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    now_ms float8 := floor((date_part('epoch', clock_timestamp()) * 1000));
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
  ) RETURNS json 
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off AS $$
  DECLARE
    payload text;
  BEGIN
    UPDATE millrace_schedules SET next_at = following_at
    WHERE queue = q AND id = schedule AND next_at = due_at RETURNING data INTO payload;
    IF NOT FOUND THEN RETURN millrace_answer(q, 'false'); END IF;
    PERFORM millrace_add(q, origin, ARRAY[payload]);
    RETURN millrace_answer(q, 'true');
  END $$;`;
