import { setImmediate } from "node:timers/promises";
import { derived, effect, state, subscribe } from "@millrace/core";
import { takeSnapshot } from "@millrace/internal";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { cascadingCache, fifo, lfu, lru, memoryAdapter, transaction } from "../src/index.js";
import { byHand, mapTier, record, settle } from "./support/tiers.js";

const down = new Error("down");
const fail = () => {
  throw down;
};

describe("loading", () => {
  test("synchronous tiers fill the store at once, and a hit is copied to faster tiers only", () => {
    const tiers = [mapTier(), mapTier(), mapTier({ a: 1 }), mapTier({ a: 2 })];
    const cache = cascadingCache(tiers);
    expect(cache.load("a").get()).toBe(1);
    expect(cache.load("a")).toBe(cache.load("a"));
    expect(tiers.map((tier) => tier.save.mock.calls)).toEqual([[["a", 1]], [["a", 1]], [], []]);
    expect(tiers.map((tier) => tier.load.mock.calls.length)).toEqual([1, 1, 1, 0]);
    expect([cache.has("a"), cache.has("b"), cache.size]).toEqual([true, false, 1]);
  });

  test.each([null, 0, "", false, NaN])("%j is a value, not a miss", async (value) => {
    expect(await cascadingCache([mapTier({ a: value }), mapTier({ a: 1 })]).get("a")).toBe(value);
  });

  test("10,000 concurrent loads of one key make one look-up", async () => {
    const load = byHand();
    const cache = cascadingCache([mapTier(), { load }]);
    const stores = new Set(Array.from({ length: 10_000 }, () => cache.load("a")));
    const gets = Array.from({ length: 10_000 }, () => cache.get("a"));
    const heard = record(cache.load("a"));
    expect([stores.size, cache.load("a").get()]).toEqual([1, undefined]);
    await load.answer(0, "value");
    expect(new Set(await Promise.all(gets))).toEqual(new Set(["value"]));
    expect([heard, load.mock.calls.length]).toEqual([["value"], 1]);
  });

  test.each([fail, async () => fail()])(
    "a tier that is down is a miss, and is reported",
    async (load) => {
      const cache = cascadingCache([mapTier(), { load }, mapTier({ a: 1 })]);
      const errors = record(cache.error);
      expect(await cache.get("a")).toBe(1);
      expect([errors, cache.error.get()]).toEqual([[down], down]);
    },
  );

  test("get asks again after a miss; load only after a failure", async () => {
    const tier = mapTier();
    const cache = cascadingCache([tier]);
    expect([await cache.get("a"), cache.size]).toEqual([undefined, 0]);
    tier.load.mockImplementationOnce(fail);
    for (let n = 0; n < 5; n++) cache.load("a");
    expect(tier.load).toHaveBeenCalledTimes(3);
    tier.data.set("a", 1);
    expect(await cache.get("a")).toBe(1);
  });

  test("a tier keeps its `this`, and a replaced `load` is the one that is called", async () => {
    class Origin {
      #value = 1;
      load() {
        return this.#value;
      }
    }
    const load = vi.fn();
    expect(await cascadingCache([{ ...memoryAdapter(), load }, new Origin()]).get("a")).toBe(1);
    expect(load).toHaveBeenCalledExactlyOnceWith("a");
  });

  test("a derived store can load the key that it depends on", async () => {
    const cache = cascadingCache([mapTier({ a: 1 }), { load: async (key) => `far ${key}` }]);
    const key = state("a");
    const seen: unknown[] = [];
    record(cache.stats);
    effect([derived((get) => get(cache.load(get(key))))], (value) => seen.push(value));
    key.set("b");
    await settle();
    expect(seen).toEqual([1, undefined, "far b"]);
  });

  test("a watcher that throws is reported, and strands nobody", async () => {
    const fast = mapTier();
    const cache = cascadingCache([fast, { load: async () => 1 }]);
    subscribe(cache.load("a"), fail);
    expect(await cache.get("a")).toBe(1);
    await settle();
    expect([cache.error.get(), fast.data.get("a")]).toEqual([down, 1]);
  });
});

