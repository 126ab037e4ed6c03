import { derived, effect, filter, of, pipe, producer, state, subscribe } from "@millrace/core";
import { expect, test, vi } from "vitest";
import { track } from "../src/index.js";
import { record, useFakeTime } from "./support/helpers.js";

test("goes from idle through active to completed, timing from the first value", () => {
  useFakeTime();
  const source = producer();
  const tracked = pipe(source, track({ name: "feed" }));
  const values = record(tracked);
  expect(tracked.meta.get()).toEqual({ status: "idle", count: 0 });
  vi.advanceTimersByTime(500);
  source.emit(undefined);
  expect(tracked.meta.get()).toEqual({ status: "active", count: 1 });
  vi.advanceTimersByTime(30);
  source.emit(0);
  source.complete();
  expect(values).toEqual([undefined, 0]);
  expect(tracked.meta.get()).toEqual({ status: "completed", count: 2, duration: 30 });
});

test("an error shows on meta before the subscriber hears it", () => {
  const source = producer();
  const tracked = pipe(source, track());
  const seen = [];
  subscribe(tracked, () => {}, { onError: (error) => seen.push(error, tracked.meta.get()) });
  const error = new Error("down");
  source.error(error);
  expect(seen).toEqual([error, { status: "errored", count: 0, error }]);
});

test("a state's present value can be read, but is not counted", () => {
  const source = state(1);
  const tracked = pipe(source, track());
  expect(tracked.get()).toBe(1);
  record(tracked);
  expect(tracked.get()).toBe(1);
  expect(tracked.meta.get()).toEqual({ status: "idle", count: 0 });
  source.set(2);
  expect([tracked.get(), tracked.meta.get().count]).toEqual([2, 1]);
});

test("counts values that are emitted on connecting", () => {
  const tracked = pipe(of(1, 2, 3), track());
  expect(record(tracked)).toEqual([1, 2, 3]);
  expect(tracked.meta.get()).toMatchObject({ status: "completed", count: 3 });
});

test("reconnecting resets it, after an end too", () => {
  const source = producer(undefined, { resubscribable: true });
  const tracked = pipe(source, track());
  const first = subscribe(tracked, () => {});
  source.emit(1);
  first.unsubscribe();
  record(tracked);
  expect(tracked.meta.get()).toEqual({ status: "idle", count: 0 });
  source.emit(2);
  source.complete();
  expect(tracked.meta.get()).toMatchObject({ status: "completed", count: 1 });
  record(tracked);
  expect(tracked.meta.get()).toEqual({ status: "idle", count: 0 });
});

test("meta is live by itself, and lets go of the source", () => {
  const cleanup = vi.fn();
  const source = producer(() => cleanup);
  const counts = [];
  const subscription = subscribe(pipe(source, track()).meta, ({ count }) => counts.push(count));
  source.emit("a");
  source.emit("b");
  subscription.unsubscribe();
  expect(counts).toEqual([1, 2]);
  expect(cleanup).toHaveBeenCalledTimes(1);
});

test("takes part in a diamond", () => {
  const source = state(1);
  const odd = pipe(
    source,
    filter((n) => n % 2 === 1),
    track(),
  );
  const both = derived([source, odd], (a, b) => `${a}/${b}`);
  const seen = [];
  effect([both], () => void seen.push(both.get()));
  source.set(3);
  source.set(4);
  expect(seen).toEqual(["1/1", "3/3", "4/3"]);
});

test("refuses bad arguments", () => {
  expect(() => track({ name: 1 })).toThrow("track: name must be a string; got 1");
  expect(() => track()({})).toThrow("input must be a store");
});
