import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { postgresAdapter } from "@millrace/utils/postgres";
import { expect, test } from "vitest";
import { pipeline, storageComponents, task } from "../src/index.js";
import { build, failWith, rejection, trigger } from "./support/helpers.js";
import { closing, usePostgres } from "./support/storages.js";

const postgres = await usePostgres();

const FORMAT_1 = readFileSync(
  new URL("../../../release/fixtures/0.1/postgres.sql", import.meta.url),
  "utf8",
);

async function database() {
  const url = await postgres.createDatabase();
  const { connection } = closing(postgresAdapter(url, { schema: "unused" }));
  const sql = async (text) => (await connection.query(text)).rows;
  const open = (options?, at = url) => closing(postgresAdapter(at, options));
  return { url, sql, open, name: new URL(url).pathname.slice(1) };
}

const steps = {
  go: trigger(),
  double: task(["go"], (_, [n]) => n * 2),
  last: task(["double"], (_, [n]) => n),
};

/** Sends every statement that the run store has. */
async function useFully(persistence) {
  const broken = { ...steps, last: task(["double"], failWith("boom")) };
  await rejection(build(broken, { name: "etl", persistence }).run(1, { id: "x" }));
  const wf = build(steps, { name: "etl", persistence, keep: 1 });
  expect([await wf.run(1, { id: "x" }), await wf.run(2, { id: "y" })]).toEqual([2, 4]);
  expect(await wf.listRuns()).toMatchObject([{ id: "y" }]);
  expect([await wf.forget("y"), wf.error.get()]).toEqual([true, undefined]);
}

const relations = async (sql, schema) =>
  sql(`SELECT relname, relkind, relnatts FROM pg_class
       WHERE relnamespace = '${schema}'::regnamespace AND relname ~ 'run(s|_entries)' ORDER BY 1`);

test("the public schema, beside an application's own tables runs and run_entries", async () => {
  const { sql, open } = await database();
  await sql(
    "CREATE TABLE runs (km int PRIMARY KEY); CREATE TABLE run_entries (); INSERT INTO runs VALUES (42)",
  );
  await useFully(open({ schema: "public" }));
  expect(await sql("SELECT * FROM runs")).toEqual([{ km: 42 }]);
});

test("tables of format 1 become those of a new database, and lock its release out", async () => {
  const { sql, open } = await database();
  await sql(FORMAT_1);
  const before = await sql("SELECT * FROM millrace.runs ORDER BY seq");
  const [upgraded, fresh] = [open(), open({ schema: "fresh" })];
  await Promise.all(
    [upgraded, open(), fresh].map((persistence) => build(steps, { persistence }).listRuns()),
  );
  expect(await sql("SELECT * FROM millrace.millrace_runs ORDER BY seq")).toMatchObject(before);
  expect(await relations(sql, "millrace")).toEqual(await relations(sql, "fresh"));
  await useFully(upgraded);
  expect((await rejection(upgraded.connection.migrate("runs", ["SELECT"]))).code).toBe(
    "MILLRACE_NEWER_FORMAT",
  );
});

test("the script of format 1 is the one that was released", async () => {
  const [{ scripts }] = storageComponents((await database()).open().connection);
  expect(createHash("sha256").update(scripts[0]).digest("hex")).toBe(
    "8fc238ced83ba93f85bff7aa815f4a7c560ae20dbdc3205327905a9a08032387",
  );
});

test("a publication of all tables", async () => {
  const { sql, open } = await database();
  await sql("CREATE PUBLICATION capture FOR ALL TABLES");
  await useFully(open());
});

test.each(["repeatable read", "serializable"])("a default isolation of %s", async (level) => {
  const { sql, open, name } = await database();
  await sql(`ALTER DATABASE "${name}" SET default_transaction_isolation = '${level}'`);
  const workers = [1, 2, 3].map(() => build(steps, { name: "etl", persistence: open() }));
  const ids = Array.from({ length: 40 }, (_, n) => n);
  // All three want each run, so all but one may find it taken over. Nothing else may go wrong.
  const outcomes = await Promise.allSettled(
    workers.flatMap((wf) => ids.map((id) => wf.run(id, { id }))),
  );
  const codes = outcomes.flatMap(({ reason }) => (reason ? [reason.code] : []));
  expect(codes.filter((code) => code !== "MILLRACE_RUN_TAKEN_OVER")).toEqual([]);
  expect(await workers[0].listRuns({ status: "completed" })).toHaveLength(ids.length);
});

test("a schema that was renamed, beside a new one with its old name", async () => {
  const { sql, open } = await database();
  const start = (schema) => build(steps, { name: "etl", persistence: open({ schema }) });
  await start("blue").run(1, { id: "x" });
  await sql("ALTER SCHEMA blue RENAME TO green");
  const [blue, green] = [start("blue"), start("green")];
  expect([await blue.run(5, { id: "x" }), await green.run(1, { id: "x" })]).toEqual([10, 2]);
  await green.run(2);
  expect([(await blue.listRuns()).length, (await green.listRuns()).length]).toEqual([1, 2]);
});

test("a schema with quotes and dollars in its name", async () => {
  await useFully((await database()).open({ schema: `a'b"$runs$\\%I` }));
});

test.each([
  ["a new database", ""],
  ["format 1", FORMAT_1],
])(
  "a role that may only read and write rows, once the script has run on %s",
  async (_, existing) => {
    const { url, sql, open, name } = await database();
    const role = `rows_${name}`;
    await sql(`${existing};CREATE ROLE "${role}" LOGIN PASSWORD 'rows'`);
    const { connection } = open({ migrate: false });
    const early = pipeline(steps, { persistence: open({ migrate: false }) });
    expect((await rejection(early.run(1))).code).toBe("MILLRACE_NEEDS_MIGRATION");
    await sql(connection.migrationScript(storageComponents(connection)));
    await sql(`GRANT USAGE ON SCHEMA millrace TO "${role}";
             GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA millrace TO "${role}"`);
    await useFully(
      open({}, Object.assign(new URL(url), { username: role, password: "rows" }).href),
    );
    expect(await early.run(1)).toBe(2);
  },
);

test("a result that the database's encoding cannot hold fails no other run", async () => {
  const { url, sql, open } = await database();
  await sql("CREATE DATABASE western ENCODING 'WIN1252' LOCALE 'C' TEMPLATE template0");
  const persistence = open({}, Object.assign(new URL(url), { pathname: "/western" }).href);
  const wf = build(
    { go: trigger(), a: task(["go"], (_, [n]) => (n === 2 ? "✓" : n)) },
    { persistence },
  );
  const outcomes = await Promise.allSettled([1, 2, 3].map((n) => wf.run(n)));
  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([
    1,
    expect.stringContaining("WIN1252"),
    3,
  ]);
});
