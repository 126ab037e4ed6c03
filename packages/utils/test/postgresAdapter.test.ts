import { inspect } from "node:util";
import pg from "pg";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { postgresAdapter } from "../src/postgres/index.js";
import { adapterSuite } from "./support/adapterSuite.js";
import { openPostgres as open, usePostgres } from "./support/postgres.js";
import { runTogether, startNode } from "./support/runNode.js";

const server = await usePostgres();

async function newPool(options?: pg.PoolConfig) {
  const pool = new pg.Pool({ connectionString: await server.createDatabase(), ...options });
  onTestFinished(() => pool.end());
  return pool;
}

describe("in a schema with an awkward name", () => {
  let schemas = 0;
  adapterSuite(() => open(server.url, { schema: `My "odd"; $1 schema's ${++schemas}` }));
});

test("saves made together share one statement, and each id keeps its order", async () => {
  const adapter = open(await server.createDatabase());
  await adapter.load("warm");
  const query = vi.spyOn(adapter.connection, "query");
  await Promise.all(Array.from({ length: 500 }, (_, n) => adapter.save(`id ${n % 100}`, n)));
  expect(query).toHaveBeenCalledOnce();
  expect(await adapter.load("id 7")).toBe(407);

  query.mockClear();
  const run = async (_: unknown, id: number) => {
    for (let step = 0; step < 10; step++) await adapter.save(`run ${id}`, step);
  };
  await Promise.all(Array.from({ length: 32 }, run));
  expect(query).toHaveBeenCalledTimes(10);
});

test("more saves than one statement takes land in order, and close waits for them", async () => {
  const url = await server.createDatabase();
  const adapter = open(url);
  const saves = Array.from({ length: 5000 }, (_, n) => adapter.save(`id ${n % 1500}`, n));
  await adapter.close();
  expect(await open(url).load("id 0")).toBe(4500);
  await Promise.all(saves);
});

test("adapters that save and clear the same ids in opposite orders never deadlock", async () => {
  const url = await server.createDatabase();
  const ids = Array.from({ length: 200 }, (_, n) => `id ${n}`);
  async function churn(order: string[], cleared: number) {
    const adapter = open(url);
    const query = vi.spyOn(adapter.connection, "query");
    for (let round = 0; round < 30; round++) {
      await Promise.all(
        order.map((id, n) => (n % 3 === cleared ? adapter.clear(id) : adapter.save(id, round))),
      );
    }
    await Promise.all(order.map((id) => adapter.save(id, "last")));
    expect(query.mock.settledResults.filter(({ type }) => type === "rejected")).toEqual([]);
  }
  await Promise.all([churn(ids, 0), churn(ids.toReversed(), 0), churn(ids, 1)]);
  expect(await open(url).keys()).toHaveLength(200);
});

test("expired rows do not pile up", async () => {
  const { connection, save, keys } = open(await server.createDatabase());
  const fill = (name: string, ttl: number) =>
    Promise.all(Array.from({ length: 300 }, (_, n) => save(`${name} ${n}`, n, { ttl })));
  await fill("old", 1);
  await expect.poll(() => keys()).toEqual([]);
  await fill("new", 600_000);
  expect((await connection.query("TABLE millrace.millrace_entries")).rowCount).toBe(300);
});

test("a pool of one is enough even while listening, and stays the application's", async () => {
  const pool = await newPool({ max: 1 });
  const adapter = open(pool);
  await new Promise<void>((onListening, onError) => {
    adapter.connection.listen("news", { onListening, onError, onMessage() {} });
  });
  await adapter.save("a", 1);
  await adapter.close();
  expect(pool.listenerCount("error")).toBe(0);
  expect(await open(pool).load("a")).toBe(1);
});

test("nothing is kept in a session, which a transaction pooler would not preserve", async () => {
  const pool = await newPool({ max: 1 });
  const adapter = open(pool, { queryTimeout: 54_321 });
  await adapter.save("a", 1, { ttl: 600_000 });
  await adapter.connection.transaction((transaction) => transaction.query("SELECT $1::int", [1]));
  expect(await adapter.load("a")).toBe(1);
  const { rows } = await pool.query(`
    SELECT name FROM pg_prepared_statements
    UNION ALL SELECT name FROM pg_settings WHERE source = 'session'
    UNION ALL SELECT mode FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()
    UNION ALL SELECT pg_listening_channels()`);
  expect(rows).toEqual([]);
});

