import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beginTransaction, rollbackEach } from "@millrace/jest-tx";
import { jobQueue, subscription, topic } from "@millrace/messaging";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { DatabaseSync } from "@photostructure/sqlite";
import pg from "pg";
import { afterAll, beforeEach, describe, expect, test, vi } from "vitest";
import BetterSqlite from "./suite/betterSqlite.cjs";

vi.setConfig({ testTimeout: 30_000, hookTimeout: 30_000 });
const folder = mkdtempSync(join(tmpdir(), "jest-tx-"));
afterAll(() => rmSync(folder, { recursive: true }));

const newSchema = () => `s${randomUUID().replaceAll("-", "")}`;

function onPostgres(options, schema = newSchema()) {
  const pool = new pg.Pool({ connectionString: process.env.MILLRACE_TEST_POSTGRES, ...options });
  return {
    handle: pool,
    openAdapter: () => postgresAdapter(pool, { schema }),
    close: () => pool.end(),
    async begin() {
      const client = await pool.connect();
      await client.query("BEGIN");
      return { options: { client }, end: (sql) => client.query(sql).then(() => client.release()) };
    },
  };
}

function onSqlite(Database, path = join(folder, randomUUID())) {
  const db = new Database(path);
  return {
    handle: db,
    openAdapter: () => sqliteAdapter(db),
    close: () => db.close(),
    begin() {
      db.exec("BEGIN");
      return { options: {}, end: (sql) => db.exec(sql) };
    },
  };
}

const SERIALIZABLE = { options: "-c default_transaction_isolation=serializable" };
const builtIn = process.getBuiltinModule?.("node:sqlite");
const STORAGES = Object.entries({
  "a pg Pool": () => onPostgres({}),
  "a pg Pool of one, serializable by default": () => onPostgres({ max: 1, ...SERIALIZABLE }),
  "@photostructure/sqlite": () => onSqlite(DatabaseSync),
  "@photostructure/sqlite in memory": () => onSqlite(DatabaseSync, ":memory:"),
  ...(BetterSqlite && { "better-sqlite3": () => onSqlite(BetterSqlite) }),
  ...(builtIn && { "node:sqlite": () => onSqlite(builtIn.DatabaseSync) }),
});

/** An application's module: one adapter, a worker and a producer, which outlive each test. */
function useApplication(storage, { isLazy, queueOptions = {} }) {
  const errors = [];
  const ran = [];
  let opened;
  const application = () => {
    if (opened) return opened;
    const persistence = storage.openAdapter();
    const work = async (_signal, data) => {
      ran.push(data);
      await sleep(data.ms ?? 0);
      return data;
    };
    const worker = jobQueue("mail", work, { persistence, ...queueOptions });
    const producer = jobQueue("mail", undefined, { persistence });
    for (const queue of [worker, producer]) queue.on("error", (error) => errors.push(error));
    opened = { persistence, worker, producer };
    return opened;
  };
  if (!isLazy) beforeEach(() => application().worker.ready);
  rollbackEach(storage.handle);
  beforeEach(() => void ran.splice(0));
  afterAll(async () => {
    const { persistence, worker, producer } = application();
    expect(await producer.list()).toEqual([]);
    await Promise.all([worker.close(), producer.close()]);
    await persistence.close();
    await storage.close();
    expect(errors).toEqual([]);
  });
  return { application, ran };
}

const NO_JOBS = { waiting: 0, scheduled: 0, active: 0, completed: 0, failed: 0 };

