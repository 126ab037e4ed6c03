import {
  appliedCount,
  type Component,
  type FormatRow,
  formatRowNames,
  formatRows,
  type MigrationResult,
  pendingScripts,
} from "../adapter/migrations.js";
import type { BorrowedClient } from "./ClientLender.js";
import { quoteIdentifier } from "./driver.js";

// The catalogues are read as tables, so that the answer is fresh after waiting for the lock.
const FIND_SCHEMA = `
  SELECT (SELECT count(*) FROM pg_catalog.pg_class
          WHERE relnamespace = namespace.oid AND relname = 'millrace_formats') AS tables
  FROM pg_catalog.pg_namespace namespace WHERE nspname = $1`;

/** Held until the transaction ends, so it is safe behind a pooler. Every release must take this lock. */
const lock = (schemaName: string): string =>
  `pg_advisory_xact_lock(hashtextextended('millrace migrate ' || ${schemaName}, 0))`;

const formatsTable = (schema: string): string =>
  `${schema}.millrace_formats (component text PRIMARY KEY, version integer NOT NULL)`;

function recordFormat(schema: string, component: Component): string {
  const rows = formatRows(component).map((row) => `(${literal(row.component)}, ${row.version})`);
  return `INSERT INTO ${schema}.millrace_formats AS stored (component, version) VALUES ${rows.join(", ")}
      ON CONFLICT (component) DO UPDATE SET version = greatest(stored.version, excluded.version)`;
}

export function describeTables(schemaName: string, { name }: Component): string {
  return `postgresAdapter: the "${name}" data in schema ${quoteIdentifier(schemaName)}`;
}

/** How many scripts have run, and the statements that the schema itself needs first. Only reads. */
export async function readFormat(
  client: BorrowedClient,
  schemaName: string,
  component: Component,
): Promise<{ applied: number; setUp: string[] }> {
  const schema = quoteIdentifier(schemaName);
  const [found] = (await client.query<{ tables: string }>(FIND_SCHEMA, [schemaName])).rows;
  if (!Number(found?.tables)) {
    // IF NOT EXISTS would demand the right to create schemas even when this one is there.
    const createSchema = found ? [] : [`CREATE SCHEMA ${schema}`];
    return { applied: 0, setUp: [...createSchema, `CREATE TABLE ${formatsTable(schema)}`] };
  }
  const { rows } = await client.query<FormatRow>(
    `SELECT component, version FROM ${schema}.millrace_formats WHERE component IN ($1, $2)`,
    formatRowNames(component),
  );
  return {
    applied: appliedCount(component, rows, describeTables(schemaName, component)),
    setUp: [],
  };
}

/** Must run in a transaction. */
export async function migrate(
  client: BorrowedClient,
  schemaName: string,
  component: Component,
  scriptTimeout: number,
): Promise<MigrationResult> {
  const { name, scripts } = component;
  await client.query(`SELECT ${lock("$1")}`, [schemaName], scriptTimeout);
  const { applied, setUp } = await readFormat(client, schemaName, component);
  if (applied >= scripts.length) return { name, from: applied, to: applied };
  const record = recordFormat(quoteIdentifier(schemaName), component);
  for (const sql of [...setUp, ...pendingScripts(component, applied), record]) {
    await client.query(sql, undefined, scriptTimeout);
  }
  return { name, from: applied, to: scripts.length };
}

/** What `migrate` does, as one statement that finds out for itself which scripts are missing. */
export function migrationScript(schemaName: string, components: readonly Component[]): string {
  const schema = quoteIdentifier(schemaName);
  const steps = components.map((component) => {
    const { scripts, baseline } = component;
    const runIf = (condition: string, sql: string): string =>
      `  IF ${condition} THEN EXECUTE ${dollarQuoted(sql)}; END IF;\n`;
    const lowest = baseline === undefined ? 0 : 1;
    const statements = scripts.map((sql, index) =>
      index < lowest ? "" : runIf(`applied BETWEEN ${lowest} AND ${index}`, sql),
    );
    if (baseline !== undefined) statements.push(runIf("applied = 0", baseline));
    return `
  SELECT coalesce(max(version), 0) INTO applied FROM ${schema}.millrace_formats
  WHERE component IN (${formatRowNames(component).map(literal).join(", ")});
${statements.join("")}  IF applied < ${scripts.length} THEN
    ${recordFormat(schema, component)};
  END IF;
`;
  });
  const body = `DECLARE
  applied integer;
BEGIN
  PERFORM ${lock(literal(schemaName))};
  IF NOT EXISTS (SELECT FROM pg_catalog.pg_namespace WHERE nspname = ${literal(schemaName)}) THEN
    CREATE SCHEMA ${schema};
  END IF;
  CREATE TABLE IF NOT EXISTS ${formatsTable(schema)};
${steps.join("")}END`;
  return `DO ${dollarQuoted(body)};\n`;
}

function literal(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes("\\") ? `E${quoted.replaceAll("\\", "\\\\")}` : quoted;
}

function dollarQuoted(text: string): string {
  let tag = "$millrace$";
  for (let n = 1; text.includes(tag); n++) tag = `$millrace${n}$`;
  return `${tag}\n${text}\n${tag}`;
}
