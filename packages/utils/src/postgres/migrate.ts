import { newerFormat } from "@millrace/internal";
import type { BorrowedClient } from "./ClientLender.js";
import { quoteIdentifier } from "./driver.js";

// The catalogues are read as tables, so that the answer is fresh after waiting for the lock.
const FIND_SCHEMA = `
  SELECT (SELECT count(*) FROM pg_catalog.pg_class
          WHERE relnamespace = namespace.oid AND relname = 'millrace_formats') AS tables
  FROM pg_catalog.pg_namespace namespace WHERE nspname = $1`;

// Held until the transaction ends, so it is safe behind a pooler. Every release must take this lock.
const LOCK = "SELECT pg_advisory_xact_lock(hashtextextended('millrace migrate ' || $1, 0))";

export interface Migration {
  readonly schemaName: string;
  readonly component: string;
  readonly scripts: readonly string[];
}

/** The scripts still to run, after those that set the schema up. Only reads. */
export async function missingScripts(
  client: BorrowedClient,
  migration: Migration,
): Promise<string[]> {
  const { schemaName, component, scripts } = migration;
  const schema = quoteIdentifier(schemaName);
  const [found] = (await client.query<{ tables: string }>(FIND_SCHEMA, [schemaName])).rows;
  if (!Number(found?.tables)) {
    // IF NOT EXISTS would demand the right to create schemas even when this one is there.
    const createSchema = found ? [] : [`CREATE SCHEMA ${schema}`];
    const createFormats = `
      CREATE TABLE ${schema}.millrace_formats (component text PRIMARY KEY, version integer NOT NULL)`;
    return [...createSchema, createFormats, ...scripts];
  }
  const { rows } = await client.query<{ version: number }>(
    `SELECT version FROM ${schema}.millrace_formats WHERE component = $1`,
    [component],
  );
  const version = Number(rows[0]?.version ?? 0);
  if (version <= scripts.length) return scripts.slice(version);
  const what = `postgresAdapter: the "${component}" data in schema ${schema}`;
  throw newerFormat(what, version, scripts.length);
}

/** Must run in a transaction. */
export async function migrate(
  client: BorrowedClient,
  migration: Migration,
  scriptTimeout: number,
): Promise<void> {
  const { schemaName, component, scripts } = migration;
  await client.query(LOCK, [schemaName], scriptTimeout);
  for (const sql of await missingScripts(client, migration)) {
    await client.query(sql, undefined, scriptTimeout);
  }
  await client.query(
    `INSERT INTO ${quoteIdentifier(schemaName)}.millrace_formats (component, version) VALUES ($1, $2)
     ON CONFLICT (component) DO UPDATE SET version = excluded.version`,
    [component, scripts.length],
  );
}
