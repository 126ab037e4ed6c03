import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { startProxy } from "@millrace/testing";
import { constant, shutdown } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import pg from "pg";
import { describe, expect, inject, it, onTestFinished, vi } from "vitest";
import { subscription, topic } from "../../src/index.js";
import { startProgram } from "../support/programs.js";
import { attempt } from "../support/queues.js";
import {
  adapter,
  closedAfterTest,
  durable,
  everyStorage,
  memory,
  newSchema,
  sqlite,
  sqliteFile,
} from "../support/storages.js";
import {
  nextOf,
  openSubscription,
  openTopic,
  publishAll,
  until,
  values,
} from "../support/topics.js";

const HOUR = 3_600_000;
const lastAttempt = { retry: { maxRetries: 0 } };
const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

async function open(storage, messages, options = {}) {
  const events = openTopic({ persistence: storage.create()() });
  await publishAll(events, messages);
  return { events, consumer: openSubscription(events, options) };
}

describe.each(everyStorage)("a message in hand on $name", (storage) => {
  it("becomes a dead letter when its last attempt times out, though nobody pulls", async () => {
    const deadLetterTopic = openTopic({}, "dead");
    const options = { ...lastAttempt, deadLetterTopic, ackTimeout: 20 };
    const { consumer } = await open(storage, ["a"], options);
    await consumer.pull();
    await until(deadLetterTopic.depth, 1);
    await expect.poll(() => [consumer.backlog.get(), consumer.pending.get()]).toEqual([0, 0]);
    expect(deadLetterTopic.slice()).toMatchObject([
      { value: "a", headers: { attempts: "1", errorName: "TimeoutError" } },
    ]);
  });

  it("gets more time from extend, while it is this consumer's", async () => {
    const { events, consumer } = await open(storage, ["slow", "lost", "done"], { ackTimeout: 500 });
    const twin = openSubscription(events);
    await consumer.pull(3);
    expect(await Promise.all([consumer.extend(1, HOUR), consumer.ack(3)])).toEqual([true, true]);
    expect(await nextOf(twin)).toMatchObject({ value: "lost", attempts: 2 });
    expect(await twin.pull(9)).toEqual([]);
    const answers = [consumer.extend(2), consumer.extend(3), twin.extend(1), consumer.extend(1)];
    expect(await Promise.all(answers)).toEqual([false, false, false, true]);
    expect(await nextOf(twin)).toMatchObject({ value: "slow", attempts: 2 });
    await expect(attempt(() => consumer.extend(1, -1))).rejects.toThrow("ms must be");
  });

  it("does not time out for the time that the event loop is blocked", async () => {
    const { consumer } = await open(storage, ["a", "b"], { ackTimeout: 600 });
    await consumer.pull(2);
    block(900);
    await consumer.ack(1);
    expect(await consumer.pull(9)).toEqual([]);
    expect(await nextOf(consumer)).toMatchObject({ value: "b", attempts: 2 });
  });

  it("is finished before close resolves, and no other is taken", async () => {
    const { events, consumer } = await open(storage, ["a", "b"]);
    const loop = consumer[Symbol.asyncIterator]();
    await loop.next();
    const closing = consumer.close();
    expect([await consumer.pull(), (await loop.next()).done]).toEqual([[], true]);
    await sleep(20);
    expect(await consumer.ack(1)).toBe(true);
    await closing;
    expect(values(await openSubscription(events).pull(9))).toEqual(["b"]);
  });

  it("is handed back when close times out", async () => {
    const { events, consumer } = await open(storage, ["a"]);
    await consumer.pull();
    await consumer.close({ timeout: 1 });
    expect(await nextOf(openSubscription(events))).toMatchObject({ value: "a", attempts: 1 });
    await expect(events.close({ wait: 1 })).rejects.toThrow("unknown option wait");
  });
});

describe.each(durable)("a subscription stored on $name", (storage) => {
  it("puts the stored value in a dead letter, whatever its handler did to it", async () => {
    const deadLetterTopic = topic("dead");
    const { consumer } = await open(storage, [{ n: 1 }], { ...lastAttempt, deadLetterTopic });
    (await nextOf(consumer)).value.n = 2;
    await consumer.nack(1);
    expect(values(deadLetterTopic.slice())).toEqual([{ n: 1 }]);
  });

  it("finishes what is in hand at the adapter's shutdown, and hands back the rest", async () => {
    const connect = storage.create();
    const persistence = connect();
    const events = openTopic({ persistence });
    await publishAll(events, ["quick", "hung", "unread"]);
    const consumer = openSubscription(events);
    await consumer.pull(2);
    const done = shutdown(persistence, { timeout: 2000 });
    expect(await consumer.pull()).toEqual([]);
    await Promise.all([events.publish("late"), consumer.ack(1)]);
    expect(await done).toEqual({ timedOut: true, errors: [] });
    await expect(attempt(() => events.publish(1))).rejects.toThrow("after destroy()");
    expect(await openSubscription(openTopic({ persistence: connect() })).pull(9)).toMatchObject(
      ["hung", "unread", "late"].map((value) => ({ value, attempts: 1 })),
    );
  });
});

