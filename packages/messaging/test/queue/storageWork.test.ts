// The work that storage does for each job must not grow with the backlog. It is counted, not timed.

import { startPostgres } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { DatabaseSync } from "@photostructure/sqlite";
import pg from "pg";
import { afterAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { RETRYING } from "../../src/queue/store/JobState.js";
import { JobList } from "../../src/queue/store/memory/JobList.js";
import { range } from "../support/queues.js";
import { closedAfterTest, newSchema, usersAdapter } from "../support/storages.js";
import { drive, HOUR } from "../support/stores.js";

// A server of its own, since anyone's open transaction keeps dead rows in sight.
const server = await startPostgres({ settings: { fsync: "off", autovacuum: "off" } });
afterAll(server.close);

/** Each gives new storage, and a running count of its work. */
const meters = {
  "memory, in jobs moved"() {
    const spies = [vi.spyOn(JobList.prototype, "add"), vi.spyOn(JobList.prototype, "delete")];
    onTestFinished(() => void vi.restoreAllMocks());
    return {
      persistence: undefined,
      work: () => spies[0].mock.calls.length + spies[1].mock.calls.length,
    };
  },
  "a user's adapter, in characters and calls"() {
    const { save, load, clear } = usersAdapter();
    let work = 0;
    const counted = (method) => (id, value) => {
      const answer = method(id, value);
      work += 100 + (value ?? answer ?? "").length;
      return answer;
    };
    return {
      persistence: { save: counted(save), load: counted(load), clear: counted(clear) },
      work: () => work,
    };
  },
  "SQLite, in rows visited"() {
    const database = closedAfterTest(new DatabaseSync(":memory:"));
    let rows = 0;
    database.function("visit", () => ++rows);
    const prepare = (sql) => database.prepare(sql.replaceAll(/\bWHERE\b/g, "WHERE visit() AND"));
    const counting = { prepare, exec: (sql) => database.exec(sql), close() {} };
    return { persistence: sqliteAdapter(counting), work: () => rows };
  },
  "PostgreSQL, in rows and index entries read"() {
    // One connection, so that it reports all the work, with the plans it made for empty tables.
    const pool = new pg.Pool({ connectionString: server.url, max: 1 });
    onTestFinished(() => pool.end());
    const schema = newSchema();
    const sum = (column, view) => `(SELECT sum(${column}) FROM ${view} WHERE schemaname = $1)`;
    async function work() {
      await pool.query("SELECT pg_stat_force_next_flush()");
      const sql = `SELECT ${sum("seq_tup_read", "pg_stat_user_tables")} + ${sum("idx_tup_read", "pg_stat_user_indexes")} AS work`;
      return Number((await pool.query(sql, [schema])).rows[0].work);
    }
    return { persistence: postgresAdapter(pool, { schema }), work, pool };
  },
};

const limits = { groupConcurrency: 2, rateLimit: { max: 1e6, windowMs: HOUR } };
const backlogs = {
  "waiting jobs": () => ({}),
  "delayed jobs": () => ({ delay: HOUR }),
  "jobs with dedupe keys": (i) => ({ dedupeKey: `old ${i}` }),
  "one blocked group": () => ({ group: "blocked" }),
  "many groups": (i) => ({ group: `tenant ${i}` }),
};

/** Takes jobs through everything that a worker and a producer do. */
async function workOn(s, rounds: number) {
  for (const round of range(rounds)) {
    const [seq] = await s.add(
      { priority: -1, dedupeKey: "new" },
      { priority: -1 },
      { priority: -1, group: "a" },
    );
    const leases = await s.claim(round % 2 ? 4 : 3, limits);
    await s.store.updateLeases(leases);
    await s.reap();
    await s.settle(leases.slice(3), { state: RETRYING, delay: 0 });
    await s.settle(leases.slice(0, 3), {}, { completed: 5, failed: 5 });
    await s.get(seq);
    await s.store.summary();
  }
}

describe.each(Object.entries(meters))("on %s", (_, meter) => {
  it.each(Object.entries(backlogs))(
    "a job costs no more behind 30 times as many %s",
    async (_name, jobAt) => {
      const costs = [];
      for (const backlog of [100, 3000]) {
        const { persistence, work } = meter();
        const s = drive(persistence);
        await workOn(s, 8);
        await s.add(...range(backlog).map(jobAt));
        await s.claim(2, limits);
        await workOn(s, 2);
        const before = await work();
        await workOn(s, 30);
        costs.push((await work()) - before);
      }
      expect(costs[0]).toBeGreaterThan(90);
      expect(costs[1]).toBeLessThan(costs[0] * 1.25);
    },
  );

  it("ten times as many jobs cost about ten times as much, from add to pruning", async () => {
    const costs = [];
    for (const jobs of [1000, 10_000]) {
      const { persistence, work } = meter();
      const s = drive(persistence);
      await s.store.open();
      const before = await work();
      await s.add(...range(jobs).map(() => ({})));
      for (const _ of range(jobs / 20))
        await s.settle(await s.claim(20), {}, { completed: 20, failed: 0 });
      expect(await s.store.summary()).toMatchObject({ completed: jobs });
      costs.push(((await work()) - before) / jobs);
    }
    expect(costs[1]).toBeLessThan(costs[0] * 1.25);
  });
});

describe("on PostgreSQL, with plans made for tables that are known to be small", () => {
  /** `prepare` fills the tables, and gives the work to count. */
  async function costBehind(backlog: number, prepare) {
    const { persistence, work, pool } = meters["PostgreSQL, in rows and index entries read"]();
    const s = drive(persistence);
    await s.add({ group: "first" });
    await pool.query("VACUUM ANALYZE");
    await (await prepare(s, 1))();
    const run = await prepare(s, backlog);
    const before = await work();
    await run();
    return (await work()) - before;
  }

  it.each(
    Object.entries({
      async "a claim costs no more behind 30 times as many ordered groups"(s, backlog) {
        await s.add(...range(backlog).map((i) => ({ group: `tenant ${i}` })));
        await s.claim(1, { groupConcurrency: 1 });
        return () => s.claim(20, { groupConcurrency: 1 });
      },
      async "a wait costs no more behind 30 times as many that have ended"(s, backlog) {
        const waitFor = (waiter, register) =>
          s.store.collect({ waiter, register, forget: [], check: [] });
        await waitFor(1, await s.add(...range(backlog).map(() => ({ priority: -1 }))));
        await s.settle(await s.claim(backlog));
        return () => waitFor(2, [1]);
      },
    }),
  )("%s", async (_name, prepare) => {
    const few = await costBehind(100, prepare);
    expect(few).toBeGreaterThan(0);
    expect(await costBehind(3000, prepare)).toBeLessThan(few * 1.25);
  });
});
