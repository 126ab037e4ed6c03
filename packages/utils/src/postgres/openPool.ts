import { requireDriver } from "../adapter/requireDriver.js";
import { missingDriver } from "../adapter/storageErrors.js";
import type { DriverPool } from "./driver.js";

// A bare / or # in a password ends the host early, and the rest would show up in errors as a name.
const SPILT_PASSWORD = /^[^/]+\/\/[^/?#]*(\/[^?]*|#.*)@/s;

/** No error here quotes the URL or has a cause that might. */
export function openPool(url: string, timeout: number): DriverPool {
  if (!/^postgres(ql)?:\/\//.test(url) || SPILT_PASSWORD.test(url)) throw badUrl();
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
