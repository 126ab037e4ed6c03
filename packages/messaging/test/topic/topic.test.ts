import { subscribe } from "@millrace/core";
import { memoryAdapter } from "@millrace/utils";
import { describe, expect, it } from "vitest";
import { topic } from "../../src/index.js";
import { attempt, range } from "../support/queues.js";
import { durable, everyStorage, shared, usersAdapter } from "../support/storages.js";
import { heard, openTopic, publishAll, until, values } from "../support/topics.js";

describe.each(everyStorage)("a topic on $name", (storage) => {
  const open = (options = {}) => openTopic({ persistence: storage.create()(), ...options });

  it("numbers messages from 1, and gives them back with their key and headers", async () => {
    const events = open();
    const before = Date.now();
    expect([events.depth.get(), events.latest.get()]).toEqual([0, undefined]);
    expect(await events.publish("a")).toBe(1);
    expect(await events.publish({ at: new Date(5) }, { key: "k", headers: { h: "1" } })).toBe(2);
    const second = await events.get(2);
    const timestamp = expect.toSatisfy((time) => time >= before && time <= Date.now());
    expect(second).toEqual({
      seq: 2,
      value: { at: new Date(5) },
      timestamp,
      key: "k",
      headers: { h: "1" },
    });
    expect([events.depth.get(), events.latest.get()]).toEqual([2, second]);
    for (const seq of [0, -1, 1.5, 3, Infinity]) expect(await events.get(seq)).toBeUndefined();
  });

  it("slices with both ends included, and keeps the order of calls that nobody awaits", async () => {
    const events = open();
    expect(await publishAll(events, range(2500, 1))).toEqual(range(2500, 1));
    expect(values(await events.slice())).toEqual(range(2500, 1));
    expect(values(await events.slice(2, 4))).toEqual([2, 3, 4]);
    expect(values(await events.slice(2499))).toEqual([2499, 2500]);
    expect(values(await events.slice(-Infinity, 1.5))).toEqual([1]);
    expect(await events.slice(4, 2)).toEqual([]);
  });

  it("reads more than one page of large messages", async () => {
    const events = open();
    await publishAll(
      events,
      range(5).map((i) => `${i}`.repeat(3_000_000)),
    );
    expect(values(await events.slice()).map((text) => text[0])).toEqual([..."01234"]);
  });

  it("keeps the newest maxSize messages", async () => {
    const events = open({ maxSize: 3 });
    await publishAll(events, range(100, 1));
    expect(values(await events.slice())).toEqual([98, 99, 100]);
    expect(await events.slice(1, 97)).toEqual([]);
    expect([events.depth.get(), await events.get(97)]).toEqual([3, undefined]);
  });

  it("tells a subscriber of latest every message, in order, even one that it publishes", async () => {
    const events = open({ maxSize: 2 });
    await events.ready;
    subscribe(events.latest, (message) => message?.value === 1 && events.publish("reply"));
    const messages = heard(events.latest);
    const depths = heard(events.depth);
    await events.publish(1);
    await until(events.latest, (message) => message?.seq === 2);
    await publishAll(events, [3, 4, 5, 6]);
    expect(values(messages)).toEqual([1, "reply", 3, 4, 5, 6]);
    expect(depths.at(-1)).toBe(2);
  });

  it("stores a message although a subscriber throws, and reports that", async () => {
    const events = open();
    await events.ready;
    subscribe(events.latest, () => {
      throw new Error("careless");
    });
    expect(await events.publish("a")).toBe(1);
    expect(events.errors.splice(0)).toMatchObject([{ message: "careless" }]);
  });

  it("publishes what its schema parses, and nothing that it refuses", async () => {
    const parse = (value) => (value === "bad" ? expect.fail("not a number") : Number(value));
    const events = open({ schema: { parse }, maxPayloadBytes: 10 });
    await expect(attempt(() => events.publish("bad"))).rejects.toThrow("not a number");
    await expect(attempt(() => events.publish(1 / 3))).rejects.toThrow("over the limit of 10");
    await expect(attempt(() => events.publish(1, { key: 1 }))).rejects.toThrow("key must be");
    expect(await events.publish("5")).toBe(1);
    expect(values(await events.slice())).toEqual([5]);
  });

  it("refuses calls after destroy, and keeps its stores' last values", async () => {
    const events = open();
    await events.publish("a");
    await events.destroy();
    for (const method of ["publish", "get", "slice"]) {
      await expect(attempt(() => events[method](1))).rejects.toThrow(
        `${method} cannot be used after destroy()`,
      );
    }
    expect([events.depth.get(), events.latest.get()?.value]).toEqual([1, "a"]);
  });
});

