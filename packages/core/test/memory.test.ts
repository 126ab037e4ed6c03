import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import {
  batch,
  derived,
  effect,
  map,
  pipe,
  producer,
  state,
  subscribe,
  switchMap,
} from "../src/index.js";
import { fail, hear, sink } from "./helpers.js";

async function isCollected(ref) {
  // A WeakRef holds its target until the end of the turn that made or read it.
  await nextTurn();
  globalThis.gc();
  return ref.deref() === undefined;
}

const watchers = {
  "a read": (store) => store.get(),
  "a subscriber that left": (store, change) => {
    const heard = hear(store);
    change();
    heard.stop();
  },
  "a sink that left": (store, change) => {
    const messages = sink(store);
    batch(() => {
      change();
      store.get();
    });
    messages.stop();
  },
  "a disposed effect": (store, change) => {
    const dispose = effect((get) => void get(store));
    change();
    dispose();
  },
  "an effect that threw": (store) => expect(() => effect([store], fail)).toThrow(),
};

const builders = {
  "a declared derived": (source, fn) => derived([derived([source], fn), source], fn),
  "a tracked derived": (source, fn) => derived((get) => fn(get(source))),
  "an operator": (source, fn) => pipe(source, map(fn)),
  "a flattening operator": (source, fn) =>
    pipe(
      source,
      switchMap(() => derived([source], fn)),
    ),
};

const cases = Object.keys(builders).flatMap((node) =>
  Object.keys(watchers).map((watcher) => [node, watcher]),
);

test.each(cases)("%s is collected after %s, while its source lives", async (node, watcher) => {
  const source = state(0);
  const others = hear(derived([source], (n) => n));
  const ref = (() => {
    // The node holds its function, so the function goes only if the node does.
    const fn = (n) => n;
    watchers[watcher](builders[node](source, fn), () => source.set(1));
    return new WeakRef(fn);
  })();
  expect(await isCollected(ref)).toBe(true);
  source.set(2);
  expect(others.at(-1)).toBe(2);
});

test("a watched store is kept, though nothing else refers to it", async () => {
  const source = producer();
  const ref = new WeakRef(derived([source], (n) => n));
  const heard = [];
  subscribe(ref.deref(), (n) => heard.push(n));
  expect(await isCollected(ref)).toBe(false);
  source.emit(1);
  expect(heard).toEqual([1]);
});

test("a branch that is no longer read is collected", async () => {
  const source = state(0);
  const branch = state(derived([source], (n) => n));
  const ref = new WeakRef(branch.get());
  const heard = hear(derived((get) => get(get(branch))));
  branch.set(state(5));
  expect(await isCollected(ref)).toBe(true);
  expect(heard).toEqual([5]);
});

const COUNT = 100_000;

test.each([
  ["oldest first", (i) => i],
  ["newest first", (i) => COUNT - 1 - i],
  ["scattered", (i) => (i * 48_271) % COUNT],
])("100,000 watchers of one store leave %s, and the rest still hear", (_order, position) => {
  const source = state(0);
  const heard = new Uint8Array(COUNT);
  const subscriptions = Array.from(heard, (_, i) => subscribe(source, () => heard[i]++));
  const leave = (from, to) => {
    for (let i = from; i < to; i++) subscriptions[position(i)].unsubscribe();
    source.update((n) => n + 1);
  };
  leave(0, COUNT / 2);
  leave(COUNT / 2, COUNT);
  expect(heard.every((_, i) => heard[position(i)] === (i < COUNT / 2 ? 0 : 1))).toBe(true);
});
