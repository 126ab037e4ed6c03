import { aPositiveDuration, check, checkOptions, type Rule, withMethods } from "@millrace/internal";
import { asyncAdapter } from "../adapter/asyncAdapter.js";
import type { StoredValue } from "../adapter/CheckpointAdapter.js";
import type { PostgresAdapter } from "../adapter/PostgresConnection.js";
import { Connection } from "./Connection.js";
import { type DriverPool, isIdentifier } from "./driver.js";
import { entryTable } from "./entryTable.js";
import { openPool } from "./openPool.js";

/** A `pg` Pool. */
export interface PostgresPool {
  readonly totalCount: number;
  connect(): Promise<unknown>;
}

export interface PostgresAdapterOptions {
  /**
   * The schema for all of Millrace's tables, created if need be. Default: `"millrace"`. Processes
   * that name different schemas share nothing.
   */
  schema?: string;
  /**
   * Milliseconds to wait for a connection or an answer before taking the link for dead. Default:
   * 30,000. Too short a wait fails slow statements; too long a one delays recovery.
   */
  queryTimeout?: number;
}

const aPool = withMethods("a postgres:// URL or a pg Pool (not a Client)", "connect", "Client");

const aSchemaName: Rule = {
  allowed: 'a name of 1 to 63 bytes that does not start with "pg_"',
  test: (value) => isIdentifier(value) && !value.startsWith("pg_"),
};

/**
 * An adapter on PostgreSQL, which any number of machines can share. It connects at its first use
 * and reconnects by itself. A pool that you pass in stays yours to end.
 */
export function postgresAdapter<T = StoredValue>(
  urlOrPool: string | PostgresPool,
  options: PostgresAdapterOptions = {},
): PostgresAdapter<NoInfer<T>> {
  const ownsPool = typeof urlOrPool === "string";
  if (!ownsPool) check("postgresAdapter", "urlOrPool", urlOrPool, aPool);
  checkOptions("postgresAdapter", withoutSecrets(options), {
    schema: aSchemaName,
    queryTimeout: aPositiveDuration,
  });
  const { schema: schemaName = "millrace", queryTimeout: timeout = 30_000 } = options;
  const pool = ownsPool ? openPool(urlOrPool, timeout) : (urlOrPool as unknown as DriverPool);
  const connection = new Connection(pool, { schemaName, timeout, ownsPool });
  return { ...asyncAdapter("postgresAdapter", entryTable<T>(connection)), connection };
}

/** The error for an unknown option quotes its value, and pg's own options are an easy mistake. */
function withoutSecrets(options: PostgresAdapterOptions): PostgresAdapterOptions {
  const secret = Object.keys(options ?? {}).find((name) => /pass|url|connection/i.test(name));
  return secret ? { [secret]: "…" } : options;
}
