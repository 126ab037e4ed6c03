import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { DatabaseSync } from "@photostructure/sqlite";
import { describe, expect, it } from "vitest";
import { batchQueue, jobQueue, RetryAfter, topic } from "../../src/index.js";
import { collect, manual, openQueue } from "../support/queues.js";
import {
  closedAfterTest,
  postgres,
  shared,
  sqliteFile,
  usersAdapter,
} from "../support/storages.js";

describe("a bad option is named, with its value and what is allowed", () => {
  it.each([
    [{ concurrency: 0 }, "concurrency must be a whole number of 1 or more, or Infinity; got 0"],
    [{ concurrency: "4" }, 'got "4"'],
    [{ concurency: 4 }, "unknown option concurency (4); use concurrency, retry"],
    [{ retry: 3 }, "retry must be an object; got 3"],
    [{ retry: { maxRetries: -1 } }, "retry.maxRetries must be a whole number of 0 or more"],
    [{ retry: { backoff: 100 } }, "retry.backoff must be a function; got 100"],
    [
      { rateLimit: { max: 5 } },
      "rateLimit.windowMs must be a finite number of milliseconds above 0; got undefined",
    ],
    [{ groups: { rateLimit: { max: 0, windowMs: 1 } } }, "groups.rateLimit.max must be"],
    [{ keep: { completed: 1.5 } }, "keep.completed must be"],
    [{ timeout: Number.NaN }, "timeout must be"],
    [{ leaseMs: 0 }, "leaseMs must be"],
    [{ deadLetterTopic: "dead" }, 'deadLetterTopic must be a topic; got "dead"'],
    [{ schema: {} }, "schema must be a Standard Schema"],
    [{ persistence: "jobs.db" }, "persistence must be an adapter"],
    [null, "options must be an object; got null"],
  ])("jobQueue with %j", (options, message) => {
    expect(() => jobQueue("jobs", undefined, options)).toThrow(message);
  });

  it.each([
    [(q) => q.add(1, { priority: Infinity }), "priority must be a finite number; got Infinity"],
    [(q) => q.add(1, { runAt: new Date("never") }), "runAt must be a Date"],
    [(q) => q.add(1, { delay: -1 }), "delay must be"],
    [(q) => q.add(1, { delay: 1, runAt: 1 }), "delay must be left out when runAt is given"],
    [(q) => q.add(1, { group: "x".repeat(257) }), "group must be a string of 1 to 256 characters"],
    [
      (q) => q.add(1, { client: {} }),
      "client must be left out unless persistence is postgresAdapter",
    ],
    [(q) => q.addBatch("ab"), 'items must be an array; got "ab"'],
    [(q) => q.addBatch([1, 2], { dedupeKey: "k" }), "dedupeKey must be a function of the item"],
    [(q) => q.addBatch(["a", 2], { group: (item) => item }), "group of item 1 must be"],
    [(q) => q.getJob("1"), 'seq must be a whole number of 0 or more; got "1"'],
    [(q) => q.list({ status: "done" }), 'status must be one of "waiting"'],
    [(q) => q.on("done", () => {}), 'event must be one of "started"'],
    [(q) => q.schedule("s", { cron: "61 * * * *" }), "cron must be a cron pattern"],
    [(q) => q.schedule("s", { cron: "0 0 30 2 *" }), "it matches no date to come"],
    [(q) => q.schedule("s", { cron: "2099-01-01T00:00:00" }), "cron must be a cron pattern"],
    [
      (q) => q.schedule("s", { cron: "* * * * *", timezone: "Mars/Base" }),
      "timezone must be an IANA time zone",
    ],
    [
      (q) => q.schedule("s", { cron: "* * * * *", every: 5 }),
      "either { cron, timezone } or { every }",
    ],
    [(q) => q.schedule("s"), "timing must be either"],
    [() => jobQueue(""), "name must be a string of 1 to 256 characters"],
    [() => jobQueue("jobs", { concurrency: 2 }), "processor must be a function, or undefined"],
    [() => batchQueue("jobs", () => {}, { size: 0 }), "size must be"],
    [() => new RetryAfter("1s"), "ms must be"],
  ])("%s", (call, message) => {
    const q = openQueue(undefined);
    expect(() => call(q)).toThrow(message);
    expect([q.list(), q.schedules()]).toEqual([[], []]);
  });
});

it("an explicit maxPayloadBytes holds in memory too", () => {
  expect(() => openQueue(undefined, { maxPayloadBytes: 10 }).add("x".repeat(10))).toThrow(
    /limit of 10/,
  );
});

it("an async adapter is refused, even if only its save is async", () => {
  const refusal = /must be a synchronous adapter.*got an async adapter/;
  const persistence = { ...usersAdapter(), load: () => Promise.reject(new Error("down")) };
  expect(() => jobQueue("jobs", undefined, { persistence })).toThrow(refusal);
  const q = openQueue(undefined, { persistence: { ...usersAdapter(), save: async () => {} } });
  expect(() => q.add(1)).toThrow(refusal);
  expect(q.waiting.get()).toBe(0);
});

