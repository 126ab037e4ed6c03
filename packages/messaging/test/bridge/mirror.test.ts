import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { WINDOW } from "../../src/bridge/wire/limits.js";
import { jobQueue, topic, topicBridge } from "../../src/index.js";
import {
  connected,
  dial,
  link,
  openBridge,
  serve,
  transportPair,
  turn,
} from "../support/bridges.js";
import { range } from "../support/queues.js";
import { durable, everyStorage, shared, usersAdapter } from "../support/storages.js";
import { heard, openTopic, publishAll, until, values } from "../support/topics.js";

const named = (events, options = {}) => ({ events: { topic: events, ...options } });
const reaches = (events, value) => until(events.latest, (message) => message?.value === value);

describe.each(everyStorage)("a mirrored topic on $name", (storage) => {
  const open = () => openTopic({ persistence: storage.create()() });

  it("carries values, keys, headers and times both ways, with no echo", async () => {
    const [a, b] = [open(), open()];
    await a.publish("before the bridge");
    const { bridge, peer } = await link(named(a), named(b));
    await a.publish(new Map([["\0\ud800", 1n]]), { key: "k", headers: { h: "1" } });
    await until(b.depth, 2);
    await b.publish("back");
    await reaches(a, "back");
    await a.publish("last");
    await reaches(b, "last");
    expect(await b.slice()).toEqual(await a.slice());
    expect([a.depth.get(), bridge.errors, peer.errors]).toEqual([4, [], []]);
  });

  it("loses and repeats nothing while the link is cut again and again", async () => {
    const [a, b] = [open(), open()];
    const { proxy, bridge, peer } = await link(named(a), named(b));
    for (const round of range(12)) {
      await connected(bridge, peer);
      await publishAll(a, range(50, 50 * round));
      await publishAll(b, range(50, 50 * round).map(String));
      for (const _ of range(round % 6)) await turn();
      proxy.cut();
      await until(peer.status, "disconnected");
    }
    await Promise.all([a, b].map((side) => until(side.depth, (depth) => depth >= 1200)));
    for (const side of [a, b]) {
      const all = values(await side.slice());
      expect(all.filter((value) => typeof value === "number")).toEqual(range(600));
      expect(all.filter((value) => typeof value === "string")).toEqual(range(600).map(String));
    }
  });

  it("gets all of a peer's messages after a restart, though a relay of the last few came first", async () => {
    const [origin, small, late] = [openTopic(), openTopic({ maxSize: 3 }), open()];
    const join = (a, b) => transportPair().map((end, i) => openBridge(end, named([a, b][i])));
    const lostHub = openTopic();
    const bridges = [...join(lostHub, origin), ...join(lostHub, small)];
    for (const i of range(10)) await reaches(small, origin.publish(i) - 1);
    for (const bridge of bridges) bridge.destroy();

    const hub = open();
    join(hub, small);
    join(hub, late);
    await until(late.depth, 3);
    join(hub, origin);
    origin.publish(10);
    await Promise.all([late, small].map((side) => reaches(side, 10)));
    const all = [7, 8, 9, ...range(7), 10];
    expect([values(await hub.slice()), values(await late.slice())]).toEqual([all, all]);
    expect([origin.depth.get(), values(small.slice())]).toEqual([11, [8, 9, 10]]);
  });

  it("drops the second copy where three topics are joined in a ring", async () => {
    const ring = [open(), open(), open()];
    ring.forEach((side, i) => {
      const [left, right] = transportPair();
      openBridge(left, named(side));
      openBridge(right, named(ring[(i + 1) % 3]));
    });
    for (const [i, side] of ring.entries()) await publishAll(side, range(10, 10 * i));
    await Promise.all(ring.map((side) => until(side.depth, (depth) => depth >= 30)));
    await ring[0].publish(30);
    await Promise.all(ring.map((side) => until(side.depth, (depth) => depth >= 31)));
    for (const side of ring)
      expect(values(await side.slice()).sort((x, y) => x - y)).toEqual(range(31));
  });
});

