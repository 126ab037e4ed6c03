// Cost must follow the work, not the number of queues, waits or attempts. It is counted, not timed.
import { statSync } from "node:fs";
import { startPostgres } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { DatabaseSync } from "@photostructure/sqlite";
import pg from "pg";
import { afterEach, describe, expect, inject, it, onTestFinished, vi } from "vitest";
import { collect, openQueue, range } from "../support/queues.js";
import { closedAfterTest, newSchema, sqliteFile } from "../support/storages.js";
import { drive, HOUR } from "../support/stores.js";

afterEach(() => void vi.useRealTimers());

describe("on SQLite", () => {
  /** An adapter that counts the statements that it runs, and the rows that they look at. */
  function metered(file = sqliteFile()) {
    const database = closedAfterTest(new DatabaseSync(file));
    const meter = { statements: 0, rows: 0 };
    database.exec("PRAGMA journal_mode = WAL; PRAGMA busy_timeout = 10000");
    database.function("visit", { varargs: true }, () => ++meter.rows);
    function prepare(sql) {
      const statement = database.prepare(
        sql.replaceAll(/\bWHERE key >/g, "WHERE visit(key) AND key >"),
      );
      const counted =
        (method) =>
        (...values) => {
          meter.statements++;
          return statement[method](...values);
        };
      return { run: counted("run"), get: counted("get"), all: counted("all") };
    }
    const counting = {
      prepare,
      exec: (sql) => database.exec(sql),
      close() {},
      get isTransaction() {
        return database.isTransaction;
      },
    };
    return { meter, persistence: sqliteAdapter(counting) };
  }

  it("idle queues share one poll", async () => {
    vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout"] });
    const { meter, persistence } = metered();
    const queues = range(100).map((n) => openQueue(() => {}, { persistence }, `${n}`));
    await Promise.all(queues.map((q) => q.idle()));
    await vi.advanceTimersByTimeAsync(5000);
    meter.statements = 0;
    await vi.advanceTimersByTimeAsync(10_000);
    // Each second: forty polls, and now and then a renewal.
    expect(meter.statements / 10).toBeLessThan(40 + 10);
  });

  it("an idle queue still notices a worker that claims a job later, and dies", async () => {
    vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout"] });
    const file = sqliteFile();
    const q = openQueue(() => {}, { persistence: closedAfterTest(sqliteAdapter(file)) });
    const stalled = collect(q, "stalled");
    await vi.advanceTimersByTimeAsync(5000);
    const other = drive(closedAfterTest(sqliteAdapter(file)));
    await other.add({ data: "1j0" });
    await other.claim(1, {}, await other.newWorker(2000));
    await vi.advanceTimersByTimeAsync(5000);
    expect(stalled).toMatchObject([{ seq: 1 }]);
  });

  it("a tiny maxAge drops a job soon, and costs an idle queue little", async () => {
    vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout"] });
    const { meter, persistence } = metered();
    const q = openQueue(() => {}, { persistence, keep: { maxAge: 1 } });
    await vi.advanceTimersByTimeAsync(1000);
    await q.result(q.add("x"));
    await vi.advanceTimersByTimeAsync(100);
    expect(q.list()).toEqual([]);
    meter.statements = 0;
    await vi.advanceTimersByTimeAsync(10_000);
    // Each second: forty polls, and a look for dead workers' jobs.
    expect(meter.statements / 10).toBeLessThan(40 + 10);
  });

  it("open results cost in proportion to the jobs that finish", async () => {
    const file = sqliteFile();
    const { meter, persistence } = metered(file);
    const producer = openQueue(undefined, { persistence });
    const other = drive(closedAfterTest(sqliteAdapter(file)));
    const results = producer.addBatch(range(5000)).map((seq) => producer.result(seq));
    await expect(producer.result(9999)).rejects.toThrow();
    meter.statements = 0;
    for (const n of range(20)) {
      await other.settle(await other.claim(1), { result: `1j${n}` });
      expect(await results[n]).toBe(n);
    }
    expect(meter.statements).toBeLessThan(20 * 100);
  });

  it.each([3, 50])("paging through a status that one job in %i has is linear", (share) => {
    const { meter, persistence } = metered();
    const q = openQueue(undefined, { persistence });
    const jobs = 12_000;
    for (const _ of range(jobs / 150)) {
      q.addBatch(range(150 - 150 / share));
      q.addBatch(range(150 / share), { delay: HOUR });
    }
    meter.rows = 0;
    let found = 0;
    const pageAfter = (after) => q.list({ status: "scheduled", after, limit: 10 });
    for (let page = pageAfter(0); page.length > 0; page = pageAfter(page.at(-1).seq))
      found += page.length;
    expect(found).toBe(jobs / share);
    expect(meter.rows).toBeGreaterThan(found);
    expect(meter.rows).toBeLessThan(5 * jobs);
  });

  it("a large job's data is written once, however many attempts it takes", async () => {
    const file = sqliteFile();
    const persistence = closedAfterTest(sqliteAdapter(file));
    persistence.connection.database.exec("PRAGMA wal_autocheckpoint = 0");
    const processor = (_signal, data, _progress, { attempts }) =>
      attempts < 4 ? Promise.reject(new Error("no")) : data.length;
    const q = openQueue(processor, { persistence, retry: { backoff: () => 1 } });
    expect(await q.result(q.add("x".repeat(2 ** 22)))).toBe(2 ** 22);
    expect(statSync(`${file}-wal`).size).toBeLessThan(1.5 * 2 ** 22);
    q.remove(1);
    expect(persistence.connection.prepare("SELECT * FROM millrace_job_data").all()).toEqual([]);
  });
});

