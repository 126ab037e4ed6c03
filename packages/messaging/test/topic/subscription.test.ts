import { constant } from "@millrace/utils";
import { describe, expect, it } from "vitest";
import { jobQueue, subscription, topic } from "../../src/index.js";
import { attempt, range } from "../support/queues.js";
import { adapter, durable, everyStorage, postgres, shared } from "../support/storages.js";
import {
  heard,
  nextOf,
  openSubscription,
  openTopic,
  publishAll,
  until,
  values,
} from "../support/topics.js";

const counts = (consumer) => [consumer.backlog.get(), consumer.pending.get()];
const atOnce = { backoff: constant(0) };

describe.each(everyStorage)("a subscription on $name", (storage) => {
  async function open(messages, options = {}, topicOptions = {}) {
    const events = openTopic({ persistence: storage.create()(), ...topicOptions });
    await publishAll(events, messages);
    const consumer = openSubscription(events, options);
    await consumer.ready;
    return { events, consumer };
  }

  it("pulls in order, and counts what is left and what is in hand", async () => {
    const { events, consumer } = await open(["a", "b", "c"]);
    expect(counts(consumer)).toEqual([3, 0]);
    expect(await consumer.pull(2)).toMatchObject([
      { seq: 1, value: "a", attempts: 1, missed: 0 },
      { seq: 2, value: "b" },
    ]);
    expect(counts(consumer)).toEqual([1, 2]);
    expect(await Promise.all([2, 2, 3].map((seq) => consumer.ack(seq)))).toEqual([
      true,
      false,
      false,
    ]);
    await events.publish("d");
    expect(counts(consumer)).toEqual([2, 1]);
    expect(await consumer.pull(0)).toEqual([]);
    expect(values(await consumer.pull())).toEqual(["c"]);
    expect(values(await consumer.pull(Infinity))).toEqual(["d"]);
    expect(await consumer.pull(5)).toEqual([]);
  });

  it("gives each name every message, and shares them within a name", async () => {
    const { events, consumer } = await open([1, 2, 3]);
    const twin = openSubscription(events);
    expect(values(await consumer.pull(2))).toEqual([1, 2]);
    expect(values(await twin.pull(2))).toEqual([3]);
    for (const name of ["other:\0", undefined, undefined]) {
      expect(values(await openSubscription(events, { name }).pull(9))).toEqual([1, 2, 3]);
    }
  });

  it("starts where initialPosition says, if the name is new", async () => {
    const { events } = await open([1, 2]);
    const late = openSubscription(events, { name: "late", initialPosition: "latest" });
    await events.publish(3);
    expect(values(await late.pull(9))).toEqual([3]);
    const start = (options) => openSubscription(events, options).pull(9);
    expect(values(await start({ name: "second", initialPosition: 2 }))).toEqual([2, 3]);
    expect(values(await start({ initialPosition: "latest" }))).toEqual([1, 2, 3]);
  });

  it("delivers again after ackTimeout, and ignores the nack of whoever lost it", async () => {
    const { events, consumer } = await open(["a"], { ackTimeout: 30 });
    const twin = openSubscription(events);
    await consumer.pull();
    await until(consumer.backlog, 1);
    expect(consumer.pending.get()).toBe(0);
    expect(await twin.pull()).toMatchObject([{ value: "a", attempts: 2 }]);
    expect([await consumer.nack(1), await consumer.ack(1), await twin.ack(1)]).toEqual([
      false,
      true,
      false,
    ]);
  });

  it("holds a nacked message for its backoff, while later ones go on", async () => {
    const asked = [];
    const backoff = (...question) => (asked.push(question) === 1 ? 0 : 3_600_000);
    const { consumer } = await open(["a", "b"], { retry: { backoff } });
    const cause = new Error("busy");
    await consumer.pull();
    expect([await consumer.nack(1, cause), await consumer.nack(1)]).toEqual([true, false]);
    expect(await nextOf(consumer)).toMatchObject({ value: "a", attempts: 2 });
    await consumer.nack(1, cause);
    expect(counts(consumer)).toEqual([2, 0]);
    expect(values(await consumer.pull(9))).toEqual(["b"]);
    expect(asked).toEqual([
      [0, cause],
      [1, cause],
    ]);
  });

  it("never gives up on a message unless it is told to", async () => {
    const { consumer } = await open(["a"], { retry: atOnce });
    for (const attempts of range(8, 1)) {
      expect(await nextOf(consumer)).toMatchObject({ attempts });
      await consumer.nack(1);
    }
  });

  it("sends a message to the dead-letter topic after its last nack", async () => {
    const deadLetterTopic = topic("dead");
    const { events, consumer } = await open([], {
      deadLetterTopic,
      retry: { ...atOnce, maxRetries: 1 },
    });
    await events.publish("a", { key: "k", headers: { trace: "t" } });
    for (const _ of range(2))
      await consumer.nack((await nextOf(consumer)).seq, new RangeError("no"));
    const headers = {
      trace: "t",
      topic: "events",
      subscription: "audit",
      seq: "1",
      attempts: "2",
      error: "no",
      errorName: "RangeError",
    };
    expect(deadLetterTopic.slice()).toMatchObject([{ value: "a", key: "k", headers }]);
    expect(counts(consumer)).toEqual([0, 0]);
  });

  it("does so after its last timeout too, and goes on to the next", async () => {
    const deadLetterTopic = topic("dead");
    const options = { deadLetterTopic, ackTimeout: 5, retry: { maxRetries: 0 } };
    const { consumer } = await open(["a", "b"], options);
    await consumer.pull();
    await until(deadLetterTopic.depth, 1);
    expect(values(await consumer.pull())).toEqual(["b"]);
    expect(deadLetterTopic.get(1)).toMatchObject({ value: "a", headers: { attempts: "1" } });
  });

  it("keeps a message that the dead-letter topic refuses", async () => {
    const deadLetterTopic = { publish: () => expect.fail("full") };
    const { consumer } = await open(["a"], { deadLetterTopic, retry: { maxRetries: 0 } });
    await consumer.pull();
    await expect(attempt(() => consumer.nack(1))).rejects.toThrow("full");
    expect(counts(consumer)).toEqual([0, 1]);
  });

  it("says so when a limit with no dead-letter topic drops a message", async () => {
    const { consumer } = await open(["a"], { retry: { maxRetries: 0 } });
    await consumer.pull();
    await consumer.nack(1);
    expect(consumer.errors.splice(0)).toMatchObject([{ code: "MILLRACE_DROPPED", seq: 1 }]);
  });

  it("seeks, forgetting what was pending", async () => {
    const { consumer } = await open([1, 2, 3]);
    await consumer.pull(3);
    await consumer.seek(2);
    expect([counts(consumer), await consumer.ack(1)]).toEqual([[2, 0], false]);
    expect(await consumer.pull()).toMatchObject([{ seq: 2, attempts: 1 }]);
    await consumer.seek("latest");
    expect(await consumer.pull()).toEqual([]);
    await consumer.seek("earliest");
    expect(values(await consumer.pull(9))).toEqual([1, 2, 3]);
  });

  it("is told how many messages maxSize dropped, unread or awaiting a retry", async () => {
    const { events, consumer } = await open([1, 2], { retry: atOnce }, { maxSize: 3 });
    await consumer.pull(2);
    await consumer.nack(2);
    await publishAll(events, range(8, 3));
    expect(consumer.missed.get()).toBe(5);
    expect(await consumer.pull(2)).toMatchObject([
      { seq: 8, missed: 6 },
      { seq: 9, missed: 0 },
    ]);
    expect([consumer.missed.get(), ...counts(consumer), await consumer.ack(1)]).toEqual([
      6,
      1,
      3,
      true,
    ]);
  });

  it("iterates: waits for messages, takes none ahead, and ends at destroy", async () => {
    const { events, consumer } = await open([1, 2]);
    const loop = consumer[Symbol.asyncIterator]();
    expect((await loop.next()).value.value).toBe(1);
    expect(counts(consumer)).toEqual([1, 1]);
    const later = Promise.all([loop.next(), loop.next()]);
    await events.publish(3);
    expect((await later).map(({ value }) => value.value)).toEqual([2, 3]);
    const last = loop.next();
    await events.destroy();
    expect((await last).done).toBe(true);
    await expect(attempt(() => consumer.pull())).rejects.toThrow(
      "pull cannot be used after destroy()",
    );
  });

  it("wakes a waiting loop when another consumer's lease ends", async () => {
    const { events, consumer } = await open(["a"], { ackTimeout: 50 });
    await consumer.pull();
    expect(await nextOf(openSubscription(events))).toMatchObject({ value: "a", attempts: 2 });
  });

  it("hands back what it holds at destroy, with the attempt unspent", async () => {
    const { events, consumer } = await open([1, 2, 3]);
    await consumer.pull(2);
    await consumer.destroy();
    const again = await openSubscription(events).pull(9);
    expect(again).toMatchObject([1, 2, 3].map((seq) => ({ seq, attempts: 1 })));
  });

  it("has handed back by the time that any destroy of its topic resolves", async () => {
    const { events, consumer } = await open([1]);
    let hasLeft = false;
    await consumer.pull();
    Promise.resolve(consumer.destroy()).then(() => {
      hasLeft = true;
    });
    events.destroy();
    await events.destroy();
    expect(hasLeft).toBe(true);
  });

  it("tells subscribers of its stores each change", async () => {
    const { events, consumer } = await open([]);
    const [backlog, pending] = [heard(consumer.backlog), heard(consumer.pending)];
    await events.publish("a");
    await consumer.pull();
    await consumer.ack(1);
    expect([backlog, pending]).toEqual([
      [1, 0],
      [1, 0],
    ]);
  });
});