describe.each(durable)("a mirrored topic stored on $name", (storage) => {
  it("goes on where it was after both sides restart", async () => {
    const connections = [storage.create(), storage.create()];
    for (const round of range(2)) {
      const [a, b] = connections.map((connect) => openTopic({ persistence: connect() }));
      await a.publish(`a${round}`);
      const { bridge, peer } = await link(named(a), named(b));
      await reaches(b, `a${round}`);
      await b.publish(`b${round}`);
      await reaches(a, `b${round}`);
      const all = ["a0", "b0", "a1", "b1"].slice(0, 2 * round + 2);
      expect([values(await a.slice()), values(await b.slice())]).toEqual([all, all]);
      for (const thing of [peer, bridge, a, b]) await thing.destroy();
    }
  });
});

describe.each(shared)("a mirrored topic shared on $name", (storage) => {
  it("sends what another connection publishes, and stores once what comes through two servers", async () => {
    const connect = storage.create();
    const [first, second, third] = range(3).map(() => openTopic({ persistence: connect() }));
    const page = openTopic();
    await link(named(first), named(page));
    await link(named(second), named(page));
    page.publish("up");
    await reaches(third, "up");
    await third.publish("down");
    await reaches(page, "down");
    page.publish("end");
    await reaches(third, "end");
    const all = ["up", "down", "end"];
    expect([values(page.slice()), values(await third.slice())]).toEqual([all, all]);
  });
});

