import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { startPostgres, startProxy } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import pg from "pg";
import { afterEach, expect, inject, it, onTestFinished, vi } from "vitest";
import { SUSPECT, WAITING } from "../../src/queue/store/JobState.js";
import { queueNames } from "../../src/queue/store/openStore.js";
import { postgresQueues } from "../../src/queue/store/postgres/migrations.js";
import { plainJob } from "../../src/queue/store/records.js";
import { collect, manual, openQueue, range } from "../support/queues.js";
import { closedAfterTest, newSchema, postgres, shared } from "../support/storages.js";
import { drive, seqs } from "../support/stores.js";

afterEach(() => void vi.useRealTimers());

/** An adapter whose connection has some of its methods replaced. */
function altered(adapter, replacements) {
  const get = (connection, key) => {
    const value = replacements[key] ?? connection[key];
    return typeof value === "function" ? value.bind(connection) : value;
  };
  return { ...adapter, connection: new Proxy(adapter.connection, { get }) };
}

it("drains its backlog unaided after the server was away for longer than any timeout", async () => {
  const server = await startPostgres({ settings: { fsync: "off" } });
  onTestFinished(server.close);
  const connect = () => closedAfterTest(postgresAdapter(server.url, { queryTimeout: 1000 }));
  const { processor, call, calls } = manual();
  const q = openQueue(
    (...values) => (values[1] === 0 && calls.length === 0 ? processor(...values) : "done"),
    {
      persistence: connect(),
      leaseMs: 300,
    },
  );
  const completed = collect(q, "completed");
  await q.addBatch(range(50));
  await call(0);
  await server.stop();
  calls[0].resolve("done");
  const latecomer = openQueue(undefined, { persistence: connect() });
  await expect(latecomer.ready).rejects.toThrow();
  await expect(q.add("refused")).rejects.toThrow();
  const idle = q.idle();
  await sleep(1500);
  expect(completed).toEqual([]);
  await server.start();
  await idle;
  expect(completed.map((job) => job.data).toSorted((a, b) => a - b)).toEqual(range(50));
  await latecomer.ready;
  expect(await q.result(await latecomer.add("new"))).toBe("done");
  await q.close();
  expect(q.errors.splice(0)).not.toEqual([]);
});

it("closes within its timeout while the server cannot be reached", async () => {
  const url = inject("postgresUrl");
  const proxy = await startProxy(Number(new URL(url).port));
  onTestFinished(proxy.close);
  const { processor, call } = manual();
  const q = openQueue(processor, {
    persistence: closedAfterTest(postgresAdapter(proxy.reroute(url), { schema: newSchema() })),
  });
  await q.add("x");
  const running = await call(0);
  proxy.refuse();
  running.resolve();
  await q.close({ timeout: 50 });
  expect(q.errors.splice(0)).not.toEqual([]);
});

it("works with no notifications, as behind a transaction pooler", async () => {
  const connect = postgres.create();
  const deaf = () => altered(connect(), { listen: () => () => {} });
  const [worker, producer] = [
    openQueue(() => "done", { persistence: deaf() }),
    openQueue(undefined, { persistence: deaf() }),
  ];
  await worker.idle();
  expect(await producer.result(await producer.add("x"))).toBe("done");
});

it("is woken by a notification, with no poll", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const connect = postgres.create();
  const { processor, call } = manual();
  const worker = openQueue(processor, { persistence: connect(), concurrency: 5 });
  const producer = openQueue(undefined, { persistence: connect() });
  for (const n of range(5)) {
    await worker.counts();
    await producer.add(n);
    expect((await call(n)).data).toBe(n);
  }
});

it("goes on with no poll after each job of a dead worker's that ends at once", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const connect = postgres.create();
  const s = drive(connect());
  await s.add(...range(10).map((n) => ({ data: `1j${n}` })));
  await s.settle(await s.claim(10), { state: WAITING, attempts: 0, flags: SUSPECT });
  const ran = [];
  await new Promise((resolve) => {
    openQueue((_signal, n) => ran.push(n) === 10 && resolve(), { persistence: connect() });
  });
  expect(ran).toEqual(range(10));
});

it("does not start a job that was removed while one statement stored it and claimed it again", async () => {
  const adapter = postgres.create()();
  const ran = [];
  let wasRemoved = false;
  async function query(sql, values) {
    const answer = await adapter.connection.query(sql, values);
    const bringsItAgain = ran.length > 0 && JSON.stringify(answer.rows).includes("doomed");
    if (bringsItAgain) wasRemoved ||= await q.remove(1);
    return answer;
  }
  const processor = (_signal, data) => ran.push(data) > 1 || Promise.reject(new Error("again"));
  const persistence = altered(adapter, { query });
  const q = openQueue(processor, { persistence, retry: { backoff: () => 0 } });
  await q.addBatch(["doomed", "next"]);
  await q.result(2);
  expect([wasRemoved, ran]).toEqual([true, ["doomed", "next"]]);
});

