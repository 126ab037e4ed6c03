import { deepStrictEqual } from "node:assert";
import { beginTransaction } from "@millrace/jest-tx";
import { startPostgres } from "@millrace/testing";
import pg from "pg";
import { printTable } from "../harness/report.js";
import { median, takeTurns } from "../harness/turns.js";

const TABLES = Array.from({ length: 20 }, (_, index) => `t${index}`);
const ROUNDS = 40;

interface Timing {
  /** The whole of one test, with its reset. */
  total: number;
  body: number;
}

/** The rival at its best: one message, one transaction, and rows made by the server. */
const reseed = (rows: number): string =>
  [
    `TRUNCATE ${TABLES.join(", ")} RESTART IDENTITY`,
    ...TABLES.map(
      (table) => `INSERT INTO ${table} (name) SELECT 'row ' || generate_series(1, ${rows})`,
    ),
  ].join("; ");

/** A small test: five queries on three tables. */
async function timeBody(pool: pg.Pool): Promise<number> {
  const start = performance.now();
  await pool.query("INSERT INTO t0 (name) VALUES ($1)", ["new"]);
  await pool.query("UPDATE t1 SET name = $1 WHERE id = 1", ["changed"]);
  await pool.query("DELETE FROM t2 WHERE id = $1", [1]);
  await pool.query("SELECT * FROM t0 WHERE id = $1", [1]);
  await pool.query("SELECT count(*) FROM t2");
  return performance.now() - start;
}

async function measure(pool: pg.Pool, rows: number): Promise<Timing[][]> {
  const contents = async (): Promise<unknown> =>
    (await pool.query("TABLE t0 UNION ALL TABLE t1 UNION ALL TABLE t2 ORDER BY 1, 2")).rows;
  await pool.query(reseed(rows));
  const seeded = await contents();

  const truncating = async (): Promise<number> => {
    const body = await timeBody(pool);
    await pool.query(reseed(rows));
    return body;
  };
  const rollingBack = async (): Promise<number> => {
    const transaction = await beginTransaction(pool);
    const body = await timeBody(pool);
    await transaction.rollback();
    return body;
  };
  return takeTurns([truncating, rollingBack], ROUNDS, async (runTest) => {
    const start = performance.now();
    const body = await runTest();
    const total = performance.now() - start;
    deepStrictEqual(await contents(), seeded);
    return { total, body };
  });
}

export async function postgres(): Promise<void> {
  const lines: (string | number)[][] = [];
  for (const fsync of ["on", "off"]) {
    const server = await startPostgres({ settings: { fsync } });
    const pool = new pg.Pool({ connectionString: server.url });
    try {
      for (const table of TABLES) {
        await pool.query(`CREATE TABLE ${table} (id serial PRIMARY KEY, name text NOT NULL)`);
      }
      for (const rows of [10, 100]) {
        const timings = await measure(pool, rows);
        const compare = (part: (timing: Timing) => number): (string | number)[] => {
          const [theirs = 0, ours = 0] = timings.map((each) => median(each.map(part)));
          return [theirs, ours, `${(theirs / ours).toFixed(1)}x`];
        };
        const reset = compare(({ total, body }) => total - body);
        lines.push([`${rows} rows, fsync ${fsync}`, ...reset, ...compare(({ total }) => total)]);
      }
    } finally {
      await pool.end();
      await server.close();
    }
  }
  printTable(
    [
      "ms, 20 tables of",
      "truncate and reseed",
      "jest-tx",
      "speed-up",
      "with a test: truncate",
      "jest-tx",
      "speed-up",
    ],
    lines,
  );
}
