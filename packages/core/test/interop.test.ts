import { createRequire } from "node:module";
import callbags from "callbag-basics";
import * as rx from "rxjs";
import { derived as svelteDerived, get as svelteGet } from "svelte/store";
import { describe, expect, test, vi } from "vitest";
import {
  batch,
  combine,
  DATA,
  derived,
  END,
  effect,
  filter,
  firstValueFrom,
  fromCallbag,
  fromIter,
  fromObservable,
  map,
  of,
  pipe,
  producer,
  START,
  state,
  take,
  toAsyncIter,
  toExternalStore,
  toObservable,
} from "../src/index.js";
import { boom, fail, hear } from "./helpers.js";

function* naturals() {
  for (let n = 0; ; n++) yield n;
}

describe("callbag-basics", () => {
  test("consumes a store, and its take unsubscribes", () => {
    const cleanup = vi.fn();
    const source = producer(() => cleanup);
    const seen = [];
    callbags.pipe(
      derived([source], (n) => n * 10).source,
      callbags.filter((n) => n !== 20),
      callbags.scan((sum, n) => sum + n, 0),
      callbags.take(2),
      callbags.forEach((n) => void seen.push(n)),
    );
    [1, 2, 3, 4].forEach(source.emit);
    expect(seen).toEqual([10, 40]);
    expect(cleanup).toHaveBeenCalledOnce();
  });

  test("its pullable sources can be read, endless ones too", () => {
    expect(hear(fromCallbag(callbags.fromIter([1, 2])))).toEqual([1, 2, "end"]);
    expect(hear(pipe(fromCallbag(callbags.fromIter(naturals())), take(2)))).toEqual([0, 1, "end"]);
  });

  test("its listenable sources can be read, and are told when we leave", () => {
    const target = new EventTarget();
    const removed = vi.spyOn(target, "removeEventListener");
    const heard = hear(
      fromCallbag(callbags.map((event) => event.type)(callbags.fromEvent(target, "ping"))),
    );
    target.dispatchEvent(new Event("ping"));
    heard.stop();
    expect(heard).toEqual(["ping"]);
    expect(removed).toHaveBeenCalledOnce();
  });

  test("a sink that leaves during the greeting starts nothing", () => {
    const fn = vi.fn();
    producer(fn).source(START, (type, talkback) => type === START && talkback(END));
    expect(fn).not.toHaveBeenCalled();
  });
});

describe("a store from the other copy of the package", () => {
  const other = createRequire(import.meta.url)("../dist/index.cjs");

  test("is read when unwatched, and takes part in a diamond", () => {
    const a = other.state(1);
    const arms = [other.derived([a], (n) => n * 2), other.derived([a], (n) => n * 3)];
    const add = vi.fn((x, y) => x + y);
    const sum = derived(arms, add);
    expect([sum.get(), sum.get()]).toEqual([5, 5]);
    a.set(2);
    const heard = [hear(sum), hear(combine(...arms))];
    a.set(3);
    expect(add.mock.calls).toEqual([
      [2, 3],
      [4, 6],
      [6, 9],
    ]);
    expect(heard).toEqual([[15], [[6, 9]]]);
  });

  test("has every emission and its end heard, through operators too", () => {
    const source = other.producer();
    const heard = [
      hear(source),
      hear(
        pipe(
          source,
          map((n) => -n),
        ),
      ),
      hear(derived([source], () => 0)),
    ];
    other.batch(() => [1, 1].forEach(source.emit));
    source.complete();
    expect(heard).toEqual([[1, 1, "end"], [-1, -1, "end"], ["end"]]);
  });

  test("passes on its error", () => {
    const a = other.state(1);
    const risky = other.derived([a], (n) => n || fail());
    const heard = [hear(risky), hear(derived([risky], (n) => n))];
    a.set(0);
    expect(heard).toEqual([[{ error: boom }], [{ error: boom }]]);
  });

  test("is followed again after it has thrown and recovered", () => {
    const a = other.state(1);
    const below = derived([other.derived([a], (n) => n || fail())], (n) => n);
    const heard = hear(below);
    a.set(0);
    heard.stop();
    a.set(2);
    expect(below.get()).toBe(2);
  });
});