it("fires completed once when the answer to an outcome is lost", async () => {
  const adapter = postgres.create()();
  let losses = 1;
  async function query(sql, values) {
    const answer = await adapter.connection.query(sql, values);
    if (sql.includes("settle_and_claim") && values[4] && losses-- > 0) throw new Error("link cut");
    return answer;
  }
  const processor = vi.fn();
  const q = openQueue(processor, { persistence: altered(adapter, { query }) });
  const completed = collect(q, "completed");
  await q.add("x");
  await q.idle();
  expect([completed.length, processor.mock.calls.length, q.completed.get()]).toEqual([1, 1, 1]);
  expect(q.errors.splice(0)).toMatchObject([{ message: "link cut" }]);
});

it("hands back, uncharged, the jobs of a claim whose answer is lost", async () => {
  const adapter = postgres.create()();
  let losses = 1;
  async function query(sql, values) {
    const answer = await adapter.connection.query(sql, values);
    const hasJobs = sql.includes("settle_and_claim") && answer.rows[0].json.includes("1j");
    if (hasJobs && losses-- > 0) throw new Error("link cut");
    return answer;
  }
  const q = openQueue(() => {}, { persistence: altered(adapter, { query }), leaseMs: 3_600_000 });
  const stalled = collect(q, "stalled");
  await q.result(await q.add("x"));
  expect([(await q.getJob(1)).attempts, stalled]).toEqual([1, []]);
  expect(q.errors.splice(0)).toMatchObject([{ message: "link cut" }]);
});

it("does not take a running job from itself when its renewals are slow", async () => {
  const adapter = postgres.create()();
  let slowRenewals = 0;
  async function query(sql, values) {
    if (sql.includes("SET renewed_at") && slowRenewals++ < 1) await sleep(400);
    return adapter.connection.query(sql, values);
  }
  const { processor, call, calls } = manual();
  const persistence = altered(adapter, { query, repeat: () => undefined });
  const q = openQueue(processor, { persistence, leaseMs: 300 });
  await q.add("x");
  await call(0);
  await expect.poll(() => slowRenewals).toBeGreaterThan(8);
  expect([calls.length, calls[0].signal.aborted]).toEqual([1, false]);
});

it("goes by the database's clock, not this machine's", async () => {
  const connect = postgres.create();
  const holder = drive(connect());
  await holder.add({}, { delay: 60_000 });
  await holder.claim(1, {}, await holder.newWorker(60_000));
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 86_400_000 });
  const ahead = drive(connect());
  expect([await ahead.reap(), await ahead.claim(5)]).toEqual([[], []]);
});

it("keeps to priority, and misses no late job, once claims resume from a bookmark", async () => {
  const connect = postgres.create();
  const [worker, other] = [drive(connect()), drive(connect())];
  await other.add(...range(6000).map(() => ({})), { priority: 1 });
  const held = await other.claim(1);
  for (const _ of range(5)) await worker.claim(1000);
  await worker.claim(990);
  await other.add({ priority: -1 });
  await other.settle(held, { state: 0 });
  const seqs = (await worker.claim(20)).map((job) => job.seq);
  expect([seqs.length, seqs[0], seqs.at(-1), seqs.includes(1)]).toEqual([12, 6002, 6001, true]);
});

it("takes an urgent job first, though many lie after the bookmark", async () => {
  // A bookmark is dropped after a while.
  vi.useFakeTimers({ toFake: ["Date"] });
  const s = drive(postgres.create()());
  await s.add(...range(3000).map(() => ({})));
  for (const _ of range(2)) await s.claim(1000);
  await s.add({ priority: -1 });
  expect(await s.claim(2)).toMatchObject([{ seq: 3001 }, { seq: 2001 }]);
});

it("claims ahead only while jobs are quicker than round trips, and never runs more at once", async () => {
  const { processor, call, calls } = manual();
  let [running, mostRunning, mostActive] = [0, 0, 0];
  const quickThenSlow = async (signal, n) => {
    mostRunning = Math.max(mostRunning, ++running);
    mostActive = Math.max(mostActive, q.active.get());
    await (n < 3000 || processor(signal, n));
    running--;
  };
  const q = openQueue(quickThenSlow, { persistence: postgres.create()(), concurrency: 20 });
  await q.addBatch(range(5000));
  await call(19);
  await expect.poll(() => q.counts()).toMatchObject({ completed: 3000, active: 20, waiting: 1980 });
  expect([mostRunning, mostActive > 40]).toEqual([20, true]);
  expect(await q.getJob(3021)).toMatchObject({ status: "waiting", attempts: 0 });
  await q.add(9999, { priority: -1 });
  calls[0].resolve();
  expect((await call(20)).data).toBe(9999);
});

