import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { beginTransaction, transactional } from "@millrace/jest-tx";
import postgres4 from "postgres";
import postgres3 from "postgres3";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createDatabase, query } from "../support/database.js";

const folder = mkdtempSync(join(tmpdir(), "jest-tx-"));
const script = join(folder, "script.sql");
writeFileSync(script, "INSERT INTO t (user_name) VALUES ('from a file')");
afterAll(() => rmSync(folder, { recursive: true }));

const add = (sql, name) => sql`INSERT INTO t (user_name) VALUES (${name}) RETURNING user_name`;
const codeOf = (error) => error.code ?? error.message;
const facts = (result) => [[...result], result.count, result.command];

// Each runs with and without jest-tx, and must see the same and leave the same rows.
const USES = {
  "results, fragments and forms of rows": async (sql) => [
    facts(await add(sql, "a")),
    facts(await sql`SELECT ${sql("user_name")} FROM t ${sql`WHERE id > ${0}`}`.values()),
    facts(await sql.unsafe("SELECT $1::int AS n", [1]).raw()),
    facts(await sql`SELECT ${sql.json({ a: [1] })} AS json`),
    (await sql`SELECT id FROM t`.describe()).columns.map((column) => column.name),
    (await sql`SELECT 1 AS a; SELECT 2 AS b`.simple()).map(facts),
    await sql`SELECT nothing`.catch((error) => error instanceof sql.PostgresError && error.code),
  ],
  async "cursors and forEach"(sql) {
    const seen = [];
    const numbers = () => sql`SELECT generate_series(1, 5) AS n`;
    for await (const rows of numbers().cursor(2)) seen.push([...rows], [...(await add(sql, "a"))]);
    for await (const [row] of numbers().cursor()) if (seen.push(row)) break;
    await numbers().cursor(3, (rows) => seen.push([...rows]) && sql.CLOSE);
    await numbers().forEach((row) => void seen.push(row));
    return seen;
  },
  async COPY(sql) {
    await pipeline(Readable.from("a\nb\n"), await sql`COPY t (user_name) FROM STDIN`.writable());
    return text(await sql`COPY t (user_name) TO STDOUT`.readable());
  },
  files: async (sql) => [
    facts(await sql.file(script)),
    await sql.begin((tx) => tx.file(script).then(() => tx`SELECT 1 / 0`)).catch(codeOf),
    await sql.file(join(folder, "missing.sql")).catch(codeOf),
  ],
  async "a reserved connection's own BEGIN and COMMIT"(sql) {
    const reserved = await sql.reserve();
    const begun = await reserved`BEGIN`;
    await add(reserved, "kept");
    await reserved`${reserved.unsafe("COMMIT")}`;
    await reserved.unsafe("BEGIN; DELETE FROM t; ROLLBACK");
    reserved.release();
    return begun.command;
  },
  "BEGIN on the pool": (sql) => sql`BEGIN`.catch(codeOf),
  transactions: async (sql) => [
    (await sql.begin((tx) => [add(tx, "a"), add(tx, "b")])).map(facts),
    await sql.begin("read only", (tx) => add(tx, "c")).catch(codeOf),
    await sql
      .begin((tx) => add(tx, "d").then(() => tx`SELECT 1 / 0`.catch(() => {})))
      .catch(codeOf),
    await sql.begin((tx) => tx.savepoint("named", (inner) => add(inner, "e")).then(facts)),
    await sql.begin((tx) => tx`SELECT set_config('app.user', ${"ada"}, true)`.then(facts)),
    facts(await sql`SELECT coalesce(current_setting('app.user', true), '') AS setting`),
  ],
  async "a write beside a transaction that fails"(sql) {
    const fail = (tx) => add(sql, "kept").then(() => tx`SELECT 1 / 0`);
    return sql.begin(fail).catch(codeOf);
  },
};

const USES_OF_4 = {
  batches: async (sql) => [
    (await sql.batch([add(sql, "a"), add(sql, "b")])).map(facts),
    await sql.batch([add(sql, "c"), sql`SELECT 1 / 0`]).catch(codeOf),
  ],
  "rollback() and a nested begin": (sql) =>
    sql.begin(async (tx) => {
      await tx.begin((inner) => add(inner, "dropped").then(inner.rollback));
      return facts(await add(tx, "kept"));
    }),
};

describe.each([
  [3, postgres3, USES],
  [4, postgres4, { ...USES, ...USES_OF_4 }],
])("postgres.js %i", (_version, postgres, uses) => {
  let url;
  const connect = (options = {}) => {
    const sql = postgres(url, options);
    onTestFinished(() => sql.end());
    return sql;
  };
  const committed = () => query(url, "DELETE FROM t RETURNING user_name");
  beforeAll(async () => {
    url = await createDatabase();
    await query(url, "CREATE TABLE t (id serial, user_name text)");
  });

  test.each(Object.entries(uses))("%s: as without jest-tx, and no row stays", async (_, use) => {
    const sql = connect({ transform: postgres.pascal });
    const observe = async () => [await use(sql), facts(await sql`SELECT user_name FROM t`)];
    const level = await beginTransaction(sql);
    const inside = await observe().finally(level.rollback);
    expect(await committed()).toEqual([]);
    const outside = await observe();
    await committed();
    expect(inside).toEqual(outside);
  });

  test("two pools are rolled back apart, in any order", async () => {
    const [first, second] = [connect(), connect()];
    const levels = [await beginTransaction(first), await beginTransaction(second)];
    await levels[0].rollback();
    await Promise.all([add(first, "kept"), add(second, "dropped")]);
    await levels[1].rollback();
    expect(await committed()).toEqual([{ user_name: "kept" }]);
  });

  test("the pool may be ended inside the transaction", async () => {
    const sql = postgres(url);
    await transactional(() => add(sql, "kept").then(() => sql.end()), sql);
    expect(await committed()).toEqual([{ user_name: "kept" }]);
  });
});
