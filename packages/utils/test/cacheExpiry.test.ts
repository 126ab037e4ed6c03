import { subscribe } from "@millrace/core";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { cascadingCache, memoryAdapter } from "../src/index.js";
import { sqliteAdapter } from "../src/sqlite/index.js";
import { byHand, mapTier, record, settle } from "./support/tiers.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms);

function counter() {
  let count = 0;
  return { load: () => ++count };
}

describe("ttl", () => {
  test.each([
    ["an adapter", memoryAdapter],
    ["a tier that keeps no expiry", mapTier],
  ])("a value in %s is looked up again when its time is over", async (_, tier) => {
    const cache = cascadingCache([tier(), counter()], { ttl: 1000, maxSize: 1 });
    const heard = record(cache.load("a"));
    await pass(999);
    await cache.get("evicts a");
    expect([await cache.get("a"), cache.has("a")]).toEqual([1, true]);
    await pass(1);
    expect([cache.has("a"), await cache.get("a"), heard]).toEqual([false, 3, [3]]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test("an entry with 2 s left, copied to a tier whose ttl is 60 s, expires in 2 s", async () => {
    const [fast, slow] = [memoryAdapter(), sqliteAdapter(":memory:")];
    slow.save("a", 1, { ttl: 10_000 });
    await pass(8000);
    const cache = cascadingCache([{ ...fast, ttl: 60_000 }, slow]);
    expect(await cache.get("a")).toBe(1);
    expect(fast.loadEntry("a")).toEqual({ value: 1, ttl: 2000 });
    await pass(2000);
    expect([fast.load("a"), await cache.get("a")]).toEqual([undefined, undefined]);
  });

  test("each tier has its own ttl, or else the cache's", async () => {
    const tiers = [
      { ...memoryAdapter(), ttl: 10 },
      memoryAdapter(),
      { ...memoryAdapter(), ttl: Infinity },
    ];
    const plain = mapTier();
    const cache = cascadingCache([...tiers, plain], { ttl: 500, writeThrough: true });
    await cache.save("a", 1);
    expect(tiers.map((tier) => tier.loadEntry("a")?.ttl)).toEqual([10, 500, Infinity]);
    expect(plain.save).toHaveBeenCalledWith("a", 1, { ttl: 500 });
    await pass(10);
    await cache.get("a");
    expect(cache.stats.get().hits).toEqual([0, 1, 0, 0]);
  });

  test("a user's last tier is the origin: the cache's ttl never hides or clears its data", async () => {
    const origin = mapTier();
    const cache = cascadingCache([memoryAdapter(), origin], { ttl: 10, writeThrough: true });
    await cache.save("a", 1);
    await pass(100);
    expect([await cache.get("a"), origin.clear.mock.calls]).toEqual([1, []]);
  });

  test("an expired value is not shown while its successor loads", async () => {
    const load = byHand();
    const cache = cascadingCache([{ load }], { ttl: 10 });
    cache.save("a", "old");
    await pass(10);
    expect(cache.load("a").get()).toBeUndefined();
    await load.answer(0, "new");
    expect(cache.load("a").get()).toBe("new");
  });

  test("without maxSize, expired keys do not pile up", async () => {
    const cache = cascadingCache([counter()], { ttl: 10 });
    for (let n = 0; n < 1000; n++) {
      await cache.get(`key ${n}`);
      vi.advanceTimersByTime(1);
    }
    expect(cache.size).toBeLessThan(30);
  });
});

describe("stale values", () => {
  async function expired(options: object) {
    const [tier, load] = [memoryAdapter(), byHand()];
    const open = () => cascadingCache([tier, { load }], { ttl: 100, ...options });
    const cache = open();
    await cache.save("a", "old");
    await pass(150);
    return { cache, open, tier, load };
  }

  test("are served at once while one look-up revalidates", async () => {
    const { cache, load } = await expired({ staleWhileRevalidate: 1000 });
    const heard = record(cache.load("a"));
    expect([await cache.get("a"), await cache.get("a")]).toEqual(["old", "old"]);
    await load.answer(0, "new");
    expect([await cache.get("a"), heard, load.mock.calls.length]).toEqual(["new", ["new"], 1]);
  });

  test("are served from a tier too, and dropped once the origin has none", async () => {
    const { open, tier, load } = await expired({ staleWhileRevalidate: true });
    const cache = open();
    expect(await cache.get("a")).toBe("old");
    await load.answer(0, undefined);
    expect([cache.has("a"), tier.loadEntry("a")]).toEqual([false, undefined]);
  });

  test("outlast a failed revalidation, but not their window", async () => {
    const { cache, load } = await expired({ staleWhileRevalidate: 1000 });
    const store = cache.load("a");
    await load.answer(0, new Error("down"));
    expect([store.get(), await cache.get("a")]).toEqual(["old", "old"]);
    await pass(950);
    const waiting = cache.get("a");
    expect(store.get()).toBeUndefined();
    await load.answer(1, "new");
    expect(await waiting).toBe("new");
  });

  test("are not served for a key that has been invalidated", async () => {
    const { cache, load } = await expired({ staleWhileRevalidate: 1000 });
    cache.invalidate("a");
    const waiting = cache.get("a");
    await load.answer(0, "new");
    expect(await waiting).toBe("new");
  });

  test.each([
    [{ staleIfError: 1000 }, new Error("down"), "old"],
    [{ staleIfError: true }, new Error("down"), "old"],
    [{ staleIfError: 1000 }, undefined, undefined],
    [{ staleIfError: 50 }, new Error("down"), undefined],
    [{}, new Error("down"), undefined],
  ])("with %j and an origin that answers %s, callers get %s", async (options, answer, value) => {
    const { cache, open, load } = await expired(options);
    const waiting = [cache.get("a"), open().get("a")];
    await load.answer(0, answer);
    await load.answer(1, answer);
    expect(await Promise.all(waiting)).toEqual([value, value]);
  });

  test("stand in without flicker while the origin is tried again", async () => {
    const { cache, load } = await expired({ staleIfError: true });
    const store = cache.load("a");
    await load.answer(0, new Error("down"));
    const heard = record(store);
    cache.load("a");
    await load.answer(1, "new");
    expect(heard).toEqual(["new"]);
  });

  test("do not come back after a delete", async () => {
    const { cache, load } = await expired({ staleIfError: true, staleWhileRevalidate: true });
    const store = cache.load("a");
    await cache.delete("a");
    const waiting = cache.get("a");
    await load.answer(1, new Error("down"));
    expect([await waiting, store.get()]).toEqual([undefined, undefined]);
  });
});

describe("timeout", () => {
  test("a tier that hangs counts as a miss, and its late answer is ignored", async () => {
    const load = byHand();
    const cache = cascadingCache([{ load, timeout: 50 }, mapTier({ a: "origin" })]);
    const store = cache.load("a");
    await pass(49);
    expect(store.get()).toBeUndefined();
    await pass(1);
    await load.answer(0, "late");
    expect(store.get()).toBe("origin");
    expect(cache.error.get()?.message).toBe(
      "cascadingCache: tier 0 timed out, with no answer in 50 ms",
    );
  });

  test("the cache's own is for the tiers that have none", async () => {
    const origin = byHand();
    const tiers = [{ load: byHand() }, { load: origin, timeout: Infinity }];
    const store = cascadingCache(tiers, { timeout: 50 }).load("a");
    await pass(500);
    await origin.answer(0, "slow");
    expect(store.get()).toBe("slow");
  });

  test("a tier that answers in time leaves no timer", async () => {
    await cascadingCache([{ load: async () => 1, timeout: 50 }]).get("a");
    await settle();
    expect(vi.getTimerCount()).toBe(0);
  });

  test("a write that hangs holds up no caller, and the newest write follows it", async () => {
    const tier = { ...mapTier({ a: "old" }), save: byHand(), timeout: 50 };
    const cache = cascadingCache([tier, mapTier()], { writeThrough: true });
    for (const value of [1, 2, 3, 4]) await Promise.all([cache.save("a", value), pass(50)]);
    await cache.invalidate("a");
    expect([await cache.get("a"), tier.load.mock.calls]).toEqual([4, []]);
    await tier.save.answer(0);
    await tier.save.answer(1);
    expect(tier.save.mock.calls).toEqual([
      ["a", 1],
      ["a", 4],
    ]);
  });
});

test("the timer that tells watchers of store hits ends with them, or with the cache", () => {
  const cache = cascadingCache([counter()]);
  cache.load("a");
  const watcher = subscribe(cache.stats, () => {});
  cache.load("a");
  watcher.unsubscribe();
  expect(vi.getTimerCount()).toBe(0);

  const heard = record(cache.stats);
  cache.load("a");
  cache.destroy();
  expect([vi.getTimerCount(), heard.at(-1)?.storeHits]).toEqual([0, 2]);
});
