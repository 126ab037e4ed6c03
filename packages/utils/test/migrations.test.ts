import { tempFolder } from "@millrace/testing";
import { DatabaseSync } from "@photostructure/sqlite";
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { sqliteAdapter } from "../src/sqlite/index.js";
import { openPostgres, usePostgres } from "./support/postgres.js";

const server = await usePostgres();
const scripts = [
  "CREATE TABLE t (n int)",
  "INSERT INTO t VALUES (1) -- $millrace$",
  "INSERT INTO t VALUES (2)",
];
const component = { name: "it's", scripts, compatibleFrom: 2 };
const needsMigration = { code: "MILLRACE_NEEDS_MIGRATION", message: /"millrace migrate"/ };
const attempt = async (call: () => unknown) => call();

async function sqlite() {
  const path = tempFolder(onTestFinished).file("data.db");
  const open = (migrate = true) => {
    const adapter = sqliteAdapter(path, { migrate });
    onTestFinished(adapter.close);
    return adapter;
  };
  const { connection } = open(false);
  const rows = async (sql: string) => connection.prepare(sql).all();
  return { open, rows, run: (sql: string) => connection.database.exec(sql), prefix: "" };
}

async function postgres() {
  const url = await server.createDatabase();
  const open = (migrate = true) => openPostgres(url, { migrate, schema: "a'b\\$1" });
  const { connection } = open();
  const rows = async (sql: string) => (await connection.query(sql)).rows;
  return { open, rows, run: rows, prefix: `${connection.schema}.` };
}

describe.each([sqlite, postgres].map((setUp) => ({ name: setUp.name, setUp })))(
  "$name",
  ({ setUp }) => {
    test("a migration that only adds locks no older code out, and another does", async () => {
      const { open, rows, prefix } = await setUp();
      const { connection } = open();
      const firstReleaseReads = `SELECT version FROM ${prefix}millrace_formats WHERE component = 'test'`;
      await connection.migrate("test", scripts.slice(0, 2), { compatibleFrom: 1 });
      await connection.migrate("test", scripts.slice(0, 1));
      await connection.migrate("test", scripts.slice(0, 2));
      expect(await rows(firstReleaseReads)).toEqual([{ version: 1 }]);
      await connection.migrate("test", scripts);
      expect(await rows("SELECT n FROM t")).toEqual([{ n: 1 }, { n: 2 }]);
      expect(await rows(firstReleaseReads)).toEqual([{ version: 3 }]);
      await expect(attempt(() => connection.migrate("test", scripts.slice(0, 2)))).rejects.toThrow(
        "format version 3",
      );
    });

    test.each([
      [0, "migrate", [9]],
      [0, "script", [9]],
      [1, "migrate", [1, 2]],
      [1, "script", [1, 2]],
    ])("only a new database gets the baseline: from %i, by %s", async (from, way, expected) => {
      const { open, rows, run } = await setUp();
      const { connection } = open();
      const baseline = "CREATE TABLE t (n integer); INSERT INTO t VALUES (9)";
      await connection.migrate("test", scripts.slice(0, from));
      if (way === "script") {
        await run(connection.migrationScript?.([{ name: "test", scripts, baseline }]) ?? "");
      }
      await connection.migrate("test", scripts, { baseline });
      expect((await rows("SELECT n FROM t")).map(({ n }) => n)).toEqual(expected);
    });

    test("migrate: false changes nothing and names the command, until migrateAll has run", async () => {
      const { open } = await setUp();
      const { connection, save, load } = open(false);
      await expect(attempt(() => save("a", 1))).rejects.toMatchObject({
        code: needsMigration.code,
      });
      await expect(attempt(() => connection.migrate("it's", scripts))).rejects.toThrow(
        needsMigration.message,
      );
      expect(await connection.migrateAll?.([component])).toEqual([
        { name: "entries", from: 0, to: 1 },
        { name: "it's", from: 0, to: 3 },
      ]);
      await save("a", 1);
      await connection.migrate("it's", scripts);
      expect(await load("a")).toBe(1);
    });

    test.each([0, 1, 3])("the script brings format %i up to date", async (from) => {
      const { open, rows, run } = await setUp();
      if (from > 0)
        await open().connection.migrate("it's", scripts.slice(0, from), { compatibleFrom: 1 });
      const { connection, keys } = open(false);
      await run(connection.migrationScript?.([component]) ?? "");
      await connection.migrate("it's", scripts);
      await connection.migrate("it's", scripts.slice(0, 2));
      expect([await rows("SELECT n FROM t"), await keys()]).toEqual([[{ n: 1 }, { n: 2 }], []]);
    });
  },
);

test("a read-only SQLite database names the command", () => {
  const path = tempFolder(onTestFinished).file("data.db");
  sqliteAdapter(path).close();
  const database = new DatabaseSync(path, { readOnly: true });
  onTestFinished(() => database.close());
  expect(() => sqliteAdapter(database).connection.migrate("test", scripts)).toThrow(
    needsMigration.message,
  );
});

test("a role that may only read and write rows works once the schema is up to date", async () => {
  const url = await server.createDatabase();
  const owner = openPostgres(url).connection;
  await owner.query("CREATE ROLE app LOGIN PASSWORD 'app'");
  const app = openPostgres(Object.assign(new URL(url), { username: "app", password: "app" }).href);
  await expect(app.save("a", 1)).rejects.toThrow(/permission denied.*"millrace migrate"/);
  await owner.migrateAll?.([]);
  await owner.query(`GRANT USAGE ON SCHEMA millrace TO app;
    GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA millrace TO app`);
  await app.save("a", 1, { ttl: 600_000 });
  expect(await app.load("a")).toBe(1);
  await expect(app.connection.migrate("test", scripts)).rejects.toThrow(needsMigration.message);
});

test("set-up goes on beside a pool whose one connection is in a transaction that rolls back", async () => {
  const pool = new pg.Pool({ connectionString: await server.createDatabase(), max: 1 });
  onTestFinished(() => pool.end());
  pool.on("connect", (client) => void client.query("SET application_name = 'mine'"));
  const { connection } = openPostgres(pool);
  const client = await pool.connect();
  await client.query("BEGIN");
  const identify = "SELECT pg_backend_pid() AS pid, current_setting('application_name') AS name";
  const [, first, second] = await Promise.all([
    connection.migrate("test", scripts.slice(0, 2)),
    connection.setupQuery?.(identify),
    connection.setupQuery?.(identify),
  ]);
  expect(first?.rows).toMatchObject([{ name: "mine" }]);
  expect(second?.rows).toEqual(first?.rows);
  await connection.join?.(client, "add").query("INSERT INTO t VALUES ($1::int)", [5]);
  await client.query("ROLLBACK");
  client.release();
  expect((await pool.query("TABLE t")).rows).toEqual([{ n: 1 }]);
  const others = "SELECT FROM pg_stat_activity WHERE application_name = 'mine'";
  await expect.poll(async () => (await pool.query(others)).rowCount).toBe(1);
});