test("anything with get and source is a store", () => {
  let value = 1;
  const sinks = new Set();
  const homeMade = {
    get: () => value,
    source(_start, sink) {
      sinks.add(sink);
      sink(START, (type) => type === END && sinks.delete(sink));
    },
  };
  const seen = [];
  const dispose = effect((get) => void seen.push(get(homeMade)));
  value = 2;
  for (const sink of sinks) sink(DATA, value);
  dispose();
  expect([seen, sinks.size]).toEqual([[1, 2], 0]);
});

test("a wrapper that keeps our source is current inside a batch", () => {
  const a = state(1);
  const double = derived([{ get: () => a.get(), source: a.source }], (n) => n * 2);
  hear(double);
  batch(() => {
    a.set(2);
    expect(double.get()).toBe(4);
  });
});

describe("RxJS", () => {
  test("observables become stores", () => {
    expect(hear(fromObservable(rx.of(1, 2)))).toEqual([1, 2, "end"]);
    expect(hear(fromObservable(rx.throwError(() => boom)))).toEqual([{ error: boom }]);
    const subject = new rx.Subject();
    hear(fromObservable(subject)).stop();
    expect(subject.observed).toBe(false);
  });

  test("stores become observables", async () => {
    expect(await rx.lastValueFrom(rx.from(toObservable(of(1, 2))).pipe(rx.toArray()))).toEqual([
      1, 2,
    ]);
    await expect(rx.lastValueFrom(rx.from(toObservable(producer(fail))))).rejects.toBe(boom);
  });
});

test("Svelte takes toExternalStore as a store", () => {
  const a = state(1);
  const double = svelteDerived(toExternalStore(a), (n) => n * 2);
  const seen = [];
  const stop = double.subscribe((n) => seen.push(n));
  a.set(2);
  stop();
  a.set(3);
  expect([seen, svelteGet(double)]).toEqual([[2, 4], 6]);
});

describe("firstValueFrom", () => {
  test("gives the present value, or else the next, and unsubscribes", async () => {
    const cleanup = vi.fn();
    const source = producer(() => cleanup);
    const count = state(0);
    const waiting = [
      state(undefined),
      fromIter(naturals()),
      source,
      pipe(
        count,
        filter((n) => n > 1),
      ),
    ].map((store) => firstValueFrom(store));
    source.emit("next");
    count.set(1);
    count.set(2);
    expect(await Promise.all(waiting)).toEqual([undefined, 0, "next", 2]);
    expect(cleanup).toHaveBeenCalledOnce();
  });

  test("rejects if the store ends first", async () => {
    await expect(firstValueFrom(of())).rejects.toThrow(/without a value/);
    await expect(firstValueFrom(producer(fail))).rejects.toBe(boom);
  });
});

describe("toAsyncIter", () => {
  test("keeps values until they are asked for, and throws after them", async () => {
    const source = producer();
    const values = toAsyncIter(source);
    const early = [values.next(), values.next()];
    [1, 2, 3].forEach(source.emit);
    source.error(boom);
    expect((await Promise.all([...early, values.next()])).map(({ value }) => value)).toEqual([
      1, 2, 3,
    ]);
    await expect(values.next()).rejects.toBe(boom);
    expect((await values.next()).done).toBe(true);
  });

  test("leaving the loop unsubscribes", async () => {
    const cleanup = vi.fn();
    const source = producer(({ emit }) => {
      emit(1);
      return cleanup;
    });
    for await (const _ of toAsyncIter(source)) break;
    expect(cleanup).toHaveBeenCalledOnce();
  });
});