describe.each([memory, adapter, sqlite])("a clock that jumps, on $name", (storage) => {
  function jump(ms) {
    const now = Date.now;
    const spy = vi.spyOn(Date, "now").mockImplementation(() => now() + ms);
    onTestFinished(() => spy.mockRestore());
  }

  it("delays neither a retry nor a timeout when it is set back a day", async () => {
    const options = { ackTimeout: 200, retry: { backoff: constant(200) } };
    const { consumer } = await open(storage, ["nacked", "unanswered"], options);
    consumer.pull(2);
    consumer.nack(1);
    jump(-24 * HOUR);
    const again = [];
    for await (const message of consumer) {
      consumer.ack(message.seq);
      if (again.push(message.value) === 2) break;
    }
    expect(again.sort()).toEqual(["nacked", "unanswered"]);
  });

  it("delivers within a minute a retry that came due while the machine slept", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const { consumer } = await open(storage, ["a"], { retry: { backoff: constant(8 * HOUR) } });
    consumer.nack(consumer.pull()[0].seq);
    const delivered = vi.fn();
    nextOf(consumer).then(delivered);
    await vi.advanceTimersByTimeAsync(1000);
    vi.setSystemTime(Date.now() + 9 * HOUR);
    await vi.advanceTimersByTimeAsync(60_000);
    expect(delivered).toHaveBeenCalledWith(expect.objectContaining({ value: "a", attempts: 2 }));
  });
});

const databases = [
  {
    name: "SQLite",
    create() {
      const file = sqliteFile();
      const source = `(await import("@millrace/utils/sqlite")).sqliteAdapter(${JSON.stringify(file)})`;
      return { source, persistence: closedAfterTest(sqliteAdapter(file)) };
    },
  },
  {
    name: "PostgreSQL",
    create() {
      const given = [inject("postgresUrl"), { schema: newSchema() }];
      const source = `(await import("@millrace/utils/postgres")).postgresAdapter(...${JSON.stringify(given)})`;
      return { source, persistence: closedAfterTest(postgresAdapter(...given)) };
    },
  },
];

describe.each(databases)("a consumer in another process, on $name", (database) => {
  /** Runs `body` in a process that has pulled the one message. */
  async function start(options, body) {
    const { source, persistence } = database.create();
    const events = openTopic({ persistence });
    await events.publish("a");
    const program = startProgram(`
      import { subscription, topic } from "@millrace/messaging";
      const persistence = ${source};
      const consumer = subscription(topic("events", { persistence }), { name: "audit", ${options} });
      const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
      await consumer.pull();
      console.log("pulled");
      ${body}
      await persistence.close();`);
    await once(program.child.stdout, "data");
    return { events, ...program };
  }

  it("keeps its message while it blocks for longer than ackTimeout", async () => {
    const body = "block(6000); console.log(String(await consumer.ack(1)));";
    const { events, exited, lines } = await start("ackTimeout: 4000", body);
    const stolen = nextOf(openSubscription(events));
    expect([await Promise.race([exited, stolen]), lines]).toEqual([0, ["pulled", "true"]]);
  });

  it("loses it when it blocks for longer than maxBlockMs", async () => {
    const { events } = await start("ackTimeout: 300, maxBlockMs: 500", "block(Infinity);");
    expect(await nextOf(openSubscription(events))).toMatchObject({ value: "a", attempts: 2 });
  });

  it("leaves its dead letter to another, if it is killed while publishing it", async () => {
    const dying = `{ publish: () => process.kill(process.pid, "SIGKILL") }`;
    const options = `ackTimeout: 500, retry: { maxRetries: 0 }, deadLetterTopic: ${dying}`;
    const { events, exited } = await start(options, "await consumer.nack(1);");
    await exited;
    const deadLetterTopic = openTopic({}, "dead");
    openSubscription(events, { ...lastAttempt, ackTimeout: 500, deadLetterTopic });
    expect(await until(deadLetterTopic.latest, Boolean)).toMatchObject({ value: "a" });
  });
});

describe("a subscription on SQLite", () => {
  it("delivers a message again whose ack was rolled back, while others are in hand", async () => {
    const persistence = sqlite.create()();
    const events = openTopic({ persistence });
    await publishAll(events, ["a", "b"]);
    const consumer = openSubscription(events, { ackTimeout: 600 });
    consumer.pull(2);
    consumer.extend(2, HOUR);
    persistence.connection.database.exec("BEGIN");
    consumer.ack(1);
    persistence.connection.database.exec("ROLLBACK");
    block(200);
    expect(await nextOf(consumer)).toMatchObject({ value: "a", attempts: 2 });
  });
});

describe("a subscription on PostgreSQL", () => {
  it("keeps messages whose ack or extend waits for a pool that its handlers hold", async () => {
    const [url, schema] = [inject("postgresUrl"), newSchema()];
    const pool = new pg.Pool({ connectionString: url, max: 1 });
    onTestFinished(() => pool.end());
    const [here, there] = [pool, url].map((target) =>
      openTopic({ persistence: closedAfterTest(postgresAdapter(target, { schema })) }),
    );
    await publishAll(there, ["acked", "extended"]);
    const consumer = openSubscription(here, { ackTimeout: 3000 });
    await consumer.pull(2);
    const client = await pool.connect();
    const acked = consumer.ack(1);
    const extended = await consumer.extend(2, HOUR);
    const stolen = await Promise.race([nextOf(openSubscription(there)), sleep(3500)]);
    client.release();
    expect([stolen, extended, await acked, await consumer.ack(2)]).toEqual([
      undefined,
      true,
      true,
      true,
    ]);
  });

  it("closes within its timeout while the database is silent", async () => {
    const url = inject("postgresUrl");
    const proxy = await startProxy(Number(new URL(url).port));
    const options = { schema: newSchema(), queryTimeout: HOUR };
    const persistence = closedAfterTest(postgresAdapter(proxy.reroute(url), options));
    const events = topic("events", { persistence });
    await events.publish("a");
    await subscription(events, { name: "audit" }).pull();
    proxy.freeze({ newOnes: true });
    const publishing = events.publish("b");
    await events.close({ timeout: 200 });
    proxy.restore();
    expect(await publishing).toBe(2);
    await events.destroy();
    await persistence.close();
    await proxy.close();
  });
});
