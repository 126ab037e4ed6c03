import { tempFolder } from "@millrace/testing";
import { hasBetterSqlite } from "@millrace/testing/buildBetterSqlite";
import { DatabaseSync } from "@photostructure/sqlite";
import BetterSqlite from "better-sqlite3";
import pg from "pg";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { sqliteAdapter } from "../src/sqlite/index.js";
import { openPostgres, openProxy, usePostgres } from "./support/postgres.js";
import { startNode } from "./support/runNode.js";

const server = await usePostgres();
const newPath = () => tempFolder(onTestFinished).file("data.db");
const timing = { everyMs: 20, maxBlockMs: 600_000 };
const block = (ms: number) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

function onSqlite(target: Parameters<typeof sqliteAdapter>[0]) {
  const adapter = sqliteAdapter(target);
  onTestFinished(adapter.close);
  const { connection } = adapter;
  connection.database.exec("CREATE TABLE runs (value)");
  const values = () =>
    connection
      .prepare<{ value: unknown }>("SELECT value FROM runs")
      .all()
      .map((row) => row.value);
  return { adapter, connection, values, sql: "INSERT INTO runs VALUES (?)" };
}

async function onPostgres(url: string, target: string | pg.Pool = url) {
  const direct = openPostgres(url).connection;
  await direct.query("CREATE TABLE runs (value text)");
  const adapter = openPostgres(target);
  const values = async () =>
    (await direct.query<{ value: string }>("TABLE runs")).rows.map((row) => row.value);
  return { adapter, connection: adapter.connection, values, sql: "INSERT INTO runs VALUES ($1)" };
}

describe.each([
  ["SQLite", async () => onSqlite(newPath())],
  ["PostgreSQL", async () => onPostgres(await server.createDatabase())],
])("on %s", (_, setUp) => {
  test("it repeats with the latest parameters, and reports a series of failures once", async () => {
    const { connection, values, sql } = await setUp();
    const onError = vi.fn();
    const failing = connection.repeat?.({ ...timing, sql: "nonsense", params: [], onError });
    const working = connection.repeat?.({ ...timing, sql, onError });
    await expect.poll(() => failing?.isWorking).toBe(false);
    expect(await values()).toEqual([]);
    for (const value of ["a", "b", "c"]) {
      working?.update([value]);
      await expect.poll(values).toContain(value);
    }
    expect(onError).toHaveBeenCalledOnce();
    expect(onError.mock.calls[0][0].message).toMatch(/helper thread.*syntax error/);
    expect(working?.isWorking).toBe(true);
  });

  test("it gives up on a main thread that stays blocked, and resumes", async () => {
    const { connection, values, sql } = await setUp();
    const onError = vi.fn();
    const repetition = connection.repeat?.({
      ...timing,
      maxBlockMs: 60,
      sql,
      params: ["a"],
      onError,
    });
    await expect.poll(values).toContain("a");
    await expect
      .poll(() => {
        block(300);
        return onError.mock.calls[0]?.[0].code;
      })
      .toBe("MILLRACE_BLOCKED");
    repetition?.update(["b"]);
    await expect.poll(values).toContain("b");
    await expect.poll(() => repetition?.isWorking).toBe(true);
  });

  test("it ends with the adapter", async () => {
    const { adapter, connection, values, sql } = await setUp();
    const options = { ...timing, sql, params: ["a"], onError: vi.fn() };
    const repetition = connection.repeat?.(options);
    await expect.poll(values).toContain("a");
    await adapter.close();
    expect(repetition?.isWorking).toBe(false);
    expect(() => connection.repeat?.(options)).toThrow("closed");
  });
});

describe("SQLite", () => {
  test.each([
    ["a path", (path: string) => path],
    ["@photostructure/sqlite", (path: string) => new DatabaseSync(path)],
    ...(hasBetterSqlite()
      ? [["better-sqlite3", (path: string) => new BetterSqlite(path)] as const]
      : []),
  ])(
    "on %s, it starts and runs with the present time while the main thread is blocked",
    (_, open) => {
      const { connection, values, sql } = onSqlite(open(newPath()));
      const start = Date.now();
      connection.repeat?.({ ...timing, sql, params: [{ nowPlus: 1000 }], onError: vi.fn() });
      while (values().length < 3 && Date.now() < start + 30_000) block(20);
      const [first, , third] = values() as number[];
      expect(first).toBeGreaterThan(start + 1000);
      expect(third).toBeGreaterThan(first);
    },
  );

  test("it is not to be had in memory, or under a faked clock", () => {
    const options = { ...timing, sql: "SELECT 1", onError: vi.fn() };
    expect(onSqlite(":memory:").connection.repeat?.(options)).toBeUndefined();
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    expect(onSqlite(newPath()).connection.repeat?.(options)).toBeUndefined();
  });
});

describe("PostgreSQL", () => {
  test("it does not wait for the pool, and runs at READ COMMITTED", async () => {
    const url = await server.createDatabase();
    const { hostname: host, password, pathname } = new URL(url);
    const options = "-c default_transaction_isolation=serializable";
    const database = pathname.slice(1);
    const pool = new pg.Pool({
      host,
      port: server.port,
      user: "postgres",
      password,
      database,
      options,
      max: 1,
    });
    const held = await pool.connect();
    onTestFinished(() => {
      held.release();
      return pool.end();
    });
    const { connection, values } = await onPostgres(url, pool);
    const sql = "INSERT INTO runs VALUES (current_setting($1))";
    connection.repeat?.({ ...timing, sql, params: ["transaction_isolation"], onError: vi.fn() });
    await expect.poll(values).toContain("read committed");
  });

  test.each(["cut", "freeze"] as const)("it connects again after a %s", async (fault) => {
    const url = await server.createDatabase();
    const proxy = await openProxy(server.port);
    const { connection, values, sql } = await onPostgres(url, proxy.reroute(url));
    const repetition = connection.repeat?.({ ...timing, sql, params: ["a"], onError: vi.fn() });
    await expect.poll(values).toContain("a");
    proxy[fault]();
    repetition?.update(["b"]);
    await expect.poll(values).toContain("b");
    if (fault === "freeze") return;
    repetition?.stop();
    await expect.poll(() => proxy.connections).toBe(0);
  });

  test("it is not to be had for a pool that connects through code of its own", () => {
    const pool = new pg.Pool({ host: "127.0.0.1", port: server.port, password: () => "token" });
    const options = { ...timing, sql: "SELECT 1", onError: vi.fn() };
    expect(openPostgres(pool).connection.repeat?.(options)).toBeUndefined();
  });
});

test("the thread keeps no process alive, and lets it exit cleanly in mid-statement", async () => {
  const { exited } = startNode(`
    import { postgresAdapter } from "@millrace/utils/postgres";
    import { sqliteAdapter } from "@millrace/utils/sqlite";
    const options = { params: [], everyMs: 1, maxBlockMs: 600000, onError: console.error };
    postgresAdapter("${server.url}").connection.repeat({ ...options, sql: "SELECT 1" });
    const { connection } = sqliteAdapter(${JSON.stringify(newPath())});
    connection.database.exec("CREATE TABLE runs (value)");
    connection.repeat({ ...options, sql: "INSERT INTO runs VALUES (1)" });
    while (!connection.prepare("SELECT 1 FROM runs").get());
    connection.database.exec("BEGIN IMMEDIATE");`);
  expect(await exited).toEqual({ code: 0, errors: "" });
});