test("a transaction commits, rolls back, and never passes a rollback off as a commit", async () => {
  const { connection } = open(await server.createDatabase());
  await connection.query("CREATE TABLE t (n int)");
  const ended = await connection.transaction(async (transaction) => {
    await transaction.query("INSERT INTO t VALUES (1)");
    return transaction;
  });
  await expect(ended.query("INSERT INTO t VALUES (2)")).rejects.toThrow("already ended");
  const throwing = connection.transaction(async (transaction) => {
    await transaction.query("INSERT INTO t VALUES (3)");
    throw new Error("no");
  });
  await expect(throwing).rejects.toThrow("no");
  const ignoring = connection.transaction(async (transaction) => {
    await transaction.query("INSERT INTO t VALUES (4)");
    await expect(transaction.query("nonsense")).rejects.toThrow("syntax");
  });
  await expect(ignoring).rejects.toThrow("rolled back");
  expect((await connection.query("TABLE t")).rows).toEqual([{ n: 1 }]);
});

describe("migrations", () => {
  const scripts = ["CREATE TABLE t (n int)", "INSERT INTO t VALUES (1)"];

  test("run once, in order, and all or nothing", async () => {
    const { connection } = open(await server.createDatabase());
    await connection.migrate("test", scripts.slice(0, 1));
    await expect(connection.migrate("test", [...scripts, "nonsense"])).rejects.toThrow("syntax");
    await connection.migrate("test", scripts);
    await connection.migrate("test", scripts);
    expect((await connection.query("TABLE t")).rows).toEqual([{ n: 1 }]);
  });

  test("are safe when processes start together, which then exit without close", async () => {
    const url = await server.createDatabase();
    const results = await runTogether(
      5,
      (index) => `
        import { postgresAdapter } from "@millrace/utils/postgres";
        await together;
        for (let n = 0; n < 5; n++) {
          await postgresAdapter("${url}", { schema: "s" + n }).save("${index}", n);
        }`,
    );
    expect(results).toEqual(Array(5).fill({ code: 0, errors: "" }));
    expect(await open(url, { schema: "s4" }).keys()).toHaveLength(5);
  });

  test("refuse a newer format untouched", async () => {
    const url = await server.createDatabase();
    const first = open(url);
    await first.save("a", 1);
    await first.connection.query("UPDATE millrace.millrace_formats SET version = 9");
    await expect(open(url).save("a", 2)).rejects.toThrow(/format version 9.*upgrade/);
    expect(await first.load("a")).toBe(1);
  });

  test("need no right beyond a schema that is already there", async () => {
    const url = await server.createDatabase();
    await open(url).connection.query(
      "CREATE ROLE app LOGIN PASSWORD 'app'; CREATE SCHEMA millrace AUTHORIZATION app",
    );
    const adapter = open(Object.assign(new URL(url), { username: "app", password: "app" }).href);
    await adapter.save("a", 1);
    expect(await adapter.load("a")).toBe(1);
  });
});

test("bad arguments are refused by name", () => {
  expect(() => postgresAdapter(new pg.Client(server.url) as never)).toThrow("not a Client");
  for (const schema of ["", "é".repeat(32), "a\0", "pg_mine"]) {
    expect(() => postgresAdapter(server.url, { schema })).toThrow(
      "schema must be a name of 1 to 63",
    );
  }
});

test("no error, and no logged adapter, shows a password", async () => {
  const at = `127.0.0.1:${server.port}`;
  const attempts = [
    () => open(`postgres://postgres:hunter2@${at}/postgres`).load("a"),
    () => open(`mysql://postgres:hunter2@${at}/postgres`),
    () => open("postgres://postgres:hunter2@127.0.0.1:port/postgres"),
    () => open(`postgres://postgres:12/hunter2@${at}/postgres`),
    () => open(`postgres://postgres:12#hunter2@${at}/postgres`),
    () => open(server.url, { password: "hunter2" } as never),
  ];
  const show = (value: unknown) => inspect(value, { depth: 20, showHidden: true });
  for (const attempt of attempts) {
    const error = await (async () => attempt())().catch((thrown) => thrown);
    expect(error.message).toMatch(/^postgresAdapter: /);
    expect(show(error)).not.toContain("hunter2");
  }
  expect(show(open(server.url))).not.toContain(new URL(server.url).password);
});

test.each(["while connecting", "while listening"])(
  "close %s lets the process exit",
  async (when) => {
    const { exited } = startNode(
      `const adapter = require("@millrace/utils/postgres").postgresAdapter("${server.url}", { queryTimeout: 600_000 });
     adapter.connection.listen("news", { onMessage() {}, onError: console.error, onListening: adapter.close });
     if (${when === "while connecting"}) adapter.close();`,
      { type: "commonjs" },
    );
    expect(await exited).toEqual({ code: 0, errors: "" });
  },
);
