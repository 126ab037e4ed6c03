import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { cascadingCache, memoryAdapter } from "../src/index.js";
import { byHand, localBus, mapTier, record, settle } from "./support/tiers.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function twoCaches(options = {}) {
  const [bus, shared, own] = [localBus(), mapTier({ a: 1, b: 1 }), mapTier()];
  const writer = cascadingCache([memoryAdapter(), shared], { bus, ...options });
  const reader = cascadingCache([own, shared], { bus, ...options });
  return { bus, shared, own, writer, reader };
}

test("a save, an invalidate and a delete each reach the other cache's watchers", async () => {
  const { shared, own, writer, reader } = twoCaches();
  const heard = record(reader.load("a"));
  await writer.save("a", 2);
  await settle();
  shared.data.set("a", 3);
  await writer.invalidate("a");
  await settle();
  expect(shared.clear).not.toHaveBeenCalled();
  await writer.delete("a");
  await settle();
  expect([heard, own.data.size]).toEqual([[2, 3, undefined], 0]);
  expect(writer.stats.get()).toMatchObject({ hits: [0, 1], misses: 0 });
});

test("with a bus, a save goes as far as the first shared tier, unless told not to", () => {
  const save = (writeThrough?: boolean) => {
    const tiers = [mapTier(), { ...mapTier(), shared: true }, mapTier()];
    cascadingCache(tiers, { bus: localBus(), writeThrough }).save("a", 1);
    return tiers.map(({ data }) => data.size);
  };
  expect([save(), save(false), save(true)]).toEqual([
    [1, 1, 0],
    [1, 0, 0],
    [1, 1, 1],
  ]);
});

test("a key that nobody watches is looked up only when it is read again", async () => {
  const { shared, writer, reader } = twoCaches();
  const held = reader.load("a");
  await writer.save("a", 2);
  await settle();
  expect(shared.load).toHaveBeenCalledOnce();
  expect(held.get()).toBe(2);
});

test("after a gap in listening nothing stale stays, not even for evicted keys", async () => {
  const { bus, shared, reader } = twoCaches({ maxSize: 1 });
  await reader.get("b");
  const heard = record(reader.load("a"));
  shared.data.set("a", 2).set("b", 2);
  for (const listener of bus.listeners) listener.onListening();
  expect([heard, await reader.get("b"), await reader.get("a")]).toEqual([[2], 2, 2]);
  expect(reader.stats.get().hits).toEqual([1, 4]);
});

test("changes that could not be published are sent when the bus is back", async () => {
  const { bus, writer, reader } = twoCaches();
  const heard = [record(reader.load("a")), record(reader.load("b"))];
  bus.publish.mockRejectedValueOnce(new Error("down")).mockReturnValueOnce(new Promise(() => {}));
  await writer.save("a", 2);
  await writer.save("b", 2);
  expect([heard, writer.error.get()?.message]).toEqual([[[], []], "down"]);
  await vi.runAllTimersAsync();
  expect(heard).toEqual([[2], [2]]);
});

test.each([
  ["many keys", Array.from({ length: 3000 }, (_, n) => `键${n}`), 15],
  ["more keys than are worth naming", Array.from({ length: 10_001 }, (_, n) => `${n}`), 1],
  ["a key too long for a message", ["键".repeat(5000)], 1],
  ["awkward keys", ["\0", "\ud800", "__proto__"], 1],
])("%s travel in a few short messages", async (_, keys, most) => {
  const { bus, writer, reader } = twoCaches();
  const heard = record(reader.load(keys.at(-1) as string));
  await Promise.all(keys.map((key) => writer.save(key, "new")));
  await settle();
  expect(heard).toEqual(["new"]);
  expect(bus.publish.mock.calls.length).toBeLessThanOrEqual(most);
  for (const [text] of bus.publish.mock.calls) expect(Buffer.byteLength(text)).toBeLessThan(7000);
});

test.each(["nonsense", "null", '{"v":2,"from":"x","keys":["b"]}', '{"v":1,"from":"x","keys":[1]}'])(
  "the unknown message %s is reported, and taken to mean that anything may have changed",
  async (text) => {
    const { bus, shared, reader } = twoCaches();
    const heard = record(reader.load("a"));
    shared.data.set("a", 2);
    bus.publish(text);
    await settle();
    expect(heard).toEqual([2]);
    expect(reader.error.get()?.message).toContain("unknown message");
  },
);

test("a copy that lands on top of another process's change is taken back", async () => {
  const held: (() => void)[] = [];
  const bus = localBus((arrive) => held.push(arrive));
  const [shared, load] = [{ ...mapTier(), shared: true }, byHand()];
  const [reader, writer] = [0, 1].map(() => cascadingCache([shared, { load }], { bus }));
  const store = reader.load("a");
  record(store);
  await writer.delete("a");
  await load.answer(0, "old");
  expect(shared.data.get("a")).toBe("old");
  for (const arrive of held.splice(0)) arrive();
  await settle();
  await load.answer(1, "new");
  expect([store.get(), shared.data.get("a")]).toEqual(["new", "new"]);
});

test("a write that lands after its timeout is announced again", async () => {
  const bus = localBus();
  const shared = { ...mapTier({ a: 1 }), save: byHand(), timeout: 10 };
  const [reader, writer] = [0, 1].map(() => cascadingCache([shared], { bus }));
  const heard = record(reader.load("a"));
  await Promise.all([writer.save("a", 2), vi.runAllTimersAsync()]);
  shared.data.set("a", 2);
  await shared.save.answer(0);
  expect(heard).toEqual([2]);
});

test("destroy leaves the bus, and no timer, even with changes unsent", async () => {
  const { bus, writer, reader } = twoCaches();
  bus.publish.mockRejectedValue(new Error("down"));
  await writer.save("a", 2);
  writer.destroy();
  reader.destroy();
  await settle();
  expect([bus.listeners.size, vi.getTimerCount()]).toEqual([0, 0]);
});
