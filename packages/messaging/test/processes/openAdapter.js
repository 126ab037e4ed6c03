import { setTimeout as sleep } from "node:timers/promises";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import pg from "pg";

const isPostgres = (place) => place?.startsWith("postgres:");

/** An application's own pool, if `place` is a PostgreSQL URL. */
export function openPool({ place, poolSize, hidesPassword }) {
  if (!poolSize || !isPostgres(place)) return undefined;
  const { hostname: host, port, username: user, password, pathname } = new URL(place);
  const database = pathname.slice(1);
  // No other thread can call a function.
  const secret = hidesPassword ? () => password : password;
  return new pg.Pool({ host, port, user, database, password: secret, max: poolSize });
}

/** `place` is a SQLite file, a PostgreSQL URL, or nothing for memory. */
export function openAdapter({ place, schema, queryTimeout }, pool = undefined) {
  if (!place) return undefined;
  if (!isPostgres(place)) return sqliteAdapter(place);
  return postgresAdapter(pool ?? place, { schema, queryTimeout });
}

/** Blocks the event loop, without using up a core that other tests need. */
export function block(ms) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

export async function holdEveryConnection(pool, ms, count = pool.options.max) {
  const clients = await Promise.all(Array.from({ length: count }, () => pool.connect()));
  await sleep(ms);
  for (const client of clients) client.release();
}
