import type { Component, PostgresConnection } from "@millrace/utils";
import { workflowFunctions } from "./postgresWorkflowFunctions.js";
import { RUNS_COMPONENT } from "./RunStore.js";

/** Only ever append a script: their number is the format's version. */
export function postgresRuns(schema: string): Component {
  const additions = format2Additions(schema);
  return {
    name: RUNS_COMPONENT,
    scripts: [format1(schema), `DO ${literal(prefixFormat1(schema))};${additions}`],
    // Format 1 cannot be made beside an application's own table `runs`.
    baseline: createTables(schema) + additions,
  };
}

/** Gives a function that migrates at its first call, and again only after a failure. */
export function migratorOf(connection: PostgresConnection): () => Promise<void> {
  let migrated: Promise<void> | undefined;
  return () => {
    if (migrated) return migrated;
    const { name, scripts, baseline } = postgresRuns(connection.schema);
    migrated = connection.migrate(name, scripts, { baseline }).catch((error: unknown) => {
      migrated = undefined;
      throw error;
    });
    return migrated;
  };
}

/** As it was released: never change it. */
const format1 = (schema: string): string =>
  `CREATE TABLE ${schema}.runs (
       seq bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
       key bytea NOT NULL UNIQUE,
       pipeline text NOT NULL,
       id text NOT NULL,
       owner text NOT NULL,
       status text NOT NULL,
       started_at timestamptz NOT NULL,
       finished_at timestamptz,
       failure text,
       request text NOT NULL,
       output text
     );
     CREATE INDEX runs_by_finish ON ${schema}.runs (pipeline, finished_at, seq);
     CREATE TABLE ${schema}.run_entries (
       run bigint NOT NULL REFERENCES ${schema}.runs ON DELETE CASCADE,
       position integer NOT NULL,
       entry text NOT NULL,
       PRIMARY KEY (run, position)
     );`;

const format2Additions = (schema: string): string => `
  ALTER TABLE ${schema}.millrace_runs
    ADD details text,
    -- The rest is for workflows. Their times are milliseconds since 1970.
    ADD wake_at double precision,
    ADD waiting_for text,
    ADD report text,
    ADD interruption text,
    ADD generation integer NOT NULL DEFAULT 0,
    ADD parent bigint,
    ADD parent_generation integer;
  CREATE INDEX millrace_runs_by_status ON ${schema}.millrace_runs (status, pipeline, seq);
  CREATE TABLE ${schema}.millrace_run_messages (
    run bigint NOT NULL REFERENCES ${schema}.millrace_runs ON DELETE CASCADE,
    seq bigint GENERATED ALWAYS AS IDENTITY,
    kind text NOT NULL,
    name text NOT NULL,
    key text,
    sent_at double precision NOT NULL,
    value text, -- null once it is taken, when only its key is kept
    PRIMARY KEY (run, seq)
  );
  CREATE UNIQUE INDEX millrace_run_messages_by_key ON ${schema}.millrace_run_messages (key, run)
    WHERE key IS NOT NULL;
  ${workflowFunctions(schema)}`;

// `key` is a hash of the pipeline's name and the id, since an index entry holds only 2,700 bytes.
const createTables = (schema: string): string => `
  CREATE TABLE ${schema}.millrace_runs (
    seq bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    key bytea NOT NULL UNIQUE,
    pipeline text NOT NULL,
    id text NOT NULL,
    owner text NOT NULL,
    status text NOT NULL,
    started_at timestamptz NOT NULL,
    finished_at timestamptz,
    failure text,
    request text NOT NULL,
    output text
  );
  CREATE INDEX millrace_runs_by_finish ON ${schema}.millrace_runs (pipeline, finished_at, seq);
  CREATE TABLE ${schema}.millrace_run_entries (
    run bigint NOT NULL REFERENCES ${schema}.millrace_runs ON DELETE CASCADE,
    position integer NOT NULL,
    entry text NOT NULL,
    PRIMARY KEY (run, position)
  );`;

/**
 * Renaming keeps the rows, the grants and the publications. The indexes and the sequence are looked
 * up, since PostgreSQL gave them other names if theirs were taken.
 */
const prefixFormat1 = (schema: string): string => `
  DECLARE
    runs regclass := ${literal(`${schema}.runs`)};
    entries regclass := ${literal(`${schema}.run_entries`)};
    relation record;
  BEGIN
    FOR relation IN
      SELECT oid, relname FROM pg_catalog.pg_class
      WHERE oid IN (runs, entries, pg_get_serial_sequence(runs::text, 'seq')::regclass)
        OR oid IN (SELECT indexrelid FROM pg_catalog.pg_index WHERE indrelid IN (runs, entries))
    LOOP
      EXECUTE format('ALTER TABLE %s RENAME TO %I', relation.oid::regclass, 'millrace_' || relation.relname);
    END LOOP;
  END;`;

/** Dollar quoting, with a tag that the text does not hold: a schema's name may hold anything. */
function literal(text: string): string {
  let tag = "$runs$";
  while (text.includes(tag)) tag = `${tag.slice(0, -1)}_$`;
  return tag + text + tag;
}
