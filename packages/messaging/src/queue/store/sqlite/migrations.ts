// The stored format. Only ever append a script. The numbers in `state` and `flags` are those of
// JobState.ts, and times are milliseconds since 1970.

const FORMAT_1 = `CREATE TABLE millrace_queues (
     id INTEGER PRIMARY KEY,
     name TEXT NOT NULL UNIQUE,
     ledger TEXT NOT NULL -- JSON: counters that every write reads and replaces together
   );

   CREATE TABLE millrace_jobs (
     id INTEGER PRIMARY KEY, -- queue << 40 | seq, which saves an index on the pair
     queue INTEGER NOT NULL,
     state INTEGER NOT NULL,
     rank NUMERIC NOT NULL,
     priority NUMERIC NOT NULL,
     token INTEGER,
     attempts INTEGER NOT NULL DEFAULT 0,
     stalls INTEGER NOT NULL DEFAULT 0,
     progress REAL NOT NULL DEFAULT 0,
     duration NUMERIC,
     added_at INTEGER NOT NULL,
     group_name TEXT,
     dedupe_key TEXT,
     envelope TEXT,
     error TEXT,
     result TEXT,
     data TEXT NOT NULL
   );
   CREATE INDEX millrace_jobs_order ON millrace_jobs (queue, state, rank);
   CREATE INDEX millrace_jobs_group ON millrace_jobs (queue, group_name, state, rank)
     WHERE group_name IS NOT NULL AND state < 5;
   CREATE UNIQUE INDEX millrace_jobs_dedupe ON millrace_jobs (queue, dedupe_key)
     WHERE dedupe_key IS NOT NULL AND state < 5;

   CREATE TABLE millrace_lanes (
     queue INTEGER NOT NULL,
     name TEXT NOT NULL, -- a group, or '' for the jobs that have none
     priority NUMERIC, -- of its first job; null unless that can be claimed
     turn INTEGER NOT NULL DEFAULT 0,
     head INTEGER, -- the seq of its first job
     review_at NUMERIC, -- when to look at it again; 0 after a change
     PRIMARY KEY (queue, name)
   ) WITHOUT ROWID;
   CREATE INDEX millrace_lanes_ready ON millrace_lanes (queue, priority, turn, head)
     WHERE priority IS NOT NULL;
   CREATE INDEX millrace_lanes_review ON millrace_lanes (queue, review_at)
     WHERE review_at IS NOT NULL;

   CREATE TABLE millrace_starts (
     queue INTEGER NOT NULL,
     name TEXT NOT NULL, -- a group, or '' for the whole queue
     until NUMERIC NOT NULL, -- when these starts leave the window
     earlier INTEGER NOT NULL, -- a running count of starts, without and with these
     total INTEGER NOT NULL,
     PRIMARY KEY (queue, name, until)
   ) WITHOUT ROWID;
   CREATE INDEX millrace_starts_until ON millrace_starts (queue, until);

   CREATE TABLE millrace_schedules (
     queue INTEGER NOT NULL,
     id TEXT NOT NULL,
     timing TEXT NOT NULL,
     next_at NUMERIC NOT NULL,
     data TEXT NOT NULL,
     PRIMARY KEY (queue, id)
   );
   CREATE INDEX millrace_schedules_next ON millrace_schedules (queue, next_at)`;

const NOW = "CAST((julianday('now') - 2440587.5) * 86400000 AS INTEGER)";

