import { setTimeout as sleep } from "node:timers/promises";
import { subscribe } from "@millrace/core";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { DatabaseSync } from "@photostructure/sqlite";
import pg from "pg";
import { describe, expect, inject, it, onTestFinished } from "vitest";
import { manual, openQueue } from "../support/queues.js";
import { closedAfterTest, postgres, sqliteFile } from "../support/storages.js";

describe("inside the application's SQLite transaction", () => {
  function open(processor) {
    const database = closedAfterTest(new DatabaseSync(sqliteFile()));
    return { database, q: openQueue(processor, { persistence: sqliteAdapter(database) }) };
  }

  it("a job runs only after the commit, and a rollback leaves none", async () => {
    const ran = [];
    const { database, q } = open((_signal, data) => ran.push(data));
    let waiting = 0;
    onTestFinished(
      subscribe(q.waiting, (count) => {
        waiting = count;
      }).unsubscribe,
    );
    for (const end of ["ROLLBACK", "COMMIT"]) {
      database.exec("BEGIN");
      q.add(end);
      await sleep(60);
      expect(ran).toEqual([]);
      database.exec(end);
      await expect.poll(() => waiting).toBe(0);
    }
    await q.idle();
    expect([ran, q.list().length]).toEqual([["COMMIT"], 1]);
  });

  it("no outcome is stored, where a rollback would undo it", async () => {
    const { processor, call, calls } = manual();
    const { database, q } = open(processor);
    q.add("x");
    await call(0);
    database.exec("BEGIN");
    calls[0].resolve("done");
    await sleep(30);
    database.exec("ROLLBACK");
    await q.idle();
    expect(q.getJob(1)).toMatchObject({ result: "done", attempts: 1 });
  });

  it("a queue can be made, and survives the rollback of its tables", async () => {
    const database = closedAfterTest(new DatabaseSync(":memory:"));
    database.exec("BEGIN");
    const q = openQueue((_signal, data) => data, { persistence: sqliteAdapter(database) });
    q.add("undone");
    database.exec("ROLLBACK");
    expect(await q.result(q.add("kept"))).toBe("kept");
  });
});

describe.each(["READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE"])(
  "with a pg client at %s",
  (level) => {
    async function begin() {
      const client = new pg.Client(inject("postgresUrl"));
      await client.connect();
      onTestFinished(() => client.end());
      await client.query(`BEGIN ISOLATION LEVEL ${level}; SELECT 1`);
      return client;
    }

    it("a job runs only after the commit, a rollback leaves none, and nobody waits meanwhile", async () => {
      const ran = [];
      const q = openQueue((_signal, data) => ran.push(data), {
        persistence: postgres.create()(),
        groups: { concurrency: 1 },
      });
      await q.result(await q.add("before"));
      const [undone, kept] = [await begin(), await begin()];
      await q.result(await q.add("after the snapshot"));
      const lost = await q.add("undone", { client: undone, group: "g" });
      const [seq] = await q.addBatch(["kept"], { client: kept, group: "g", dedupeKey: "k" });
      await q.result(await q.add("meanwhile", { group: "g" }));
      expect(await q.counts()).toMatchObject({ waiting: 0, completed: 3 });
      expect((await kept.query("SHOW search_path")).rows).toEqual([
        { search_path: '"$user", public' },
      ]);

      await undone.query("ROLLBACK");
      await kept.query("COMMIT");
      await q.result(seq);
      expect(ran).toEqual(["before", "after the snapshot", "meanwhile", "kept"]);
      expect([await q.getJob(lost), await q.counts()]).toMatchObject([
        undefined,
        { waiting: 0, completed: 4 },
      ]);
    });
  },
);
