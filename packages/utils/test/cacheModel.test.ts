import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { type CascadingCache, cascadingCache } from "../src/index.js";
import { localBus, record } from "./support/tiers.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const KEYS = ["a", "b", "c"];

const step = fc.record({
  method: fc.constantFrom("load", "get", "save", "invalidate", "delete"),
  key: fc.constantFrom(...KEYS),
  process: fc.nat(2),
  pause: fc.constantFrom(0, 0, 1, 3, 10, 40),
});
const steps = fc.array(step, { maxLength: 40, size: "max" });
const delays = fc.infiniteStream(fc.nat(30), { noHistory: true });

type Delays = Iterator<number>;

/** Each call takes effect after one random delay and answers after another, or is synchronous. */
function slowTier(delays: Delays, entries: [string, string][] = []) {
  const data = new Map(entries);
  const wait = () => new Promise((resolve) => setTimeout(resolve, delays.next().value));
  const slowly = (act: () => unknown) =>
    delays.next().value < 5
      ? act()
      : wait()
          .then(act)
          .then((result) => wait().then(() => result));
  return {
    data,
    load: (key: string) => slowly(() => data.get(key)),
    save: (key: string, value: unknown) => slowly(() => data.set(key, value as string)),
    clear: (key: string) => slowly(() => data.delete(key)),
  };
}

const initial = () => KEYS.map((key): [string, string] => [key, `first ${key}`]);

test.each([
  ["as they are", {}],
  ["that time out", { timeout: 25 }],
])("racing calls on tiers %s leave no stale value anywhere", async (_, settings) => {
  const property = fc.asyncProperty(steps, delays, fc.nat(2), async (steps, delays, maxSize) => {
    const faster = [slowTier(delays), slowTier(delays)].map((tier) => ({ ...tier, ...settings }));
    const origin = slowTier(delays, initial());
    const cache = cascadingCache([...faster, origin], { writeThrough: true, maxSize });
    // Every value that each key has had, in the order of the calls.
    const history = new Map(initial().map(([key, value]) => [key, [value] as unknown[]]));
    const watched = cache.load("a");
    const heard = record(watched);
    const reads: Promise<boolean>[] = [];

    for (const [index, { method, key, pause }] of steps.entries()) {
      const values = history.get(key) ?? [];
      if (method === "save") values.push(`save ${index}`);
      if (method === "delete") values.push(undefined);
      const result = cache[method](key, values.at(-1));
      const since = values.length - 1;
      if (method === "get")
        reads.push(Promise.resolve(result).then((got) => values.includes(got, since)));
      if (pause) await vi.advanceTimersByTimeAsync(pause);
    }
    await vi.runAllTimersAsync();

    expect(await Promise.all(reads)).not.toContain(false);
    for (const [key, values] of history) {
      expect(origin.data.get(key)).toBe(values.at(-1));
      for (const { data } of faster) expect([undefined, values.at(-1)]).toContain(data.get(key));
    }
    expect(watched.get()).toBe(history.get("a")?.at(-1));
    expect(heard.at(-1) ?? watched.get()).toBe(watched.get());
  });
  await fc.assert(property, { seed: 7, numRuns: 300 });
});

test("racing processes on a bus end with no stale value in any tier or store", async () => {
  const property = fc.asyncProperty(steps, delays, async (steps, delays) => {
    const bus = localBus((arrive) => setTimeout(arrive, delays.next().value));
    const shared = { ...slowTier(delays), shared: true };
    const origin = slowTier(delays, initial());
    const privates = [0, 1, 2].map(() => slowTier(delays));
    const caches: CascadingCache<unknown>[] = privates.map((own) =>
      cascadingCache([own, shared, origin], { writeThrough: true, bus }),
    );
    const watched = caches.map((cache) => cache.load("a"));
    watched.forEach(record);

    for (const [index, { method, key, process, pause }] of steps.entries()) {
      // A key has one writer: two that write two shared tiers at once could each win in one.
      const isWrite = method === "save" || method === "delete";
      caches[isWrite ? KEYS.indexOf(key) : process][method](key, `save ${index}`);
      if (pause) await vi.advanceTimersByTimeAsync(pause);
    }
    await vi.runAllTimersAsync();

    for (const key of KEYS) {
      const truth = origin.data.get(key);
      for (const { data } of [shared, ...privates])
        expect([undefined, truth]).toContain(data.get(key));
      const reads = Promise.all(caches.map((cache) => cache.get(key)));
      if (key === "a") expect(watched.map((store) => store.get())).toEqual([truth, truth, truth]);
      await vi.runAllTimersAsync();
      expect(await reads).toEqual([truth, truth, truth]);
    }
  });
  await fc.assert(property, { seed: 8, numRuns: 300 });
});
