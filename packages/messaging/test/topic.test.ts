import { subscribe } from "@millrace/core";
import { describe, expect, it } from "vitest";
import { topic } from "../src/index.js";
import { range } from "./support/queues.js";
import { adapter, memory, sqlite, usersAdapter } from "./support/storages.js";

const values = (messages) => messages.map((message) => message.value);

describe.each([memory, adapter, sqlite])("a topic on $name", (storage) => {
  const open = (options = {}) => topic("news", { persistence: storage.create()(), ...options });

  it("numbers messages from 1, and reads them by seq", () => {
    const news = open();
    expect([
      news.publish("a", { key: "k", headers: { h: "1" } }),
      news.publish(undefined),
      news.publish("c"),
    ]).toEqual([1, 2, 3]);
    expect(news.get(1)).toEqual({
      seq: 1,
      value: "a",
      key: "k",
      headers: { h: "1" },
      timestamp: expect.any(Number),
    });
    expect(values(news.slice())).toEqual(["a", undefined, "c"]);
    expect(values(news.slice(2, 2))).toEqual([undefined]);
    expect([news.get(0), news.get(4), news.slice(3, 2), news.slice(9)]).toEqual([
      undefined,
      undefined,
      [],
      [],
    ]);
  });

  it("keeps the newest maxSize, and says so in its stores", () => {
    const news = open({ maxSize: 2 });
    const [depths, latest] = [[], []];
    expect([news.depth.get(), news.latest.get()]).toEqual([0, undefined]);
    subscribe(news.depth, (depth) => depths.push(depth));
    subscribe(news.latest, (message) => latest.push(message));
    for (const value of "aab") news.publish(value);
    expect([depths, values(latest)]).toEqual([
      [1, 2],
      ["a", "a", "b"],
    ]);
    expect([news.get(1), news.slice().map(({ seq }) => seq)]).toEqual([undefined, [2, 3]]);
  });

  it("publishes what its schema parses, and nothing that it refuses", () => {
    const news = open({ schema: { parse: BigInt } });
    expect(() => news.publish("x")).toThrow();
    expect(news.get(news.publish("5"))).toMatchObject({ seq: 1, value: 5n });
  });

  it("names what is wrong with a call", () => {
    expect(() => open({ maxSize: -1 })).toThrow(
      /maxSize must be a whole number of 0 or more; got -1/,
    );
    const news = open();
    expect(() => news.publish(1, { headers: { n: 1 } })).toThrow(
      /headers must be an object whose values are strings/,
    );
    news.destroy();
    expect(() => news.publish(1)).toThrow(/publish cannot be used after destroy/);
  });
});

describe.each([adapter, sqlite])("a stored topic on $name", (storage) => {
  it("has its messages again, and its seqs go on", () => {
    const connect = storage.create();
    const before = topic("news", { persistence: connect(), maxSize: 3 });
    for (const n of range(100)) before.publish(new Date(n), { key: "k" });
    expect(() => before.publish({ f() {} })).toThrow(/\bf\b/);
    const after = topic("news", { persistence: connect(), maxSize: 2 });
    expect([after.slice(), after.latest.get()]).toEqual([before.slice(99), before.latest.get()]);
    expect(after.publish("next")).toBe(101);
  });
});

it("a topic is unchanged by a publish that could not be saved", () => {
  const persistence = usersAdapter();
  const news = topic("news", { persistence });
  const { save } = persistence;
  news.publish("a");
  persistence.save = () => {
    throw new Error("ENOSPC");
  };
  expect(() => news.publish("b")).toThrow("ENOSPC");
  persistence.save = save;
  expect([news.publish("c"), values(topic("news", { persistence }).slice())]).toEqual([
    2,
    ["a", "c"],
  ]);
});
