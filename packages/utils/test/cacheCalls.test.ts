import { state } from "@millrace/core";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { cascadingCache, constant, fifo, lfu, linear, lru, memoryAdapter } from "../src/index.js";
import { byHand, localBus, mapTier, settle } from "./support/tiers.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe("throwOnError", () => {
  const strict = { throwOnError: true };
  const down = new Error("down");
  const fail = () => {
    throw down;
  };

  test("tells a failed origin from a missing key, for each caller of one look-up", async () => {
    const load = byHand();
    const cache = cascadingCache([{ load: fail }, { load }]);
    const answers = Promise.allSettled([cache.get("a", strict), cache.get("a")]);
    await load.answer(0, down);
    expect(await answers).toEqual([
      { status: "rejected", reason: down },
      { status: "fulfilled", value: undefined },
    ]);
    const missing = cache.get("a", strict);
    await load.answer(1, undefined);
    expect(await missing).toBeUndefined();
    await expect(cascadingCache([{ load: fail }]).get("a", strict)).rejects.toBe(down);
  });

  test("gives a stale value that stands in", async () => {
    const cache = cascadingCache([{ load: vi.fn(fail).mockReturnValueOnce(1 as never) }], {
      ttl: 10,
      staleIfError: 100,
    });
    await cache.get("a");
    vi.advanceTimersByTime(50);
    expect(await cache.get("a", strict)).toBe(1);
    vi.advanceTimersByTime(100);
    await expect(cache.get("a", strict)).rejects.toBe(down);
  });
});

describe("a save's ttl", () => {
  test.each([
    ["an adapter", memoryAdapter],
    ["a tier that keeps no expiry", mapTier],
  ])("takes the place of the cache's, on %s", async (_, newTier) => {
    const cache = cascadingCache<unknown>([newTier()], { ttl: 100 });
    await cache.save("short", 1, { ttl: 20 });
    await cache.save("long", 2, { ttl: 200 });
    vi.advanceTimersByTime(20);
    expect(await cache.get("short")).toBeUndefined();
    vi.advanceTimersByTime(179);
    expect(await cache.get("long")).toBe(2);
    vi.advanceTimersByTime(1);
    expect(await cache.get("long")).toBeUndefined();
  });

  test("is limited by a tier's own", async () => {
    const [fast, slow] = [memoryAdapter(), memoryAdapter()];
    await cascadingCache([{ ...fast, ttl: 5 }, slow], { writeThrough: true }).save("a", 1, {
      ttl: 20,
    });
    expect([fast.loadEntry("a")?.ttl, slow.loadEntry("a")?.ttl]).toEqual([5, 20]);
  });
});

describe("a late answer", () => {
  async function timedOut() {
    const [fast, load, bus] = [mapTier(), byHand(), localBus()];
    const cache = cascadingCache([fast, { load, timeout: 10 }], { bus });
    const first = cache.get("a");
    await vi.advanceTimersByTimeAsync(10);
    expect(await first).toBeUndefined();
    return { cache, fast, load, other: cascadingCache([mapTier()], { bus }) };
  }

  test("is kept, and serves whoever has asked since", async () => {
    const { cache, fast, load } = await timedOut();
    const second = cache.get("a");
    await load.answer(0, "late");
    expect([await second, await cache.get("a"), fast.data.get("a")]).toEqual([
      "late",
      "late",
      "late",
    ]);
    expect(load).toHaveBeenCalledTimes(2);
  });

  type Scene = Awaited<ReturnType<typeof timedOut>>;
  const readAgain =
    (value: unknown) =>
    async ({ cache, load }: Scene) => {
      void cache.get("a");
      await load.answer(1, value);
    };

  test.each<[string, (scene: Scene) => unknown]>([
    ["a save", ({ cache }) => cache.save("a", "new")],
    ["a delete", ({ cache }) => cache.delete("a")],
    ["an invalidate", ({ cache }) => cache.invalidate("a")],
    ["another process's change", ({ other }) => other.delete("a")],
    ["a later read's value", readAgain("new")],
    ["a later read's miss", readAgain(undefined)],
    ["destroy", ({ cache }) => cache.destroy()],
  ])("is dropped after %s", async (_, change) => {
    const scene = await timedOut();
    await change(scene);
    await settle();
    await scene.load.answer(0, "late");
    expect(scene.fast.data.get("a")).not.toBe("late");
  });
});

test("a callbag from load is refused, but a function can still be a value", async () => {
  const cache = cascadingCache([{ load: () => state(1).source }]);
  expect(await cache.get("a")).toBeUndefined();
  expect(cache.error.get()?.message).toContain("tier 0's load gave a callbag");

  const add = (a: number, b: number) => a + b;
  const functions = cascadingCache([mapTier(), { load: async () => add }]);
  await functions.get("a");
  await functions.invalidate("a");
  expect([await functions.get("a"), functions.error.get()]).toEqual([add, undefined]);
});

test("unknown options are refused, by functions that have none too", async () => {
  const cache = cascadingCache([memoryAdapter()]);
  const calls: [(...parameters: never[]) => unknown, ...unknown[]][] = [
    [memoryAdapter],
    [lru],
    [lfu],
    [fifo],
    [constant, 1],
    [linear, 1],
    [cache.load, "a"],
    [cache.get, "a"],
    [cache.save, "a", 1],
  ];
  for (const [fn, ...parameters] of calls) {
    expect(() => Reflect.apply(fn, cache, [...parameters, { max: 1 }])).toThrow(
      "unknown option max",
    );
  }
  expect(await Promise.all(["a"].map(cache.get.bind(cache) as never))).toEqual([undefined]);
});

test.each([memoryAdapter, lru, lfu, fifo])(
  "%o may be the callback of an array of objects",
  (make) => {
    expect([{ tenant: "a" }].map(make).map(Object.keys)).toEqual([Object.keys(make())]);
  },
);

test("a cache and its stores have tags, which keep Vue from wrapping them", () => {
  const cache = cascadingCache([memoryAdapter()]);
  expect([cache, cache.load("a")].map(String)).toEqual([
    "[object CascadingCache]",
    "[object Store]",
  ]);
});