describe("writing", () => {
  test.each([
    [false, [2, 1]],
    [true, [2, 2]],
  ])("with writeThrough %s, save and set leave the tiers at %j", (writeThrough, values) => {
    const tiers = [mapTier({ a: 1, b: 1 }), mapTier({ a: 1, b: 1 })];
    const cache = cascadingCache(tiers, { writeThrough });
    cache.save("a", 2);
    cache.load("b").update((n) => Number(n) + 1);
    for (const key of ["a", "b"]) {
      expect(tiers.map((tier) => tier.data.get(key))).toEqual(values);
      expect(cache.load(key).get()).toBe(2);
    }
  });

  test("invalidate and delete act on the same store", async () => {
    const tiers = [mapTier({ a: 1 }), mapTier({ a: 1 })];
    const cache = cascadingCache(tiers);
    const heard = record(cache.load("a"));
    tiers[0].data.set("a", 2);
    await cache.invalidate("a");
    await cache.delete("a");
    expect([cache.has("a"), cache.size, ...tiers.map(({ data }) => data.size)]).toEqual([
      false,
      0,
      0,
      0,
    ]);
    await cache.save("a", 3);
    expect(heard).toEqual([2, undefined, 3]);
  });

  test.each([
    ["save", "saved"],
    ["delete", undefined],
  ] as const)("a %s overtakes a look-up", async (method, value) => {
    const [fast, load] = [mapTier(), byHand()];
    const cache = cascadingCache([fast, { load }]);
    const [store, waiting] = [cache.load("a"), cache.get("a")];
    cache[method]("a", "saved");
    expect(await waiting).toBe(value);
    await load.answer(0, "old");
    expect([store.get(), fast.data.get("a")]).toEqual([value, value]);
  });

  test("of two look-ups the later wins, whichever answers first", async () => {
    const load = byHand();
    const cache = cascadingCache([{ load }]);
    const waiting = cache.get("a");
    cache.invalidate("a");
    await load.answer(1, "new");
    await load.answer(0, "old");
    expect([await waiting, await cache.get("a")]).toEqual(["new", "new"]);
  });

  test("a watcher that saves in turn has the last word", () => {
    const tier = mapTier();
    const cache = cascadingCache([tier]);
    subscribe(cache.load("a"), (value) => value === 1 && cache.save("a", 2));
    cache.save("a", 1);
    expect([cache.load("a").get(), tier.data.get("a")]).toEqual([2, 2]);
  });

  test("a tier that failed to clear a key is not believed until it has been refilled", async () => {
    const [fast, origin] = [mapTier({ a: "old" }), mapTier({ a: "new" })];
    const cache = cascadingCache([fast, { load: origin.load }]);
    fast.clear.mockRejectedValueOnce(down);
    await cache.delete("a");
    expect([cache.error.get(), await cache.get("a")]).toEqual([down, "new"]);
    await cache.invalidate("a");
    expect([origin.load.mock.calls.length, fast.data.get("a")]).toEqual([1, "new"]);
  });

  test("a set in a transaction reaches the tiers only if it commits", () => {
    const tier = mapTier({ a: 1 });
    const store = cascadingCache([tier]).load("a");
    const heard = record(store);
    transaction([store], () => [store.set(2), fail()], { silent: true });
    expect([store.get(), heard, tier.save.mock.calls]).toEqual([1, [], []]);
    transaction([store], () => {
      store.set(3);
      transaction([store], () => [store.set(4), fail()], { silent: true });
    });
    expect([heard, tier.save.mock.calls]).toEqual([[3], [["a", 3]]]);
  });

  test("a rollback of a save that has reached the tiers saves the old value again", () => {
    const tier = mapTier({ a: 1 });
    const store = cascadingCache([tier]).load("a");
    const restore = takeSnapshot(store);
    store.set(2);
    restore?.();
    expect([store.get(), tier.data.get("a")]).toEqual([1, 1]);
  });
});