describe("on PostgreSQL", () => {
  it("idle queues share one poll and one renewal", async () => {
    const pool = new pg.Pool({ connectionString: inject("postgresUrl") });
    onTestFinished(() => pool.end());
    const sent = [];
    pool.on("connect", (client) => {
      const query = client.query.bind(client);
      client.query = (...values) => {
        sent.push(values[0].text ?? values[0]);
        return query(...values);
      };
    });
    const persistence = closedAfterTest(postgresAdapter(pool, { schema: newSchema() }));
    const queues = range(30).map((n) => openQueue(() => {}, { persistence }, `${n}`));
    await Promise.all(queues.map((q) => q.idle()));
    const polls = () => sent.filter((sql) => sql.includes("queue_poll")).length;
    sent.length = 0;
    await expect.poll(polls).toBeGreaterThanOrEqual(3);
    sent.length = 0;
    await expect.poll(polls).toBeGreaterThanOrEqual(2);
    expect(sent.length).toBeLessThanOrEqual(2 * polls());
  });

  it("a job costs under five times as many pages after 1,500 have run behind an old snapshot", {
    timeout: 300_000,
  }, async () => {
    const server = await startPostgres({ settings: { fsync: "off", autovacuum: "off" } });
    onTestFinished(server.close);
    const [pool, old] = [
      new pg.Pool({ connectionString: server.url, max: 1 }),
      new pg.Client(server.url),
    ];
    onTestFinished(() => Promise.all([pool.end(), old.end()]));
    const s = drive(postgresAdapter(pool));
    async function run(jobs) {
      const pages = async () => {
        await pool.query("SELECT pg_stat_force_next_flush()");
        const sql =
          "SELECT sum(heap_blks_hit + heap_blks_read + coalesce(idx_blks_hit + idx_blks_read, 0)) AS pages FROM pg_statio_user_tables";
        return Number((await pool.query(sql)).rows[0].pages);
      };
      const before = await pages();
      for (const _ of range(jobs)) {
        await s.add({});
        await s.settle(await s.claim(1));
      }
      return ((await pages()) - before) / jobs;
    }
    await run(1);
    await old.connect();
    await old.query("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
    const [first, , last] = [await run(50), await run(1400), await run(50)];
    expect(first).toBeGreaterThan(10);
    expect(last).toBeLessThan(5 * first);
  });
});
