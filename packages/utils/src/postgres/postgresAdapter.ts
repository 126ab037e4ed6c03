import {
  aBoolean,
  aPositiveDuration,
  check,
  checkOptions,
  type Rule,
  withMethods,
} from "@millrace/internal";
import { asyncAdapter } from "../adapter/asyncAdapter.js";
import type { PostgresAdapter } from "../adapter/PostgresConnection.js";
import type { StoredValue } from "../adapter/types.js";
import { type DriverPool, isIdentifier } from "./driver.js";
import { entryTable } from "./entryTable.js";
import { PooledConnection } from "./PooledConnection.js";
import { checkUrl, openPool } from "./pool.js";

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
  /**
   * Whether tables are created and migrated at their first use. Default: true. With false, run
   * `millrace migrate` before each new release starts, or its calls fail.
   */
  migrate?: boolean;
  /**
   * Where to LISTEN for news from other processes. Default: true, on the same server. Behind a
   * transaction pooler give a direct URL, or false, with which news waits for the next poll.
   */
  listen?: boolean | string;
}

const aPool = withMethods("a postgres:// URL or a pg Pool (not a Client)", "connect", "Client");

const aListenSetting: Rule = {
  allowed: "true, false or a postgres:// URL",
  test: (value) => typeof value === "boolean" || typeof value === "string",
};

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
    migrate: aBoolean,
    listen: aListenSetting,
  });
  const { schema: schemaName = "millrace", queryTimeout: timeout = 30_000 } = options;
  const { migrate: mayMigrate = true, listen = true } = options;
  const own = ownsPool ? openPool(urlOrPool, timeout) : undefined;
  const pool = own?.pool ?? (urlOrPool as unknown as DriverPool);
  if (typeof listen === "string") checkUrl(listen, "the listen URL", pool.Client);
  const connection = new PooledConnection(pool, {
    schemaName,
    timeout,
    mayMigrate,
    listen,
    dropSockets: own?.dropSockets,
  });
  return { ...asyncAdapter("postgresAdapter", entryTable<T>(connection)), connection };
}

/** The error for an unknown option quotes its value, and pg's own options are an easy mistake. */
function withoutSecrets(options: PostgresAdapterOptions): PostgresAdapterOptions {
  const secret = Object.keys(options ?? {}).find((name) => /pass|url|connection/i.test(name));
  return secret ? { [secret]: "…" } : options;
}