describe("eviction", () => {
  interface Use {
    added: number;
    last: number;
    count: number;
  }

  test.each([
    ["lru", lru(), (a: Use, b: Use) => a.last - b.last],
    ["the default", undefined, (a: Use, b: Use) => a.last - b.last],
    ["lfu", lfu(), (a: Use, b: Use) => a.count - b.count || a.last - b.last],
    ["fifo", fifo(), (a: Use, b: Use) => a.added - b.added],
  ])("%s agrees with a sorted list", (_, eviction, compare) => {
    const keys = [..."abcdefg"];
    const call = fc.tuple(
      fc.constantFrom("load", "load", "get", "save", "delete"),
      fc.constantFrom(...keys),
    );
    const property = fc.property(fc.array(call, { maxLength: 80, size: "max" }), (calls) => {
      const cache = cascadingCache([{ load: () => 1 }], { maxSize: 4, eviction });
      const uses = new Map<string, Use>();
      for (const [time, [method, key]] of calls.entries()) {
        cache[method](key, 1);
        if (method === "delete") uses.delete(key);
        else {
          const [victim] = [...uses].sort((a, b) => compare(a[1], b[1]));
          if (!uses.has(key) && uses.size === 4) uses.delete(victim[0]);
          const { added = time, count = 0 } = uses.get(key) ?? {};
          uses.set(key, { added, last: time, count: count + 1 });
        }
        expect(keys.filter((key) => cache.has(key))).toEqual([...uses.keys()].sort());
      }
    });
    fc.assert(property, { seed: 2, numRuns: 100 });
  });

  test.each([lru(), lfu(), fifo()])("policy %# keeps the newest of many keys", (eviction) => {
    const cache = cascadingCache([{ load: () => 1 }], { maxSize: 100, eviction });
    const keys = Array.from({ length: 1000 }, (_, n) => `${n}`);
    for (const key of keys) cache.load(key);
    expect(keys.filter((key) => cache.has(key))).toEqual(keys.slice(-100));
  });

  test("a caller whose key is evicted while loading still gets its value", async () => {
    const cache = cascadingCache([{ load: async (key) => key }], { maxSize: 1 });
    const store = cache.load("z");
    expect(await Promise.all([..."abca"].map((key) => cache.get(key)))).toEqual([..."abca"]);
    expect([store.get(), cache.size]).toEqual(["z", 1]);
  });

  test("an evicted store lives on while held or watched, and no longer", async () => {
    const cache = cascadingCache([{ load: () => "loaded" }], { maxSize: 1 });
    const heard = record(cache.load("watched"));
    const held = cache.load("held");
    const left = new WeakRef(cache.load("left"));
    subscribe(cache.load("left"), () => {}).unsubscribe();
    cache.load("last");
    await setImmediate();
    gc?.();
    expect([left.deref(), cache.has("watched"), cache.size]).toEqual([undefined, false, 1]);
    cache.save("watched", "saved");
    cache.save("held", "saved");
    expect([heard, held.get()]).toEqual([["saved"], "saved"]);
    expect(cache.load("held")).toBe(held);
  });
});

test("stats count each tier's hits, misses and errors, watched or not", async () => {
  const slow = mapTier({ b: 2 });
  const cache = cascadingCache([mapTier({ a: 1 }), slow]);
  for (const key of ["a", "b", "a", "c"]) await cache.get(key);
  expect(cache.stats.get()).toEqual({ storeHits: 1, hits: [1, 1], misses: 1, errors: 0 });
  expect(cache.stats.get()).toBe(cache.stats.get());

  const heard = record(cache.stats);
  const errors = derived([cache.stats], (stats) => stats.errors);
  slow.load.mockImplementationOnce(fail);
  await cache.get("d");
  expect([errors.get(), heard.at(-1)]).toEqual([
    1,
    { storeHits: 1, hits: [1, 1], misses: 2, errors: 1 },
  ]);
  heard.length = 0;
  for (let n = 0; n < 1000; n++) cache.load("a");
  expect(cache.stats.get().storeHits).toBe(1001);
  await expect.poll(() => heard.map((stats) => stats.storeHits)).toEqual([1001]);
});

test.each([
  [() => cascadingCache(mapTier() as never), "tiers must be an array"],
  [() => cascadingCache([{} as never]), "tiers[0] must be an object with load(key)"],
  [() => cascadingCache([{ ...mapTier(), ttl: -1 }]), "tiers[0].ttl must be"],
  [() => cascadingCache([], { maxSize: 1.5 }), "maxSize must be"],
  [() => cascadingCache([], { eviction: lru as never }), "eviction must be a policy"],
  [() => cascadingCache([]).load(1 as never), "key must be a string; got 1"],
])("bad input %# is refused by name", (call, message) => {
  expect(call).toThrow(message);
});

test("after destroy, waiting callers are answered and new calls are refused", async () => {
  const cache = cascadingCache([{ load: async () => 1 }]);
  await cache.get("hot");
  const waiting = cache.get("a");
  cache.destroy();
  expect(await waiting).toBe(1);
  expect(() => cache.load("hot")).toThrow("load was called after destroy()");
  expect(() => cache.save("a", 1)).toThrow("after destroy()");
  await expect(cache.get("a")).rejects.toThrow("after destroy()");
});
