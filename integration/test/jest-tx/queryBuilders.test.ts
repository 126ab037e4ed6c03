// What only Kysely and Drizzle do: SQLite, savepoints by name, streams and read-only transactions.
import { beginTransaction, rollbackEach } from "@millrace/jest-tx";
import Database from "better-sqlite3";
import { sql } from "drizzle-orm";
import { drizzle as drizzleOnSqlite } from "drizzle-orm/better-sqlite3";
import { drizzle as drizzleOnPg } from "drizzle-orm/node-postgres";
import { pgTable, text } from "drizzle-orm/pg-core";
import { sqliteTable, text as sqliteText } from "drizzle-orm/sqlite-core";
import { Kysely, PostgresDialect, SqliteDialect } from "kysely";
import pg from "pg";
import Cursor from "pg-cursor";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createDatabase, query } from "../support/database.js";

const boom = new Error("boom");
const TABLE = "CREATE TABLE users (name text UNIQUE)";
const sqlite = new Database(":memory:").exec(TABLE);
const url = await createDatabase();
await query(url, TABLE);
const pool = new pg.Pool({ connectionString: url });
const client = new pg.Client(url);

beforeAll(() => client.connect().then(() => {}));
afterAll(async () => {
  expect(await query(url, "SELECT * FROM users")).toEqual([]);
  expect(sqlite.prepare("SELECT * FROM users").all()).toEqual([]);
  await Promise.all([pool.end(), client.end(), sqlite.close()]);
});
rollbackEach(sqlite, pool, client);

describe.each([
  ["SQLite", new SqliteDialect({ database: sqlite })],
  ["PostgreSQL", new PostgresDialect({ pool, cursor: Cursor })],
])("Kysely on %s", (name, dialect) => {
  const db = new Kysely({ dialect });
  const add = (on, user) => on.insertInto("users").values({ name: user }).execute();
  const all = db.selectFrom("users").select("name").orderBy("name");
  const names = async () => Array.from(await all.execute(), (row) => row.name);

  test.each([1, 2])("test %i commits, rolls back and recovers", async () => {
    const base = db.transaction();
    const transaction = name === "SQLite" ? base : base.setIsolationLevel("serializable");
    const outcomes = await Promise.allSettled([
      transaction.execute((trx) => add(trx, "dropped").then(() => Promise.reject(boom))),
      transaction.execute((trx) => add(trx, "a")),
    ]);
    expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
    await expect(add(db, "a")).rejects.toThrow(/unique/i);
    expect(await names()).toEqual(["a"]);
  });

  test("savepoints and streams work", async () => {
    const trx = await db.startTransaction().execute();
    await add(trx, "a");
    const marked = await trx.savepoint("mark").execute();
    await add(marked, "dropped");
    await marked.rollbackToSavepoint("mark").execute();
    await trx.commit().execute();
    const streamed = [];
    for await (const row of all.stream(1)) streamed.push(row.name);
    expect(streamed).toEqual(["a"]);
  });

  test("Kysely itself is refused", () => {
    expect(() => beginTransaction(db)).toThrow("for an ORM, the one you gave it");
  });
});

describe("Drizzle on SQLite", () => {
  const users = sqliteTable("users", { name: sqliteText("name") });
  const db = drizzleOnSqlite(sqlite);

  test.each([1, 2])("test %i commits, rolls back and nests", () => {
    const addAndFail = (trx) => trx.insert(users).values({ name: "b" }).run() && trx.rollback();
    db.transaction((trx) => {
      trx.insert(users).values({ name: "a" }).run();
      expect(() => trx.transaction(addAndFail)).toThrow("Rollback");
    });
    expect(() => db.transaction(addAndFail, { behavior: "immediate" })).toThrow("Rollback");
    expect(db.select().from(users).all()).toEqual([{ name: "a" }]);
  });

  test("Drizzle itself is refused", () => {
    expect(() => beginTransaction(db)).toThrow(/database handle|for an ORM/);
  });
});

describe.each([
  ["Pool", pool],
  ["Client", client],
])("Drizzle on a pg %s", (_name, handle) => {
  const users = pgTable("users", { name: text("name") });
  const db = drizzleOnPg(handle);

  test.each([1, 2])("test %i commits, rolls back and nests", async () => {
    const add = (name) => (trx) => trx.insert(users).values({ name });
    await db.transaction(async (trx) => {
      await trx.setTransaction({ isolationLevel: "repeatable read" });
      await add("a")(trx);
      await expect(trx.transaction(add("a"))).rejects.toThrow();
      await trx.transaction(add("b"));
    });
    await expect(db.transaction(add("c"), { accessMode: "read only" })).rejects.toThrow();
    await add("d")(db);
    const rows = await db.select().from(users).orderBy(sql`name`);
    expect(rows.map((row) => row.name)).toEqual(["a", "b", "d"]);
  });

  test("Drizzle itself is refused", () => {
    expect(() => beginTransaction(db)).toThrow("for an ORM, the one you gave it");
  });
});