describe("a mirrored topic", () => {
  it("keeps a place at latest, though the link drops before any message", async () => {
    const [a, b] = [openTopic(), openTopic()];
    const [near, far] = transportPair();
    a.publish("old");
    openBridge(near, named(a));
    openBridge(far, named(b, { initialPosition: "latest" }));
    await expect.poll(() => far.sent.join()).toContain("follow");
    far.status.set("disconnected");
    await publishAll(a, [1, 2, 3]);
    far.status.set("connected");
    await reaches(b, 3);
    expect(values(b.slice())).toEqual([1, 2, 3]);
  });

  it("brings three messages once and in order if the link dropped before the first", async () => {
    const [a, b] = [openTopic(), openTopic()];
    const { proxy, peer } = await link(named(a), named(b));
    proxy.refuse();
    await until(peer.status, "disconnected");
    for (const value of [1, 2, 3]) b.publish(value);
    proxy.restore();
    await reaches(a, 3);
    expect(values(a.slice())).toEqual([1, 2, 3]);
  });

  it("passes one peer's messages to the others, and none is sent back", async () => {
    const hub = openTopic();
    const spokes = range(3).map(() => {
      const [near, far] = transportPair();
      const events = openTopic();
      openBridge(near, named(hub));
      openBridge(far, named(events));
      return { events, near, far };
    });
    spokes[0].events.publish("news");
    await Promise.all(spokes.map(({ events }) => reaches(events, "news")));
    hub.publish("end");
    await Promise.all(spokes.map(({ events }) => reaches(events, "end")));
    const carried = ({ sent }) => sent.join().includes("news");
    expect(spokes.map(({ near, far }) => [carried(far), carried(near)])).toEqual([
      [true, false],
      [false, true],
      [false, true],
    ]);
  });

  it("writes nothing to storage for a peer that only follows", async () => {
    const adapter = usersAdapter();
    let writes = 0;
    const save = (id, value) => ++writes && adapter.save(id, value);
    const [hub, page] = [openTopic({ persistence: { ...adapter, save } }), openTopic()];
    hub.publish("first");
    await link(named(hub), named(page));
    writes = 0;
    for (const i of range(20)) await reaches(page, hub.publish(i) - 2);
    expect(writes).toBe(20);
  });

  it("reports no loss after a reconnect when all that was dropped were echoes", async () => {
    const [a, b] = [openTopic(), openTopic({ maxSize: 4 })];
    const { proxy, bridge, peer } = await link(named(a), named(b));
    for (const i of range(21)) await reaches(b, a.publish(i) - 1);
    b.publish("before");
    await reaches(a, "before");
    proxy.cut();
    b.publish("after");
    await reaches(a, "after");
    expect([...bridge.errors, ...peer.errors].join()).not.toContain("missed");
  });

  it("serves many peers, each with the topics that both name", async () => {
    const [a, b, secret] = [openTopic(), openTopic(), openTopic()];
    const { port, bridge } = await serve({ a: { topic: a }, b: { topic: b } });
    const copies = range(20).map(() => openTopic());
    for (const [i, copy] of copies.entries()) dial(port, { [i % 2 ? "a" : "b"]: { topic: copy } });
    const nosy = dial(port, { secret: { topic: secret }, a: { topic: jobQueue("a").inner.topic } });
    a.publish("a");
    b.publish("b");
    await Promise.all(copies.map((copy, i) => reaches(copy, i % 2 ? "a" : "b")));
    await Promise.all([until(bridge.peers, 21), connected(nosy)]);
    expect(nosy.errors.map((error) => error.message)).toEqual([
      'topicBridge "secret": the server does not offer this name',
      'topicBridge "a": it is a queue here, and a topic there',
    ]);
  });

  it("follows filter, readOnly and initialPosition", async () => {
    const [a, b] = [openTopic(), openTopic()];
    a.publish(0);
    b.publish("refused");
    const filter = ({ value }) => value % 2 === 0;
    const [near, far] = transportPair();
    openBridge(near, named(a, { filter, readOnly: true }));
    await connected(openBridge(far, named(b, { initialPosition: "latest" })));
    await publishAll(a, [1, 2, 3, 4]);
    await reaches(b, 4);
    expect([values(a.slice()), values(b.slice())]).toEqual([range(5), ["refused", 2, 4]]);
  });

  it("reports a message that cannot cross, and carries the next", async () => {
    const parse = (value) => (value === "invalid" ? expect.fail("no good") : value);
    const [a, b] = [openTopic(), openTopic({ schema: { parse } })];
    const filter = ({ value }) => value !== "thrown" || expect.fail("careless");
    const { bridge, peer } = await link(named(a, { filter }), named(b));
    const large = "é".repeat(9_000_000);
    await publishAll(a, [() => {}, "thrown", large + large, "invalid", large, "fine"]);
    await reaches(b, "fine");
    expect(values(b.slice()).map((text) => text.length)).toEqual([large.length, 4]);
    expect([...bridge.errors, ...peer.errors].map((error) => error.message)).toEqual([
      expect.stringContaining("message 1 was not sent"),
      expect.stringContaining("message 2 was not sent: careless"),
      expect.stringMatching(/message 3 was not sent.* bytes on the wire/),
      expect.stringContaining("refused the peer's message 4: no good"),
    ]);
  });

  it("carries a burst that is longer than maxSize on both sides", async () => {
    const [a, b] = [openTopic({ maxSize: 5 }), openTopic({ maxSize: 5 })];
    const { bridge, peer } = await link(named(a), named(b));
    a.publish("first");
    await reaches(b, "first");
    const messages = heard(b.latest);
    await publishAll(a, range(3000));
    await reaches(b, 2999);
    expect([values(messages), bridge.errors, peer.errors]).toEqual([range(3000), [], []]);
  });

  it("sends a stuck peer one window, and tells both sides what maxSize then dropped", async () => {
    const adapter = usersAdapter();
    let isFull = false;
    const save = (id, value) => (isFull ? expect.fail("disk full") : adapter.save(id, value));
    const [a, b] = [openTopic({ maxSize: 100 }), openTopic({ persistence: { ...adapter, save } })];
    const [near, far] = transportPair();
    const bridges = [openBridge(near, named(a)), openBridge(far, named(b))];
    a.publish("first");
    await reaches(b, "first");
    isFull = true;
    for (const i of range(2000)) {
      a.publish(`${i}`.padEnd(10_000));
      if (i % 20 === 0) await turn();
    }
    a.publish("last");
    expect(near.sent.join("").length).toBeLessThan(1.1 * WINDOW);
    isFull = false;
    await reaches(b, "last");
    const told = bridges.map(
      ({ errors }) => errors.find((error) => error.code === "MILLRACE_MISSED")?.missed,
    );
    expect(told).toEqual([2002 - b.depth.get(), 2002 - b.depth.get()]);
  });

  it("notices a silent link by heartbeat, and goes on over a new one", async () => {
    const [a, b] = [openTopic(), openTopic()];
    const { proxy, bridge, peer } = await link(named(a), named(b), { heartbeatMs: 100 });
    proxy.freeze();
    await publishAll(
      a,
      range(5000).map((i) => `${i}`.padEnd(1000)),
    );
    await until(b.depth, 5000);
    await until(bridge.peers, 1);
    expect(values(b.slice()).map(Number)).toEqual(range(5000));
    expect([...bridge.errors, ...peer.errors].join()).toContain("silent for 200 ms");
  });

  it("sends what was published just before destroy, and closes its transport", async () => {
    const [a, b] = [openTopic(), openTopic()];
    const { peer, bridge } = await link(named(a), named(b));
    b.publish("first");
    await reaches(a, "first");
    b.publish("farewell");
    peer.destroy();
    await Promise.all([reaches(a, "farewell"), until(bridge.status, "disconnected")]);
    expect([peer.status.get(), peer.transport.status.get(), bridge.errors]).toEqual([
      "closed",
      "closed",
      [],
    ]);
  });

  it("stays exact on a user's transport, whichever end breaks and whenever", async () => {
    const step = fc.tuple(fc.constantFrom("publish", "down", "up", "tick", "turn"), fc.nat(1));
    const run = async (steps) => {
      const sides = [topic("a"), topic("b")];
      const ends = transportPair();
      const bridges = ends.map((end, i) => openBridge(end, named(sides[i])));
      const published = [[], []];
      const publish = (i) => sides[i].publish([i, published[i].push(published[i].length) - 1]);
      for (const [what, i] of steps) {
        if (what === "publish") publish(i);
        else if (what === "down") ends[i].status.set("disconnected");
        else if (what === "up") ends[i].status.set("connected");
        else await (what === "turn" ? turn() : undefined);
      }
      for (const [i, end] of ends.entries()) {
        end.status.set("connected");
        publish(i);
      }
      await Promise.all(
        sides.map((side) => until(side.depth, (depth) => depth >= published.flat().length)),
      );
      await turn();
      for (const side of sides) {
        const from = (i) =>
          values(side.slice())
            .filter(([origin]) => origin === i)
            .map(([, n]) => n);
        expect([from(0), from(1)]).toEqual(published);
      }
      expect(bridges.flatMap((bridge) => bridge.errors)).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 60, size: "max" }), run), {
      seed: 7,
      numRuns: 200,
      timeout: 10_000,
      endOnFailure: true,
    });
  });

  it("starts a new session when a transport's send throws", async () => {
    const [a, b] = [openTopic(), openTopic()];
    const [near, far] = transportPair();
    let failures = 0;
    const send = (frame) =>
      frame.includes("news") && failures++ === 0 ? expect.fail("jammed") : near.send(frame);
    const bridge = openBridge({ ...near, send }, named(a));
    openBridge(far, named(b));
    a.publish("news");
    await reaches(b, "news");
    expect(bridge.errors).toMatchObject([{ message: "jammed" }]);
  });

  it("names a bad argument", () => {
    const [end] = transportPair();
    const jobs = jobQueue("jobs").inner.topic;
    expect(() => topicBridge(Promise.resolve(), {})).toThrow("an awaited wsMessageServer");
    expect(() => topicBridge(end, { events: topic("t") })).toThrow("must be { topic }");
    expect(() => topicBridge(end, named({}))).toThrow("a topic, or a queue's inner.topic");
    expect(() => topicBridge(end, named(jobs, { filter() {} }))).toThrow("left out for a queue");
    expect(() => topicBridge(end, named(topic("t"), { reconnect: 1 }))).toThrow("unknown option");
    expect(() => topicBridge(end, {}, { reconnect: 1 })).toThrow("a third argument must be");
    openBridge(end, {});
    expect(() => topicBridge(end, {})).toThrow("name all topics in one call");
  });
});
