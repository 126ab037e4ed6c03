import { copyFileSync, existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { tempFolder } from "@millrace/testing";
import { DatabaseSync } from "@photostructure/sqlite";
import { expect, onTestFinished, test } from "vitest";
import { millrace, onPostgres } from "../../support/millrace.js";

const inRepository = (path) => fileURLToPath(new URL(`../../../../../${path}`, import.meta.url));

/** A folder with a database that the first release wrote, as `old.db`. */
function application() {
  const { path: cwd, file } = tempFolder(onTestFinished);
  copyFileSync(inRepository("release/fixtures/0.1/sqlite.db"), file("old.db"));
  return { file, run: (...args) => millrace(args, { cwd }) };
}

const changed = ({ out }) => JSON.parse(out).filter(({ from, to }) => from !== to);

test("migrates a released database, which --no-migrate and --sql leave alone", async () => {
  const { run } = application();
  expect((await run("migrate", "old.db", "--sql")).out).toMatch(/^BEGIN.*COMMIT;\n$/s);
  expect(await run("stats", "old.db", "--no-migrate")).toMatchObject({
    code: 1,
    err: expect.stringContaining("millrace migrate"),
  });
  expect((await run("migrate", "old.db")).out).toMatch(/^entries: .*migrated from format 1 to 2/s);
  expect((await run("stats", "old.db", "--no-migrate")).code).toBe(0);
  expect(changed(await run("migrate", "old.db", "--json"))).toEqual([]);
  expect((await run("migrate", "old.db", "--sql")).out).toBe("-- The tables are up to date.\n");
});

test("SQLite's script does what the command does, for an old file and for a new one", async () => {
  const { file, run } = application();
  expect((await run("migrate", "new.db")).err).toMatch(/there is no file/);
  for (const name of ["old.db", "new.db"]) {
    const { out } = await run("migrate", name, "--sql", "--create");
    expect(existsSync(file("new.db"))).toBe(false);
    const database = new DatabaseSync(file(name));
    database.exec(out);
    database.close();
    expect(changed(await run("migrate", name, "--json"))).toEqual([]);
  }
});

test("so does PostgreSQL's, and the command makes a schema that is missing", async () => {
  const scripted = onPostgres();
  const { sql } = await scripted.json("migrate", "--sql");
  await scripted.options.persistence.connection.query(sql);
  expect(changed(await scripted.run("migrate", "--json"))).toEqual([]);

  const { run } = onPostgres();
  expect(changed(await run("migrate", "--json")).length).toBeGreaterThanOrEqual(3);
  expect((await run("add", "jobs", "1", "--create", "--no-migrate")).code).toBe(0);
});
