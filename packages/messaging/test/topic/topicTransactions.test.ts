import { startProxy } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import pg from "pg";
import { describe, expect, inject, it, onTestFinished } from "vitest";
import { link, turn } from "../support/bridges.js";
import { range } from "../support/queues.js";
import { closedAfterTest, newSchema, postgres, sqlite } from "../support/storages.js";
import { heard, nextOf, openSubscription, openTopic, until, values } from "../support/topics.js";

async function begin() {
  const client = new pg.Client(inject("postgresUrl"));
  await client.connect();
  onTestFinished(() => client.end());
  await client.query("BEGIN");
  return client;
}

describe("a topic on PostgreSQL", () => {
  it.each([
    ["COMMIT", ["slow", "quick"]],
    ["ROLLBACK", ["quick"]],
  ])("lets no reader pass over a slow transaction that ends in %s", async (ending, expected) => {
    const connect = postgres.create();
    const [slow, quick] = range(2).map(() => openTopic({ persistence: connect() }));
    await Promise.all([slow.publish("first"), quick.ready]);
    const client = await begin();
    await slow.publish("slow", { client });
    const overtaking = quick.publish("quick");
    const blocked = "SELECT FROM pg_locks WHERE pg_backend_pid() = ANY (pg_blocking_pids(pid))";
    await expect.poll(async () => (await client.query(blocked)).rowCount).toBeGreaterThan(0);

    // Readers, even new ones, are not held up meanwhile.
    const consumer = openSubscription(openTopic({ persistence: connect() }));
    expect(values(await consumer.pull(9))).toEqual(["first"]);
    expect(values(await quick.slice())).toEqual(["first"]);
    await client.query(ending);
    expect(await overtaking).toBe(expected.length + 1);
    expect(values(await consumer.pull(9))).toEqual(expected);
  });

  it("keeps a loop going through an outage", async () => {
    const schema = newSchema();
    const url = inject("postgresUrl");
    const proxy = closedAfterTest(await startProxy(Number(new URL(url).port)));
    const [far, near] = [proxy.reroute(url), url].map((address) =>
      openTopic({ persistence: closedAfterTest(postgresAdapter(address, { schema })) }),
    );
    const consumer = openSubscription(far);
    await Promise.all([far.ready, consumer.ready]);
    const waiting = nextOf(consumer);
    proxy.refuse();
    await until(consumer.error, Boolean);
    await expect(far.publish("refused")).rejects.toThrow();
    await near.publish("a");
    proxy.restore();
    expect(await waiting).toMatchObject({ seq: 1, value: "a" });
    await consumer.destroy();
    consumer.errors.length = 0;
  });
});

describe("a topic on SQLite", () => {
  it("shows nobody what the application's transaction then rolls back", async () => {
    const persistence = sqlite.create()();
    const { database } = persistence.connection;
    const [events, copy] = [openTopic({ persistence }), openTopic()];
    await link({ events: { topic: events } }, { events: { topic: copy } });
    const messages = heard(events.latest);
    const waiting = nextOf(openSubscription(events));
    for (const ending of ["ROLLBACK", "COMMIT"]) {
      database.exec("BEGIN");
      expect(events.publish(ending)).toBe(1);
      for (const _ of range(20)) await turn();
      database.exec(ending);
    }
    expect(await waiting).toMatchObject({ value: "COMMIT" });
    await Promise.all([until(copy.depth, 1), until(events.latest, Boolean)]);
    expect([values(copy.slice()), values(messages)]).toEqual([["COMMIT"], ["COMMIT"]]);
  });

  it("outlives the rollback of the transaction that made its tables", () => {
    const persistence = sqlite.create()();
    const { database } = persistence.connection;
    database.exec("BEGIN");
    const events = openTopic({ persistence });
    const consumer = openSubscription(events);
    events.publish("undone");
    database.exec("ROLLBACK");
    expect(events.publish("kept")).toBe(1);
    expect(values(consumer.pull(9))).toEqual(["kept"]);
  });
});