describe.each(durable)("a subscription stored on $name", (storage) => {
  it("goes on after a crash, with what was not acknowledged", async () => {
    const connect = storage.create();
    const before = topic("events", { persistence: connect() });
    await publishAll(before, [1, 2, 3, 4]);
    // A plain adapter has one process, so its leases end with that process.
    const crashed = subscription(before, {
      name: "audit",
      ackTimeout: storage === adapter ? Infinity : 20,
    });
    await crashed.pull(3);
    await crashed.ack(2);
    const consumer = openSubscription(openTopic({ persistence: connect() }), {
      initialPosition: "latest",
    });
    await until(consumer.backlog, 3);
    expect(await consumer.pull(9)).toMatchObject([
      { seq: 1, attempts: 2 },
      { seq: 3, attempts: 2 },
      { seq: 4, attempts: 1 },
    ]);
  });
});

describe.each(shared)("a subscription shared on $name", (storage) => {
  it("wakes for another connection's message, and counts that connection's work", async () => {
    const connect = storage.create();
    const [here, there] = [1, 2].map(() => openTopic({ persistence: connect() }));
    const waiting = nextOf(openSubscription(here));
    await there.publish("a");
    expect(await waiting).toMatchObject({ value: "a" });
    await until(openSubscription(there).pending, 1);
  });
});

describe("a subscription", () => {
  it("settles a message once a dead-letter topic on PostgreSQL has it", async () => {
    const deadLetterTopic = openTopic({ persistence: postgres.create()() }, "dead");
    const events = openTopic();
    const consumer = openSubscription(events, { deadLetterTopic, retry: { maxRetries: 0 } });
    events.publish("a");
    consumer.pull();
    expect([consumer.nack(1), consumer.pending.get()]).toEqual([true, 1]);
    await until(consumer.pending, 0);
    expect(values(await deadLetterTopic.slice())).toEqual(["a"]);
  });

  it("names a bad argument", () => {
    const events = topic("events");
    expect(() => subscription(jobQueue("q").inner.topic)).toThrow("made by topic()");
    expect(() => subscription(events, { initialPosition: "first" })).toThrow(
      '"earliest", "latest" or a seq',
    );
    expect(() => subscription(events, { ackTimeout: 0 })).toThrow("ackTimeout must be");
    expect(() => subscription(events, { retry: { max: 1 } })).toThrow("unknown option retry.max");
    expect(() => subscription(events, { deadLetterTopic: events })).toThrow("another topic");
    expect(() => subscription(events).ack({ seq: 1 })).toThrow("seq must be");
  });
});
