import { derived, effect, producer, reactiveLog, state, subscribe } from "@millrace/core";
import { expect, test, vi } from "vitest";
import { cascadingCache, memoryAdapter, transaction } from "../src/index.js";

const failure = new Error("no");

function failing(write: () => unknown) {
  return () => {
    write();
    throw failure;
  };
}

test("it returns fn's value, and watchers hear once", () => {
  const [a, b] = [state(1), state(2)];
  const heard: number[] = [];
  effect([a, b], (x, y) => heard.push(x + y));
  const result = transaction([a, b], () => {
    a.set(10);
    b.set(20);
    return "done";
  });
  expect([result, heard]).toEqual(["done", [3, 30]]);
});

test("on a throw each store has its very value back, and watchers hear nothing", () => {
  const original = { id: 1 };
  const store = state(original, { equals: (a, b) => a.id === b.id });
  const copy = derived([store], (value) => ({ ...value }));
  const watcher = vi.fn();
  subscribe(store, watcher);
  subscribe(copy, watcher);
  const write = () => {
    store.set({ id: 2 });
    expect(copy.get()).toEqual({ id: 2 });
    store.set({ id: 1 });
  };
  expect(() => transaction([store], failing(write))).toThrow(failure);
  expect(store.get()).toBe(original);
  expect(watcher).not.toHaveBeenCalled();
});

test("producers, logs and foreign stores roll back too", () => {
  const events = producer<number>(undefined, { initial: 0 });
  const log = reactiveLog<string>();
  const inner = state("a");
  const foreign = {
    get: () => inner.get(),
    set: (v: string) => inner.set(v),
    source: inner.source,
  };
  const watcher = vi.fn();
  for (const store of [log.tail(1), foreign]) subscribe<unknown>(store, watcher);
  const write = () => [events.emit(1), log.append("x"), foreign.set("b")];
  expect(transaction([events, log, foreign], failing(write), { silent: true })).toBeUndefined();
  expect([events.get(), log.length, foreign.get()]).toEqual([0, 0, "a"]);
  expect(watcher).not.toHaveBeenCalled();
});

test("an inner failure undoes only its own writes", () => {
  const a = state(0);
  transaction([a], () => {
    a.set(1);
    transaction(
      [a],
      failing(() => a.set(2)),
      { silent: true },
    );
  });
  expect(a.get()).toBe(1);
});

test("an outer failure undoes inner successes, on their own stores too", () => {
  const [a, b] = [state(0), state(0)];
  const write = () => {
    a.set(1);
    transaction([a, b], () => [a.set(2), b.set(2)]);
  };
  expect(() => transaction([a], failing(write))).toThrow(failure);
  expect([a.get(), b.get()]).toEqual([0, 0]);
});

test.each([false, true])("a promise is refused and rolled back, with silent %s", (silent) => {
  const a = state(0);
  const run = () => transaction([a], async () => failing(() => a.set(1))(), { silent });
  expect(run).toThrow(TypeError);
  expect(run).toThrow("must be synchronous");
  expect(a.get()).toBe(0);
});

test("a watcher that throws after the commit undoes nothing, and is not silenced", () => {
  const a = state(0);
  subscribe(
    a,
    failing(() => {}),
  );
  expect(() => transaction([a], () => a.set(1), { silent: true })).toThrow(failure);
  expect(a.get()).toBe(1);
});

test("a store that cannot go back does not keep the others from it", () => {
  const a = state(0);
  let value = 0;
  const stubborn = { get: () => value, set: failing(() => {}), source() {} };
  const run = () =>
    transaction(
      [a, stubborn],
      failing(() => a.set(++value)),
    );
  expect(run).toThrow("could not be rolled back");
  expect(a.get()).toBe(0);
});

test("a store that cannot be written is refused before fn runs", () => {
  const fn = vi.fn();
  for (const bad of [derived([], () => 1), null, 5]) {
    expect(() => transaction([state(0), bad as never], fn)).toThrow("stores[1] must be a writable");
  }
  expect(fn).not.toHaveBeenCalled();
});

test("a cache that refuses its write at the commit costs no other cache its own", () => {
  const tier = memoryAdapter();
  const destroyed = cascadingCache([memoryAdapter()]);
  const stores = [destroyed.load("a"), cascadingCache([tier]).load("a")];
  destroyed.destroy();
  const setAll = () => stores.map((store) => store.set(1));
  expect(() => transaction(stores, setAll)).toThrow("after destroy()");
  expect(tier.load("a")).toBe(1);
});
