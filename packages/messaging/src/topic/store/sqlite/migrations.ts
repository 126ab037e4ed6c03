import type { Component } from "@millrace/utils";

// The stored format. Only ever append. Times are milliseconds since 1970.
const SCRIPTS = [
  `CREATE TABLE millrace_topics (
     id INTEGER PRIMARY KEY,
     name TEXT NOT NULL UNIQUE,
     uid TEXT NOT NULL, -- what other topics know it by
     first_seq INTEGER NOT NULL DEFAULT 1,
     last_seq INTEGER NOT NULL DEFAULT 0,
     revision INTEGER NOT NULL DEFAULT 0 -- rises with each write, for other processes to notice
   );

   CREATE TABLE millrace_messages (
     id INTEGER PRIMARY KEY, -- topic << 40 | seq, which saves an index on the pair
     size INTEGER NOT NULL, -- the characters in envelope and value
     published_at NUMERIC NOT NULL,
     origin TEXT, -- these three are null unless it came over a bridge
     origin_seq INTEGER,
     via TEXT,
     envelope TEXT,
     value TEXT NOT NULL
   );

   CREATE TABLE millrace_sources (
     topic INTEGER NOT NULL,
     uid TEXT NOT NULL,
     seq INTEGER NOT NULL, -- the highest of that topic's to have reached this one
     heard_at INTEGER NOT NULL,
     PRIMARY KEY (topic, uid)
   ) WITHOUT ROWID;

   CREATE TABLE millrace_subscriptions (
     id INTEGER PRIMARY KEY,
     topic INTEGER NOT NULL,
     name TEXT NOT NULL,
     position INTEGER NOT NULL, -- the first seq that has never been delivered
     missed INTEGER NOT NULL DEFAULT 0,
     unsettled INTEGER NOT NULL DEFAULT 0, -- how many deliveries it has
     UNIQUE (topic, name)
   );

   CREATE TABLE millrace_deliveries (
     subscription INTEGER NOT NULL,
     seq INTEGER NOT NULL,
     attempts INTEGER NOT NULL,
     due_at NUMERIC NOT NULL,
     holder TEXT, -- null once it has been given back
     PRIMARY KEY (subscription, seq)
   ) WITHOUT ROWID;
   CREATE INDEX millrace_deliveries_due ON millrace_deliveries (subscription, due_at);
   CREATE INDEX millrace_deliveries_returned ON millrace_deliveries (subscription, due_at)
     WHERE holder IS NULL`,

  // Format 1's code inserts sources without naming their columns, so the gaps have a table of their own.
  `ALTER TABLE millrace_subscriptions ADD written_at INTEGER NOT NULL DEFAULT 0;

   CREATE INDEX millrace_deliveries_leased ON millrace_deliveries (subscription, due_at)
     WHERE holder IS NOT NULL;

   CREATE TABLE millrace_source_gaps (
     topic INTEGER NOT NULL,
     uid TEXT NOT NULL,
     gaps TEXT NOT NULL, -- the ranges below the source's seq that have not arrived, as JSON
     PRIMARY KEY (topic, uid)
   ) WITHOUT ROWID`,
];

/** Format 2 only adds. */
export const sqliteTopics: Component = { name: "topics", scripts: SCRIPTS, compatibleFrom: 1 };
