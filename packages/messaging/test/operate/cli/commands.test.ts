import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tempFolder } from "@millrace/testing";
import { DatabaseSync } from "@photostructure/sqlite";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import manifest from "../../../package.json";
import { clientOf, mixedQueue } from "../../support/dashboards.js";
import { millrace, onPostgres, onSqlite, start } from "../../support/millrace.js";
import { openQueue, range } from "../../support/queues.js";
import { sqliteFile } from "../../support/storages.js";

describe.each([
  ["SQLite", onSqlite],
  ["PostgreSQL", onPostgres],
])("on %s", (_name, open) => {
  test("stats, jobs and show", async () => {
    const { options, run, json } = open();
    await mixedQueue(options);
    expect(await run("stats")).toEqual({
      code: 0,
      err: "",
      out:
        "QUEUE  WAITING  SCHEDULED  ACTIVE  COMPLETED  FAILED  PAUSED\n" +
        "jobs         1          1       0          1       2  yes\n",
    });
    expect(await run("jobs", "jobs", "--status", "failed", "--limit", "1")).toEqual({
      code: 0,
      err: "millrace: there are more: use --after 2\n",
      out:
        "SEQ  STATUS  ATTEMPTS  DATA                 ERROR\n" +
        '  2  failed         1  {"fails":"bounced"}  bounced\n',
    });
    expect((await run("show", "jobs", "1")).out).toMatch(/^seq: +1\n.*result:\n.*"sent": "ada"/s);
    expect(await json("show", "jobs", "2")).toMatchObject({
      status: "failed",
      result: null,
      error: { name: "UnrecoverableError", message: "bounced", cause: { message: "the root" } },
    });
  });

  test("add, retry, remove, resume and pause reach a running worker", async () => {
    const { options, address, run, json } = open();
    const queue = await mixedQueue(options);
    const input = '{"to":"a"}\n{"to":"b"}\n';
    const added = await millrace(["add", ...address, "jobs", "--priority", "-1"], { input });
    expect(added.out).toBe('Added 2 jobs to "jobs", from 6 to 7.\n');
    expect(await run("retry", "jobs", "1", "2", "99")).toEqual({
      code: 1,
      out: 'Retried 1 job of "jobs".\n',
      err: 'millrace: job 1 is completed, not failed\nmillrace: there is no job 99 in "jobs"\n',
    });
    expect(await json("retry", "jobs", "--all")).toEqual({ queue: "jobs", retried: 1 });
    expect(await json("remove", "jobs", "2", "3", "5")).toEqual({ queue: "jobs", removed: 3 });
    await run("resume", "jobs");
    expect(await queue.result(7)).toEqual({ sent: "b" });
    await queue.idle();
    await run("pause", "jobs");
    expect(await json("stats", "jobs")).toEqual([
      { queue: "jobs", waiting: 0, scheduled: 0, active: 0, completed: 4, failed: 0, paused: true },
    ]);
  });

  test("a mistyped queue is not created, and a bad record adds nothing", async () => {
    const { options, address, run, json } = open();
    await mixedQueue(options);
    expect(await run("add", "jbos", "1")).toMatchObject({
      code: 1,
      err: expect.stringMatching(/no queue "jbos" in .*: it has jobs/),
    });
    const input = `1\n\n"${"x".repeat(100)}"\n`;
    const large = await millrace(["add", ...address, "jobs", "--max-payload-bytes=50"], { input });
    expect(large.err).toMatch(/standard input: line 3 \(record 2\).*over the limit of 50/);
    expect(await json("stats")).toMatchObject([{ queue: "jobs", waiting: 1 }]);
  });

  test("dashboard serves new queues too, and ends cleanly on a signal", async () => {
    const { options, address } = open();
    const env = { MILLRACE_TOKEN: "secret" };
    const child = start(["dashboard", ...address, "--port", "0", "--json"], { env });
    const { get } = clientOf(JSON.parse(await once(child.stdout, "data")).url);
    expect((await get("metrics")).status).toBe(401);
    await get("api/events?token=secret");
    await mixedQueue(options);
    const metrics = async () => (await get("metrics?token=secret")).text();
    await expect.poll(metrics, { interval: 200 }).toContain('{queue="jobs",status="failed"} 2');
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([0, null]);
  });
});

test("help and version", async () => {
  expect(await millrace(["--version"])).toEqual({ code: 0, out: `${manifest.version}\n`, err: "" });
  expect((await millrace(["-h"])).out).toMatch(/^Usage: millrace <command>.*\n {2}dashboard /s);
  expect((await millrace(["add", "--help"])).out).toMatch(/^Usage: millrace add.*--encoding/s);
});