describe.each(STORAGES)("on %s", (name, open) => {
  describe.each([
    ["inside a test", true],
    ["before the tests", false],
  ])("a queue that is first used %s", (_when, isLazy) => {
    const storage = open();
    const { application, ran } = useApplication(storage, { isLazy });

    test.each([1, 2, 3])("runs the job of test %i, and has no other", async (n) => {
      const { worker } = application();
      expect(await worker.counts()).toEqual(NO_JOBS);
      expect(await worker.result(await worker.add(n, { dedupeKey: "same" }))).toBe(n);
      await worker.add("never", { delay: 60_000, dedupeKey: "same" });
      expect(await worker.counts()).toEqual({ ...NO_JOBS, completed: 1, scheduled: 1 });
      expect(ran).toEqual([n]);
    });

    test.each([1, 2])("runs the job that the transaction of test %i commits", async (n) => {
      const { producer } = application();
      const transaction = await storage.begin();
      const seq = await producer.add(n, transaction.options);
      await transaction.end("COMMIT");
      expect(await producer.result(seq)).toBe(n);
      expect(ran).toEqual([n]);
    });

    test.runIf(isLazy)("never runs a job whose transaction idles and rolls back", async () => {
      const { worker } = application();
      const transaction = await storage.begin();
      await worker.add("dropped", transaction.options);
      // Longer than the poll's interval, and than jest-tx keeps other clients waiting.
      await sleep(1600);
      await worker.counts();
      await transaction.end("ROLLBACK");
      await worker.result(await worker.add("after"));
      expect(ran).toEqual(["after"]);
    });

    test.each([1, 2])("the adapter's own entries are rolled back after test %i", async (n) => {
      const { persistence } = application();
      expect(await persistence.load("entry")).toBeUndefined();
      await persistence.save("entry", n);
      expect(await persistence.load("entry")).toBe(n);
    });
  });

  describe("tests that end while the worker is busy", () => {
    const { application } = useApplication(open(), { isLazy: true });

    test.each([0, 1, 2, 3, 5, 8, 13, 21])("leave nothing behind after %i ms", async (ms) => {
      const { worker } = application();
      expect(await worker.list()).toEqual([]);
      expect(await worker.result(await worker.add(ms))).toBe(ms);
      await worker.addBatch([{ ms: 10 }, { ms: 10 }, { ms: 10 }]);
      await sleep(ms);
    });
  });

  describe("a job that runs for longer than its lease", () => {
    const queueOptions = { leaseMs: 600, concurrency: 2 };
    const { application, ran } = useApplication(open(), { isLazy: true, queueOptions });

    // The second finds that the worker's own record has been rolled back.
    test.each([1, 2])("runs once in test %i", async () => {
      const { worker } = application();
      await worker.result(await worker.add({ ms: 1000 }));
      expect(ran).toHaveLength(1);
    });
  });

  describe.runIf(name === "a pg Pool")("beside the application's transaction", () => {
    const storage = open();
    const { application, ran } = useApplication(storage, { isLazy: true });

    test.each([1, 2])("a job added without it keeps its seq when it rolls back (%i)", async (n) => {
      const { worker } = application();
      const transaction = await storage.begin();
      await worker.add("dropped", transaction.options);
      const kept = await worker.add(n);
      await worker.add("dropped", transaction.options);
      await transaction.end("ROLLBACK");
      expect(await worker.result(kept)).toBe(n);
      expect(await worker.result(await worker.add("after"))).toBe("after");
      expect(ran).toEqual([n, "after"]);
    });

    test("one that has added nothing may wait for a job, which then stays completed", async () => {
      const { worker } = application();
      const transaction = await storage.begin();
      const seq = await worker.add("awaited");
      await worker.result(seq);
      await transaction.end("ROLLBACK");
      expect(await worker.getJob(seq)).toMatchObject({ status: "completed" });
      expect(ran).toEqual(["awaited"]);
    });

    test("one that is left open holds up neither its test's end nor the next test", async () => {
      const { worker } = application();
      const transaction = await storage.begin();
      await worker.add("dropped", transaction.options);
      await worker.add("dropped too");
      await worker.counts();
      expect(ran).toEqual([]);
    });

    test("and the worker goes on", async () => {
      const { worker } = application();
      await worker.result(await worker.add("next"));
      expect(ran).toEqual(["next"]);
    });

    test("destroying the socket of one client, as a timeout does, harms no other", async () => {
      const client = await storage.handle.connect();
      client.release(true);
      client.connection.stream.destroy();
      expect(await application().worker.counts()).toEqual(NO_JOBS);
    });
  });

  describe("a topic that is first used inside a test", () => {
    const storage = open();
    let events;
    let persistence;
    rollbackEach(storage.handle);
    afterAll(async () => {
      await events.destroy();
      await persistence.close();
      await storage.close();
    });

    test.each([1, 2])("delivers only what test %i commits", async (n) => {
      persistence ??= storage.openAdapter();
      events ??= topic("events", { persistence });
      const reader = subscription(events, { name: "reader" });
      const first = reader[Symbol.asyncIterator]().next();
      const transaction = await storage.begin();
      await events.publish("dropped", transaction.options);
      await sleep(n === 1 ? 1600 : 0);
      await transaction.end("ROLLBACK");
      await events.publish(n);
      expect((await first).value.value).toBe(n);
      await reader.destroy();
    });

    test.each([3, 1])("holds only the %i messages of its test", async (count) => {
      for (let n = 0; n < count; n++) await events.publish(n);
      expect(await events.slice()).toHaveLength(count);
      expect(events.depth.get()).toBe(count);
      const late = subscription(events);
      await late.seek("latest");
      await events.publish("late");
      expect(await late.pull(9)).toMatchObject([{ value: "late" }]);
      await late.destroy();
    });
  });
});

describe("on a pg Pool, where no NOTIFY arrives", () => {
  const storage = onPostgres({});
  const { application } = useApplication(storage, { isLazy: false });

  test("the poll finds a job that leaves the counters as they were before a rollback", async () => {
    const { producer } = application();
    await producer.result(await producer.add("first"));
    const level = await beginTransaction(storage.handle);
    await producer.add("dropped", { delay: 60_000 });
    await sleep(1200);
    await level.rollback();
    // The rollback makes the worker look, which must be over before the job is there.
    await sleep(200);
    expect(await producer.result(await producer.add("found"))).toBe("found");
  });
});

describe("on two pg Pools with one schema, as in parallel test workers", () => {
  const schema = newSchema();
  const both = [0, 1].map(() => useApplication(onPostgres({}, schema), { isLazy: true }));

  test.each([1, 2])("each runs its own job of test %i, and waits for no other", async () => {
    const runOwn = async ({ application }, index) => {
      const { worker } = application();
      await worker.result(await worker.add(index));
    };
    await Promise.all(both.map(runOwn));
    expect(both.map(({ ran }) => ran)).toEqual([[0], [1]]);
  });
});