describe.each(durable)("a topic stored on $name", (storage) => {
  it("has its messages after a restart, and its seqs go on", async () => {
    const connect = storage.create();
    const name = "odd \0 \ud800 '; name";
    const odd = ["\0\ud800", undefined, JSON.parse('{"__proto__":1}'), new Map([[1n, NaN]])];
    const first = openTopic({ persistence: connect() }, name);
    await publishAll(first, ["dropped", ...odd]);
    await first.destroy();
    const second = openTopic({ persistence: connect(), maxSize: 4 }, name);
    await second.ready;
    expect([second.depth.get(), second.latest.get()?.seq]).toEqual([4, 5]);
    expect(values(await second.slice())).toEqual(odd);
    expect(await second.publish("next")).toBe(6);
    expect(await openTopic({ persistence: connect() }, "other").slice()).toEqual([]);
  });

  it("refuses a value that cannot be stored, with its path", async () => {
    const events = openTopic({ persistence: storage.create()() });
    await expect(attempt(() => events.publish({ run() {} }))).rejects.toThrow(
      /cannot be stored.*run/,
    );
    expect(await events.publish("fine")).toBe(1);
  });
});

describe.each(shared)("a topic shared on $name", (storage) => {
  it("tells subscribers each message of another connection", async () => {
    const connect = storage.create();
    const [here, there] = [1, 2].map(() => openTopic({ persistence: connect() }));
    await here.ready;
    const messages = heard(here.latest);
    await publishAll(there, range(1500));
    await until(here.depth, 1500);
    await until(here.latest, (message) => message?.seq === 1500);
    expect(values(messages)).toEqual(range(1500));
  });

  it("does not replay the past to a subscriber that comes before storage is ready", async () => {
    const connect = storage.create();
    await publishAll(openTopic({ persistence: connect() }), ["old", "older"]);
    const events = openTopic({ persistence: connect() });
    const messages = heard(events.latest);
    await publishAll(events, ["a", "b"]);
    expect(values(messages).filter((value) => value !== "older")).toEqual(["a", "b"]);
  });

  it("refuses tables of a newer format", async () => {
    const connect = storage.create();
    const persistence = connect();
    await openTopic({ persistence }).publish("a");
    const { connection } = persistence;
    const raise = "millrace_formats SET version = 99 WHERE component = 'topics'";
    if (connection.dialect === "sqlite") connection.database.exec(`UPDATE ${raise}`);
    else await connection.query(`UPDATE ${connection.schema}.${raise}`);
    await expect(
      attempt(() => topic("events", { persistence: connect() }).publish("b")),
    ).rejects.toMatchObject({
      code: "MILLRACE_NEWER_FORMAT",
    });
  });
});

describe("a topic", () => {
  it("answers at once, and keeps any value by reference in memory", () => {
    const events = topic("events");
    const value = { run() {} };
    expect(events.publish(value)).toBe(1);
    expect(events.get(1)?.value).toBe(value);
    expect(events.latest.get()).toBe(events.latest.get());
  });

  it("is one log for two objects on one adapter", () => {
    const persistence = memoryAdapter();
    const [a, b] = [1, 2].map(() => openTopic({ persistence }));
    const messages = heard(b.latest);
    expect([a.publish("a"), b.publish("b")]).toEqual([1, 2]);
    expect(values(messages)).toEqual(["a", "b"]);
  });

  it("throws when its adapter does, and loses nothing that was stored", () => {
    const adapter = usersAdapter();
    let isFull = false;
    const save = (id, value) => (isFull ? expect.fail("disk full") : adapter.save(id, value));
    const events = openTopic({ persistence: { ...adapter, save }, maxSize: 2 });
    events.publish("a");
    events.publish("b");
    isFull = true;
    expect(() => events.publish("lost")).toThrow("disk full");
    expect(values(events.slice())).toEqual(["a", "b"]);
    isFull = false;
    expect(events.publish("c")).toBe(3);
  });

  it("takes bounded room on an adapter with maxSize", () => {
    const saved = new Map();
    const events = openTopic({ persistence: usersAdapter(saved), maxSize: 10 });
    for (const i of range(5000)) events.publish(i);
    expect([...saved.values()].join("").length).toBeLessThan(20_000);
  });

  it("names a bad option", () => {
    const slow = { save() {}, load: async () => {}, clear() {} };
    expect(() => topic("")).toThrow("name must be");
    expect(() => topic("t", { maxSize: -1 })).toThrow("maxSize must be");
    expect(() => topic("t", { persistence: slow })).toThrow("got an async adapter");
    expect(() => topic("t").publish(1, { client: {} })).toThrow("except on PostgreSQL");
  });
});
