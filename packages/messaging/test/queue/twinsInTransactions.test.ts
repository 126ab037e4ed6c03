// An add that finds a twin must not be lost, nor hold up what has nothing to do with it.
import { setTimeout as sleep } from "node:timers/promises";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { DatabaseSync } from "@photostructure/sqlite";
import pg from "pg";
import { describe, expect, inject, it, onTestFinished, vi } from "vitest";
import { manual, next, openQueue, range } from "../support/queues.js";
import { onSqlite, start } from "../support/runningWorkers.js";
import { closedAfterTest, postgres, sqliteFile } from "../support/storages.js";

async function begin(level = "READ COMMITTED") {
  const client = new pg.Client(inject("postgresUrl"));
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`BEGIN ISOLATION LEVEL ${level}; SELECT 1`);
  return client;
}

describe("on PostgreSQL", () => {
  it.each([
    ["COMMIT", {}],
    ["COMMIT", { onDuplicate: "replace" }],
    ["COMMIT", { group: "g" }],
    ["ROLLBACK", {}],
  ])("a waiting twin does not start before the %s of an add with %o", async (end, options) => {
    const connect = postgres.create();
    const producer = openQueue(undefined, { persistence: connect() });
    await producer.add("twin", { dedupeKey: "k", ...options });
    const client = await begin();
    expect(await producer.add("twin", { dedupeKey: "k", client, ...options })).toBe(1);
    const processor = vi.fn();
    const worker = openQueue(processor, {
      persistence: connect(),
      concurrency: 2,
      groups: { concurrency: 1 },
    });
    await worker.result(await worker.add("bystander", { priority: 1 }));
    expect(processor).toHaveBeenCalledTimes(1);
    await client.query(end);
    await worker.result(1);
  });

  it("a running twin finishes while a transaction that has added its follower is open", async () => {
    const { processor, call } = manual();
    const q = openQueue(processor, { persistence: postgres.create()() });
    await q.add("first", { dedupeKey: "k" });
    const running = await call(0);
    const client = await begin();
    await q.add("second", { dedupeKey: "k", onDuplicate: "replace", client });
    running.resolve();
    await q.result(1);
    await client.query("COMMIT");
    expect((await call(1)).data).toBe("second");
  });

  it.each([true, false])(
    "a twin that completed after the snapshot is not returned (it was running: %s)",
    async (wasRunning) => {
      const { processor, call } = manual();
      const q = openQueue(processor, { persistence: postgres.create()() });
      if (!wasRunning) await q.pause();
      await q.add("twin", { dedupeKey: "k" });
      if (wasRunning) await call(0);
      const client = await begin("REPEATABLE READ");
      await q.resume();
      (await call(0)).resolve();
      await q.result(1);
      await expect(q.add("again", { dedupeKey: "k", client })).rejects.toMatchObject({
        code: "40001",
      });
    },
  );

  it("only the add that waits for another transaction's key, and later adds, wait", async () => {
    const q = openQueue(() => {}, { persistence: postgres.create()() });
    const client = await begin();
    const held = await q.add("held", { dedupeKey: "k", client, delay: 3_600_000 });
    const ended = [];
    const add = (data, options?) => q.add(data, options).finally(() => ended.push(data));
    const adds = [add("earlier"), add("twin", { dedupeKey: "k" }), add("later")];
    await q.result(await adds[0]);
    const ticked = next(q, "completed");
    await q.schedule("s", { every: 20 }, "tick");
    expect([(await ticked).data, (await q.counts()).failed, ended]).toEqual([
      "tick",
      0,
      ["earlier"],
    ]);
    await client.query("COMMIT");
    expect((await Promise.all(adds))[1]).toBe(held);
    expect(ended).toEqual(["earlier", "twin", "later"]);
  });

  it("the counts of overlapping REPEATABLE READ adds are merged, with no worker", async () => {
    const persistence = postgres.create()();
    const q = openQueue(undefined, { persistence });
    const clients = await Promise.all(range(5).map(() => begin("REPEATABLE READ")));
    for (const client of clients) await q.add("x", { client });
    for (const client of clients) await client.query("COMMIT");
    await q.add("uncommitted", { client: await begin() });
    const { connection } = persistence;
    const rows = async (table) =>
      (await connection.query(`SELECT FROM ${connection.schema}.${table}`)).rowCount;
    await expect.poll(() => rows("millrace_count_changes")).toBe(0);
    expect([await rows("millrace_counts"), (await q.counts()).waiting]).toEqual([1, 5]);
  });
});

describe("on SQLite", () => {
  it("a remove that is rolled back aborts nothing, and result goes on waiting", async () => {
    const database = closedAfterTest(new DatabaseSync(sqliteFile()));
    const { processor, call } = manual();
    const q = openQueue(processor, { persistence: sqliteAdapter(database) });
    const results = Promise.all(q.addBatch(["running", "waiting"]).map((seq) => q.result(seq)));
    const running = await call(0);
    database.exec("BEGIN");
    expect([q.remove(1), q.remove(2)]).toEqual([true, true]);
    await sleep(20);
    database.exec("ROLLBACK");
    running.resolve(1);
    (await call(1)).resolve(2);
    expect([await results, running.signal.aborted]).toEqual([[1, 2], false]);
  });

  it("an add after a plain BEGIN waits for a busy worker's lock", async () => {
    const storage = onSqlite();
    const { connection } = closedAfterTest(sqliteAdapter(storage.place));
    const q = openQueue(undefined, { persistence: sqliteAdapter(connection.database) });
    q.addBatch(range(20_000));
    await start("worker.js", storage).heard("completed");
    for (const n of range(100)) {
      connection.database.exec("BEGIN");
      q.add(n);
      connection.database.exec("COMMIT");
    }
    expect(q.getJob(20_100).data).toBe(99);
  });
});
