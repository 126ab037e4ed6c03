// The numbers in `state` are those of JobState.ts, and times are milliseconds since 1970.

/** Every claim leaves dead index entries where the next begins, so vacuum cannot wait for a share. */
const CHURNS = "autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 20000";

export const TABLES = `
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
  ) WITH (${CHURNS});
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
  ) WITH (${CHURNS});
  CREATE INDEX millrace_touches_queue ON millrace_touches (queue);

  CREATE TABLE millrace_lanes (
    key text COLLATE "C" PRIMARY KEY, -- queue:name
    queue integer NOT NULL,
    name text COLLATE "C" NOT NULL, -- a group, or '' for the jobs that have none
    priority float8, -- of its first job; null unless that can be claimed
    turn bigint NOT NULL DEFAULT 0,
    head bigint, -- the seq of its first job
    review_at float8 -- when to look at it again; 0 after a change
  ) WITH (${CHURNS});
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
  ) WITH (${CHURNS});
  CREATE INDEX millrace_starts_until ON millrace_starts (queue, until);

  CREATE TABLE millrace_schedules (
    queue integer NOT NULL,
    id text NOT NULL,
    timing text NOT NULL,
    next_at float8 NOT NULL,
    data text NOT NULL,
    PRIMARY KEY (queue, id)
  );
  CREATE INDEX millrace_schedules_next ON millrace_schedules (queue, next_at);`;