test("a mistyped path creates nothing, and another program's file is left as it is", async () => {
  const { path: cwd, file } = tempFolder(onTestFinished);
  for (const mode of ["delete", "wal"]) {
    const foreign = new DatabaseSync(file(`${mode}.db`));
    foreign.exec(`PRAGMA journal_mode = ${mode}; CREATE TABLE notes (text)`);
    foreign.close();
  }
  writeFileSync(file("empty.db"), "");
  writeFileSync(file("jobs.json"), "[]");
  const contents = () => readdirSync(cwd).map((name) => [name, readFileSync(file(name))]);
  const before = contents();
  for (const [args, message] of [
    [["stats", "new/jobs.db"], 'there is no file "new/jobs.db"'],
    [["add", "file:jobs.db", "q", "1"], "there is no file"],
    [["dashboard", ":memory:", "--port=0"], "there is no file"],
    [["add", "new.db", "q", "{", "--create"], "neither a file nor JSON"],
    [["stats", "."], "is not a file"],
    [["stats", "empty.db"], "is not a SQLite database"],
    [["add", "jobs.json", "q", "1", "--create"], "is not a SQLite database"],
    [["pause", "delete.db", "q"], "holds no queues"],
    [["stats", "wal.db"], "holds no queues"],
    [["add", "new.db", "q", "jbos.json", "--create"], 'there is no file "jbos.json"'],
  ]) {
    const err = expect.stringContaining(message);
    expect(await millrace(args, { cwd })).toEqual({ code: 1, out: "", err });
  }
  expect(contents()).toEqual(before);
});

test("queues are found among an application's many tables", async () => {
  const file = sqliteFile();
  const shared = new DatabaseSync(file);
  const addTables = (from) =>
    shared.exec(
      `BEGIN; ${range(300, from)
        .map((n) => `CREATE TABLE t${n} (a);`)
        .join("")} COMMIT`,
    );
  addTables(0);
  await millrace(["add", file, "q", "1", "--create"]);
  addTables(300);
  shared.close();
  expect((await millrace(["stats", file])).out).toMatch(/^q +1 /m);
});

test("a mistyped schema is not created", async () => {
  const { options, run } = onPostgres();
  const { connection } = options.persistence;
  expect((await run("stats")).out).toMatch(/^There are no queues in the schema/);
  expect((await run("pause", "jobs")).code).toBe(1);
  const found = await connection.query("SELECT to_regnamespace($1) AS id", [connection.schema]);
  expect(found.rows).toEqual([{ id: null }]);
});

test("--create makes a file and a queue, and a backup of it can be read", async () => {
  const { path: cwd, file } = tempFolder(onTestFinished);
  writeFileSync(file("list.json"), "[1, 2]");
  await millrace(["add", "a.db", "q", "[1, 2]", "--create", "--delay=60000", "--group=g"], { cwd });
  await millrace(["add", "a.db", "q", "list.json"], { cwd });
  const original = new DatabaseSync(file("a.db"));
  original.prepare("VACUUM INTO ?").run(file("backup.db"));
  original.close();
  expect(
    JSON.parse((await millrace(["--json", "jobs", "backup.db", "q"], { cwd })).out),
  ).toMatchObject([{ data: [1, 2], status: "scheduled", group: "g" }, { data: 1 }, { data: 2 }]);
});

test("no password is printed, wherever it is put", async () => {
  const { address } = onSqlite();
  const server = new URL(inject("postgresUrl")).host;
  const url = `postgres://nobody:hunter2@${server}/none`;
  for (const args of [
    ["stats", url],
    ["stats", `postgres://nobody:hun/ter2@${server}/none`],
    ["stats", url.replace("postgres://", "postgress:/")],
    ["add", "host=db password=hunter2", "q", "1", "--create"],
    [url, "stats"],
    ["stats", "jobs", url, "--port=1"],
    ["stats", ...address, url],
    ["jobs", ...address, "q", "--limit=postgres://db?password=hunter2"],
    ["add", ...address, "q", url],
    ["add", ...address, "q", "--file", url],
  ]) {
    const { code, out, err } = await millrace(args);
    expect(code).not.toBe(0);
    expect(out + err).toMatch(/^millrace: /);
    expect(out + err).not.toMatch(/hun|ter2/);
  }
});

test("dashboard warns of an empty MILLRACE_TOKEN", async () => {
  const env = { MILLRACE_TOKEN: "" };
  const child = start(["dashboard", ...onSqlite().address, "--port", "0"], { env });
  expect(`${await once(child.stderr, "data")}`).toMatch(/MILLRACE_TOKEN is empty/);
});

test("a wrong command line exits with 2", async () => {
  expect(await millrace(["show", "jobs.db", "q"])).toEqual({
    code: 2,
    out: "",
    err: 'millrace: <seq> is missing\nTry "millrace show --help".\n',
  });
  expect((await millrace([])).code).toBe(2);
  const exposed = await millrace(["dashboard", "jobs.db", "--host", "0.0.0.0"]);
  expect(exposed).toMatchObject({ code: 2, err: expect.stringContaining("needs a token") });
});

test("names, data and errors cannot drive the terminal, and --json keeps them exactly", async () => {
  const { options, run, json } = onSqlite();
  const text = "a\x1b[2J\x07\r\n\x9b\u202e\u2028b";
  const queue = await mixedQueue(options, text);
  queue.resume();
  queue.add({ fails: text }, { group: text });
  await queue.idle();
  for (const args of [
    ["stats"],
    ["jobs", text],
    ["show", text, "6"],
    ["show", "x", "1"],
    ["stats", "--json"],
  ]) {
    const { out, err } = await run(...args);
    expect(out + err).toContain("\\u001b[2J");
    expect((out + err).replaceAll("\n", "")).toMatch(/^[ -~]+$/);
  }
  expect(await json("show", text, "6")).toMatchObject({ data: { fails: text }, group: text });
});

test("a reader that leaves early is no error", async () => {
  const { options, address } = onSqlite();
  openQueue(undefined, options).addBatch(range(20_000));
  const child = start(["jobs", ...address, "jobs", "--limit=20000", "--json"]);
  await once(child.stdout, "readable");
  child.stdout.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
});