const FORMAT_2 = `
  -- Every call of format 1 begins by reading "ledger", so a process that is still running fails.
  ALTER TABLE millrace_queues RENAME COLUMN ledger TO state; -- JSON: a QueueState
  ALTER TABLE millrace_queues ADD COLUMN version INTEGER NOT NULL DEFAULT 0; -- counts its writes
  UPDATE millrace_queues SET state = json_object(
    'counters', json(rtrim(json_extract(state, '$.census'), ']') || ',0,0,0,0]'),
    'minute', 0,
    'lastSeq', json_extract(state, '$.lastSeq'),
    'lastFinish', json_extract(state, '$.lastFinish'),
    'migratedAt', ${NOW},
    'turn', json_extract(state, '$.turn'),
    'laneLimits', '',
    'pausedUntil', json_extract(state, '$.paused') * 8640000000000000,
    'limits', json('{}'),
    'groupsWithLimits', 0,
    'revisions', json_extract(state, '$.revisions'));

  ALTER TABLE millrace_jobs RENAME COLUMN id TO key;
  ALTER TABLE millrace_jobs ADD COLUMN flags INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE millrace_jobs ADD COLUMN due_at NUMERIC; -- null if it has been due since it was added
  ALTER TABLE millrace_jobs ADD COLUMN started_at INTEGER;
  ALTER TABLE millrace_jobs ADD COLUMN finished_at INTEGER;
  ALTER TABLE millrace_jobs ADD COLUMN worker TEXT;
  ALTER TABLE millrace_jobs ADD COLUMN id TEXT;
  ALTER TABLE millrace_jobs ADD COLUMN options TEXT;
  ALTER TABLE millrace_jobs ADD COLUMN history TEXT;
  ALTER TABLE millrace_jobs ADD COLUMN logs TEXT;
  CREATE UNIQUE INDEX millrace_jobs_id ON millrace_jobs (queue, id) WHERE id IS NOT NULL;
  -- The jobs that it leaves out have waited longest in the order of their keys.
  CREATE INDEX millrace_jobs_due ON millrace_jobs (queue, coalesce(due_at, added_at))
    WHERE state < 2 AND (due_at IS NOT NULL OR rank <> 0);
  -- A job and its follower share a key.
  DROP INDEX millrace_jobs_dedupe;
  CREATE INDEX millrace_jobs_dedupe ON millrace_jobs (queue, dedupe_key)
    WHERE dedupe_key IS NOT NULL AND state < 5;

  -- A row is written whole at each change, so large data is kept here, and '' in the job's row.
  CREATE TABLE millrace_job_data (
    key INTEGER PRIMARY KEY,
    size INTEGER NOT NULL,
    data TEXT NOT NULL
  );
  INSERT INTO millrace_job_data
    SELECT key, length(data), data FROM millrace_jobs WHERE length(data) > 1024;
  UPDATE millrace_jobs SET data = '' WHERE key IN (SELECT key FROM millrace_job_data);
  CREATE TRIGGER millrace_jobs_deleted AFTER DELETE ON millrace_jobs WHEN old.data = ''
  BEGIN DELETE FROM millrace_job_data WHERE key = old.key; END;

  CREATE TABLE millrace_workers (
    key INTEGER PRIMARY KEY,
    queue INTEGER NOT NULL,
    heartbeat INTEGER NOT NULL,
    renewed_at INTEGER NOT NULL,
    record TEXT NOT NULL -- JSON: the rest of a StoredWorker
  );
  CREATE INDEX millrace_workers_queue ON millrace_workers (queue);
  -- Leased jobs pass to a stand-in with a negative key, which lives as long as their last lease.
  INSERT INTO millrace_workers
    SELECT -queue, queue, 0, ${NOW}, json_object('leaseMs', max(max(rank) - ${NOW}, 0))
    FROM millrace_jobs WHERE state = 4 GROUP BY queue;
  UPDATE millrace_jobs SET rank = -queue, flags = 1 WHERE state = 4;
  UPDATE millrace_jobs SET flags = 4 WHERE state = 3 AND group_name IS NOT NULL;

  -- Until its limit is known, a start of format 1 has the end of its window for its time.
  CREATE TABLE millrace_job_starts (
    queue INTEGER NOT NULL,
    name TEXT NOT NULL, -- a group, or '' for the whole queue
    at NUMERIC NOT NULL,
    total INTEGER NOT NULL, -- a running count of starts, with and without these
    earlier INTEGER NOT NULL,
    kept_until NUMERIC NOT NULL,
    PRIMARY KEY (queue, name, at, total)
  ) WITHOUT ROWID;
  CREATE INDEX millrace_job_starts_kept ON millrace_job_starts (queue, kept_until);
  INSERT INTO millrace_job_starts
    SELECT queue, name, until, total, earlier, until FROM millrace_starts WHERE until > ${NOW};
  DROP TABLE millrace_starts;

  CREATE TABLE millrace_waits (
    key INTEGER NOT NULL, -- the job's
    waiter INTEGER NOT NULL,
    ended_at INTEGER,
    state INTEGER,
    result TEXT,
    error TEXT,
    PRIMARY KEY (key, waiter)
  );
  CREATE INDEX millrace_waits_waiter ON millrace_waits (waiter) WHERE ended_at IS NOT NULL;
  CREATE INDEX millrace_waits_ended ON millrace_waits (ended_at) WHERE ended_at IS NOT NULL;

  -- What is only ever read by key or whole: groups' limits, dead letters and minutes' counts.
  CREATE TABLE millrace_queue_records (
    queue INTEGER NOT NULL,
    kind TEXT NOT NULL,
    name TEXT NOT NULL, -- JSON, as is the value
    value TEXT NOT NULL,
    PRIMARY KEY (queue, kind, name)
  );

  ALTER TABLE millrace_schedules ADD COLUMN dedupe_key TEXT`;

export const SQLITE_QUEUES = { name: "queues", scripts: [FORMAT_1, FORMAT_2] };
