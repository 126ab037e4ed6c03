// The stored format. Only ever append. The numbers in `state` are those of JobState.ts, and times
// are milliseconds since 1970.
export const MIGRATIONS = [
  `CREATE TABLE millrace_queues (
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
   CREATE INDEX millrace_schedules_next ON millrace_schedules (queue, next_at)`,
];

export const COMPONENT = "queues";

/** SQL for a job's id, given its queue and seq as parameters. */
export const JOB_ID = "(? << 40 | ?)";
export const LAST_SEQ = 2 ** 40 - 1;
/** SQL for a job's seq. */
export const SEQ = `id & ${LAST_SEQ}`;
