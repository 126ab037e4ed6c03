import { aPositiveDuration, check, checkOptions, type Rule, withMethods } from "@millrace/internal";
import { asyncAdapter } from "../adapter/asyncAdapter.js";
import type { PostgresAdapter } from "../adapter/PostgresConnection.js";
import { missingDriver, requireDriver } from "../adapter/requireDriver.js";
import type { StoredValue } from "../adapter/types.js";
import { type DriverPool, isIdentifier } from "./driver.js";
import { entryTable } from "./entryTable.js";
import { PooledConnection } from "./PooledConnection.js";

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
  const connection = new PooledConnection(pool, { schemaName, timeout, ownsPool });
  return { ...asyncAdapter("postgresAdapter", entryTable<T>(connection)), connection };
}

/** The error for an unknown option quotes its value, and pg's own options are an easy mistake. */
function withoutSecrets(options: PostgresAdapterOptions): PostgresAdapterOptions {
  const secret = Object.keys(options ?? {}).find((name) => /pass|url|connection/i.test(name));
  return secret ? { [secret]: "…" } : options;
}

// A bare / or # in a password ends the host early, and the rest would show up in errors as a name.
const UNESCAPED_PASSWORD = /^[^/]+\/\/[^/?#]*(\/[^?]*|#.*)@/s;

/** No error here quotes the URL or has a cause that might. */
function openPool(url: string, timeout: number): DriverPool {
  if (!/^postgres(ql)?:\/\//.test(url) || UNESCAPED_PASSWORD.test(url)) throw badUrl();
  const pg = requireDriver<{ Pool: new (options: object) => DriverPool }>("pg");
  if (!pg) throw missingDriver("postgresAdapter", 'run "npm install pg"');
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: Math.min(timeout, 2 ** 31 - 1),
    allowExitOnIdle: true,
    fallback_application_name: "millrace",
  });
  try {
    // The pool would not parse the URL before its first use.
    new pool.Client(pool.options);
  } catch (error) {
    // A certificate file that the URL names and that cannot be read is reported as it is.
    throw (error as NodeJS.ErrnoException).syscall ? error : badUrl();
  }
  return pool;
}

function badUrl(): TypeError {
  return new TypeError(
    "postgresAdapter: the URL must look like postgres://user:password@host:5432/database, with " +
      "special characters percent-encoded; it is not shown here, since it may hold a password",
  );
}