it("finds every group of a flood that is too large for one claim", async () => {
  const s = drive(postgres.create()());
  await s.add(...range(10_050).map((n) => ({ group: `${n}`, priority: 1 })), {
    group: "z",
    priority: 0,
  });
  await s.claim(1);
  expect(await s.claim(1)).toMatchObject([{ group: "z" }]);
});

it("passes over an ordered group whose first job is locked, and comes back to it unasked", async () => {
  const s = drive(postgres.create()());
  const limits = { groupConcurrency: 1 };
  await s.add({ group: "a", id: "twin" }, { group: "a" }, { group: "b", priority: 1 });
  const client = new pg.Client(inject("postgresUrl"));
  await client.connect();
  onTestFinished(() => client.end());
  await client.query("BEGIN");
  await s.store.add([{ ...plainJob("data"), id: "twin" }], client);

  const claimed = await s.claim(5, limits);
  expect(seqs(claimed)).toEqual([3]);
  expect(claimed.wakeInMs).toBeLessThan(Infinity);
  await client.query("ROLLBACK");
  await expect.poll(async () => seqs(await s.claim(5, limits))).toEqual([1]);
});

it("tells other workers when a completion frees a group, with no poll", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const connect = postgres.create();
  const s = drive(connect());
  await s.add({ group: "a", data: "1j0" }, { group: "a", data: "1j1" });
  const first = await s.claim(1, { groupConcurrency: 1 });
  const { processor, call } = manual();
  const options = { persistence: connect(), concurrency: 9, groups: { concurrency: 1 } };
  const q = openQueue(processor, options);
  // Once these have started, it is listening and has no other reason to claim.
  for (const n of range(3)) {
    await s.add({ data: "1j9" });
    await call(n);
    await q.counts();
  }
  await s.settle(first);
  expect((await call(3)).data).toBe(1);
});

it("answers a write with counts that include what a transaction has left unmerged", async () => {
  const connect = postgres.create();
  const [s, other] = [drive(connect()), drive(connect())];
  await s.add({});
  const client = new pg.Client(inject("postgresUrl"));
  await client.connect();
  onTestFinished(() => client.end());
  await other.store.add([plainJob("data")], client);
  await other.store.flush();
  await s.add({});
  expect(s.store.counts().waiting).toBe(3);
});

it("takes any name for its schema, and is not disturbed by its neighbours", async () => {
  const queues = [`$$ "${newSchema()}`, `a,b ${newSchema()}`].map((schema) =>
    openQueue((_signal, data) => data, {
      persistence: closedAfterTest(postgresAdapter(inject("postgresUrl"), { schema })),
    }),
  );
  for (const [i, q] of queues.entries())
    expect([await q.add(i), await q.result(1)]).toEqual([1, i]);
});

it.each(shared)("the queues on $name can be listed without creating anything", async (storage) => {
  const persistence = storage.create()();
  expect(await queueNames(persistence.connection)).toEqual([]);
  for (const name of ["b", "a\0"]) await openQueue(undefined, { persistence }, name).ready;
  expect(await queueNames(persistence.connection)).toEqual(["a\0", "b"]);
});

it("stays in its own schema when that has been renamed, and the old name is used again", async () => {
  const [first, second] = [newSchema(), newSchema()];
  const connect = (schema) => closedAfterTest(postgresAdapter(inject("postgresUrl"), { schema }));
  const before = connect(first);
  await openQueue(undefined, { persistence: before }).add("moved");
  await before.connection.query(`ALTER SCHEMA ${first} RENAME TO ${second}`);
  const [fresh, moved] = [first, second].map((schema) =>
    openQueue((_signal, data) => data, { persistence: connect(schema) }),
  );
  await Promise.all([fresh.add("fresh", { group: "g" }), moved.add("added", { group: "g" })]);
  await Promise.all([fresh.idle(), moved.idle()]);
  expect(await fresh.list()).toMatchObject([{ result: "fresh" }]);
  expect(await moved.list()).toMatchObject([{ result: "moved" }, { result: "added" }]);
});

it("takes a first add in a transaction that holds the only connection of the pool", async () => {
  const pool = new pg.Pool({ connectionString: inject("postgresUrl"), max: 1 });
  onTestFinished(() => pool.end());
  const client = await pool.connect();
  await client.query("BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT 1");
  const q = openQueue(() => "done", {
    persistence: postgresAdapter(pool, { schema: newSchema() }),
  });
  const seq = await q.add("x", { client, dedupeKey: "k" });
  await client.query("COMMIT");
  client.release();
  expect(await q.result(seq)).toBe("done");
});

it("has the script of format 1 as it was released", () => {
  const [script] = postgresQueues("@@").scripts;
  expect(createHash("sha256").update(script).digest("hex")).toBe(
    "2e17d0564d176c5ffcff9ac28b68cebcce96f1e81f1143b4f9793c43482251e9",
  );
});