it("a file that is not a database is refused, and left as it was", () => {
  const file = sqliteFile();
  writeFileSync(file, "a shopping list, long enough to be taken for a header".repeat(10));
  const before = readFileSync(file);
  expect(() => jobQueue("jobs", undefined, { persistence: sqliteAdapter(file) })).toThrow(
    /jobs\.db.*not a database/,
  );
  expect(readFileSync(file)).toEqual(before);
});

describe("data of a newer format is refused untouched", () => {
  const refusal = expect.objectContaining({ code: "MILLRACE_NEWER_FORMAT" });
  const bump = "millrace_formats SET version = 99 WHERE component = 'queues'";

  it("on an adapter", () => {
    const saved = new Map(
      ["queue", "topic"].map((kind) => [
        `millrace/${kind}/jobs/head`,
        JSON.stringify('{"format":99}'),
      ]),
    );
    const before = new Map(saved);
    expect(() => jobQueue("jobs", () => {}, { persistence: usersAdapter(saved) })).toThrow(refusal);
    expect(() => topic("jobs", { persistence: usersAdapter(saved) })).toThrow(refusal);
    expect(saved).toEqual(before);
  });

  it("on SQLite", () => {
    const file = sqliteFile();
    const first = sqliteAdapter(file);
    jobQueue("jobs", undefined, { persistence: first }).add(1);
    first.connection.database.exec(`UPDATE ${bump}`);
    first.close();
    const before = readFileSync(file);
    const second = sqliteAdapter(file);
    expect(() => jobQueue("jobs", () => {}, { persistence: second })).toThrow(refusal);
    second.close();
    expect(readFileSync(file).equals(before)).toBe(true);
  });

  it("on PostgreSQL", async () => {
    const connect = postgres.create();
    const { connection } = connect();
    await openQueue(undefined, { persistence: connect() }).add(1);
    await connection.query(`UPDATE ${connection.schema}.${bump}`);
    const q = openQueue(() => {}, { persistence: connect() });
    await expect(q.ready).rejects.toEqual(refusal);
    await expect(q.add(2)).rejects.toEqual(refusal);
    await q.destroy();
    for (const error of q.errors.splice(0)) expect(error).toEqual(refusal);
    expect(
      (await connection.query(`SELECT attempts FROM ${connection.schema}.millrace_jobs`)).rows,
    ).toEqual([{ attempts: 0 }]);
  });
});

it("a missing driver gets an error that says what to install", () => {
  const script = `
    const Module = require("node:module");
    const resolve = Module._resolveFilename;
    Module._resolveFilename = (id, ...rest) => resolve(/^(pg|better-sqlite3|@photostructure)/.test(id) ? id + "-absent" : id, ...rest);
    process.getBuiltinModule = undefined;
    const { jobQueue } = require("@millrace/messaging");
    console.log(jobQueue("jobs").add("needs no driver"));
    jobQueue("jobs", undefined, { persistence: require("@millrace/utils/sqlite").sqliteAdapter(":memory:") });`;
  const { stdout, stderr } = spawnSync(process.execPath, ["-e", script], { encoding: "utf8" });
  expect([stdout, stderr]).toEqual([
    "1\n",
    expect.stringContaining("npm install @photostructure/sqlite"),
  ]);
});

it("a full SQLite disk makes add throw and error fire, and no stored job is lost", async () => {
  const database = closedAfterTest(new DatabaseSync(sqliteFile()));
  const { processor, call } = manual();
  const q = openQueue(processor, { persistence: sqliteAdapter(database) });
  const completed = collect(q, "completed");
  const large = "x".repeat(100_000);
  q.add("stored");
  const running = await call(0);
  database.exec("PRAGMA max_page_count = 1");
  expect(() => q.addBatch(["small", large])).toThrow(/disk is full/);
  running.resolve(large);
  await expect.poll(() => q.errors.length).toBeGreaterThan(0);
  expect([completed, q.counts()]).toMatchObject([[], { waiting: 0, active: 1 }]);
  database.exec("PRAGMA max_page_count = 100000");
  expect(await q.result(1)).toBe(large);
  for (const error of q.errors.splice(0)) expect(error.message).toMatch(/disk is full/);
});

it.each(shared)(
  "a queue whose adapter on $name is closed says so once, and stops",
  async (storage) => {
    const persistence = storage.create()();
    const q = openQueue(() => {}, { persistence });
    await q.result(await q.add(1));
    await persistence.close();
    await expect.poll(() => q.errors.length).toBeGreaterThan(0);
    await expect(q.idle()).rejects.toThrow(/destroyed/);
    await q.destroy();
    expect(q.errors.splice(0)).toMatchObject([{ code: "MILLRACE_CLOSED" }]);
  },
);

it("an async generator is refused as a processor, since its body would never run", () => {
  expect(() => jobQueue("jobs", async function* () {})).toThrow(/not an async generator/);
});
