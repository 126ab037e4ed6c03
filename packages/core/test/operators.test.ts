import { EventEmitter } from "node:events";
import { afterEach, describe, expect, test, vi } from "vitest";
import {
  batch,
  combine,
  concat,
  concatMap,
  debounce,
  derived,
  distinctUntilChanged,
  exhaustMap,
  filter,
  flat,
  fromAsyncIter,
  fromEvent,
  fromIter,
  fromPromise,
  fromTimer,
  fromTrigger,
  interval,
  map,
  merge,
  mergeMap,
  of,
  pairwise,
  pipe,
  producer,
  reduce,
  rescue,
  retry,
  scan,
  skip,
  startWith,
  state,
  subscribe,
  switchMap,
  take,
  takeUntil,
  tap,
  throttle,
  toAsyncIter,
  withLatestFrom,
} from "../src/index.js";
import { boom, fail, hear, sink } from "./helpers.js";

afterEach(() => vi.useRealTimers());

async function collect(store) {
  const values = [];
  for await (const value of toAsyncIter(store)) values.push(value);
  return values;
}

describe("synchronous operators", () => {
  const cases = [
    ["map", map((n) => n * 2), [2, 2, 4, 6]],
    ["filter", filter((n) => n !== 2), [1, 1, 3]],
    ["scan", scan((sum, n) => sum + n, 0), [1, 2, 4, 7]],
    ["tap", tap(() => {}), [1, 1, 2, 3]],
    ["take(2)", take(2), [1, 1]],
    ["take(0)", take(0), []],
    ["skip", skip(3), [3]],
    ["takeUntil", takeUntil(state("present")), [1, 1, 2, 3]],
    ["distinctUntilChanged", distinctUntilChanged(), [1, 2, 3]],
    ["distinctUntilChanged(equals)", distinctUntilChanged((a, b) => b - a < 2), [1, 3]],
  ];

  test.each(cases)("%s gives its values to each connection", (_name, operator, expected) => {
    const store = pipe(of(1, 1, 2, 3), operator);
    expect(hear(store)).toEqual([...expected, "end"]);
    expect(hear(store)).toEqual([...expected, "end"]);
  });

  test.each(cases.filter(([name]) => name !== "take(0)"))(
    "%s passes on an error",
    (_name, operator) => {
      const source = producer();
      const heard = hear(pipe(source, operator));
      source.error(boom);
      expect(heard).toEqual([{ error: boom }]);
    },
  );

  test.each(cases)("%s takes part in a diamond", (_name, operator) => {
    const a = state(0);
    const arm = pipe(a, operator);
    const runs = [];
    hear(derived([a, arm], (n, value) => runs.push([n, value])));
    runs.length = 0;
    const expected = [1, 2, 3, 4].map((n) => {
      a.set(n);
      return [n, arm.get()];
    });
    expect(runs).toEqual(expected);
  });

  test("a dropped value is RESOLVED, and filter reads as the last that passed", () => {
    const a = state(2);
    const evens = pipe(
      a,
      filter((n) => n % 2 === 0),
    );
    expect(evens.get()).toBe(2);
    const messages = sink(evens);
    a.set(3);
    expect([messages, evens.get()]).toEqual([["DIRTY", "RESOLVED"], 2]);
  });

  test("tap runs once for each value, and never for a read", () => {
    const a = state(1);
    const fn = vi.fn();
    const tapped = pipe(a, tap(fn));
    expect(tapped.get()).toBe(1);
    hear(tapped);
    hear(tapped);
    a.set(2);
    expect(fn.mock.calls).toEqual([[2]]);
  });

  test("a batch that is undone leaves no trace, even if it was read halfway", () => {
    const a = state(0);
    const stores = [scan((sum, n) => sum + n, 0), skip(1), distinctUntilChanged()].map((operator) =>
      operator(a),
    );
    const heard = stores.map(hear);
    batch(() => {
      a.set(100);
      for (const store of stores) store.get();
      a.set(0);
    });
    a.set(1);
    a.set(2);
    expect(heard).toEqual([[1, 3], [2], [1, 2]]);
  });

  test("a step that writes, emits or unsubscribes keeps every value in order", () => {
    const [source, side] = [producer(), state(0)];
    const sides = hear(side);
    const meddle = (n) => {
      side.set(n);
      if (n === 1) source.emit(2);
      if (n === 3) heard.stop();
    };
    const heard = hear(
      pipe(
        source,
        tap(meddle),
        map((n) => -n),
      ),
    );
    source.emit(1);
    source.emit(3);
    expect([heard, sides]).toEqual([
      [-1, -2],
      [1, 2, 3],
    ]);
  });

  test("a step that loses its last subscriber midway goes on following its input", () => {
    const a = state(0);
    const tapped = pipe(
      a,
      tap(() => heard.stop()),
    );
    const heard = hear(tapped);
    a.set(1);
    a.set(2);
    expect([heard, tapped.get()]).toEqual([[], 2]);
  });

  test("distinctUntilChanged counts the present value", () => {
    const a = state(1);
    const heard = hear(
      pipe(
        a,
        map((n) => n % 2),
        distinctUntilChanged(),
      ),
    );
    a.set(3);
    a.set(4);
    expect(heard).toEqual([0]);
  });

  test("takeUntil completes at the notifier's emission, even in the same change", () => {
    const a = state(0);
    const heard = hear(
      pipe(
        a,
        takeUntil(
          pipe(
            a,
            filter((n) => n === 2),
          ),
        ),
      ),
    );
    for (const n of [1, 2, 3]) a.set(n);
    expect(heard).toEqual([1, "end"]);
  });

  test("takeUntil sees the order of one source's emission the same way", () => {
    const source = producer();
    const heard = hear(
      pipe(
        source,
        takeUntil(
          pipe(
            source,
            filter((n) => n === 2),
          ),
        ),
      ),
    );
    [1, 2, 3].forEach(source.emit);
    expect(heard).toEqual([1, "end"]);
  });

  test("merge gives every value of every input", () => {
    expect(hear(merge(of(1, 2), of(3, 4)))).toEqual([1, 2, 3, 4, "end"]);
    expect(hear(merge())).toEqual(["end"]);
    const a = state(1);
    const heard = hear(
      merge(
        a,
        derived([a], (n) => -n),
      ),
    );
    a.set(2);
    expect(heard).toEqual([2, -2]);
  });

  test("combine gives one array for a change", () => {
    const a = state(1);
    const both = combine(
      a,
      pipe(
        a,
        map((n) => -n),
      ),
    );
    expect(both.get()).toEqual([1, -1]);
    const heard = hear(both);
    a.set(2);
    expect(heard).toEqual([[2, -2]]);
  });

  test("an operator that threw follows its input again once its subscribers have gone", () => {
    const a = state(1);
    const risky = pipe(
      a,
      map((n) => n || fail()),
    );
    const heard = hear(risky);
    a.set(0);
    expect(heard).toEqual([{ error: boom }]);
    expect(() => risky.get()).toThrow(boom);
    a.set(2);
    expect(risky.get()).toBe(2);
  });
});

describe("timed operators", () => {
  test("debounce emits after a quiet time, in a cycle of its own, and at the end", () => {
    vi.useFakeTimers();
    const source = producer();
    const messages = sink(pipe(source, debounce(100)));
    source.emit(1);
    vi.advanceTimersByTime(99);
    source.emit(2);
    vi.advanceTimersByTime(99);
    expect(messages).toEqual([]);
    vi.advanceTimersByTime(1);
    source.emit(3);
    source.complete();
    expect(messages).toEqual(["DIRTY", 2, "DIRTY", 3, "END"]);
    expect(vi.getTimerCount()).toBe(0);
  });

  test("throttle emits the first value of each window", () => {
    vi.useFakeTimers();
    const a = state(0);
    const heard = hear(pipe(a, throttle(100)));
    for (const n of [1, 2, 3, 4]) {
      a.set(n);
      vi.advanceTimersByTime(50);
    }
    expect(heard).toEqual([1, 3]);
  });

  test("a value dropped for good is RESOLVED, so silence means that an answer is coming", () => {
    vi.useFakeTimers();
    const a = state(0);
    const evens = pipe(
      a,
      filter((n) => n % 2 === 0),
    );
    const messages = [
      pipe(a, throttle(9)),
      pipe(evens, debounce(9)),
      pipe(
        evens,
        switchMap(() => fromTimer(9)),
      ),
    ].map(sink);
    for (const n of [1, 2, 3]) a.set(n);
    const dropped = ["DIRTY", "RESOLVED"];
    expect(messages).toEqual([["DIRTY", 1, ...dropped, ...dropped], dropped, dropped]);
  });

  test("leaving clears every timer", () => {
    vi.useFakeTimers();
    const a = state(0);
    const heard = hear(
      merge(pipe(a, debounce(9)), pipe(a, throttle(9)), interval(9), fromTimer(9)),
    );
    a.set(1);
    expect(vi.getTimerCount()).toBe(4);
    heard.stop();
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe("flattening operators", () => {
  test("switchMap makes an inner store only when the outer one emits", () => {
    const outer = state(1);
    const fn = vi.fn((n) => state(n * 10));
    const store = pipe(outer, switchMap(fn, { initial: -1 }));
    expect(store.get()).toBe(-1);
    const messages = sink(store);
    expect(fn).not.toHaveBeenCalled();
    outer.set(2);
    expect(messages).toEqual(["DIRTY", 20]);
    expect(pipe(outer, switchMap(fn)).get()).toBeUndefined();
  });

  test.each([
    ["a state holding undefined", () => state(undefined), [undefined]],
    ["a producer with no value", () => producer(), []],
    ["a producer with initial", () => producer(undefined, { initial: 1 }), [1]],
    [
      "a producer that emits as it starts",
      () => producer(({ emit }) => emit(1), { initial: 1 }),
      [1],
    ],
    [
      "an operator over a state",
      () =>
        pipe(
          state(1),
          map((n) => n + 1),
        ),
      [2],
    ],
    ["a finite source", () => of(1, 2), [1, 2]],
    ["a derived store that throws", () => derived(fail), [{ error: boom }]],
  ])("the present value of %s is emitted once, if there is one", (_name, make, expected) => {
    const outer = fromTrigger();
    const heard = hear(pipe(outer, switchMap(make)));
    outer.fire();
    expect(heard).toEqual(expected);
  });

  test.each([
    [switchMap, ["b1", "b2"]],
    [concatMap, ["a1", "b1", "b2"]],
    [exhaustMap, ["a1"]],
    [mergeMap, ["a1", "b1", "b2"]],
  ])("each has its own way with a value that comes while busy (%#)", (flatten, expected) => {
    const outer = producer();
    const inners = { a: producer(), b: producer() };
    const heard = hear(
      pipe(
        outer,
        flatten((key) => inners[key]),
      ),
    );
    outer.emit("a");
    outer.emit("b");
    outer.complete();
    inners.a.emit("a1");
    inners.b.emit("b1");
    expect(heard).not.toContain("end");
    inners.a.complete();
    inners.b.emit("b2");
    inners.b.complete();
    expect(heard).toEqual([...expected, "end"]);
  });

  describe.each([switchMap, concatMap, exhaustMap, mergeMap])("%#", (flatten) => {
    test("finite inner stores are heard in full", () => {
      expect(
        hear(
          pipe(
            of(1, 2),
            flatten((n) => of(n, -n)),
          ),
        ),
      ).toEqual([1, -1, 2, -2, "end"]);
    });

    test("takes a promise", async () => {
      expect(
        await collect(
          pipe(
            of(1),
            flatten(async (n) => n + 1),
          ),
        ),
      ).toEqual([2]);
      await expect(
        collect(
          pipe(
            of(1),
            flatten(async () => fail()),
          ),
        ),
      ).rejects.toBe(boom);
    });

    test.each(["outer", "inner"])("the %s store's error ends it, and the other is left", (side) => {
      const cleanup = vi.fn();
      const stores = { outer: producer(() => cleanup), inner: producer(() => cleanup) };
      const heard = hear(
        pipe(
          stores.outer,
          flatten(() => stores.inner),
        ),
      );
      stores.outer.emit(1);
      stores[side].error(boom);
      expect(heard).toEqual([{ error: boom }]);
      expect(cleanup).toHaveBeenCalledTimes(2);
    });

    test("a function that throws, or returns no store, ends it", () => {
      expect(hear(pipe(of(1), flatten(fail)))).toEqual([{ error: boom }]);
      expect(
        hear(
          pipe(
            of(1),
            flatten(() => 5),
          ),
        )[0].error.message,
      ).toMatch(/the inner store must be a store.*got 5/);
    });
  });

  test("switchMap drops the result of a promise that it has left", async () => {
    expect(
      await collect(
        pipe(
          of(1, 2),
          switchMap(async (n) => n),
        ),
      ),
    ).toEqual([2]);
  });

  test("switchMap can come back to the same inner store", () => {
    const outer = fromTrigger();
    const inner = of(1);
    const heard = hear(
      pipe(
        outer,
        switchMap(() => inner),
      ),
    );
    outer.fire();
    outer.fire();
    expect(heard).toEqual([1, 1]);
  });

  test("concatMap works off a backlog of 110,000 synchronous inner stores", () => {
    const gate = producer();
    const outer = fromIter(Array(110_000).keys());
    const heard = hear(
      pipe(
        outer,
        concatMap((n) => (n ? of(n) : gate)),
      ),
    );
    gate.complete();
    expect([heard.length, heard.at(-2), heard.at(-1)]).toEqual([110_000, 109_999, "end"]);
  });

  test("flat follows stores and promises", async () => {
    expect(await collect(pipe(of(Promise.resolve(3), undefined, of(1, 2)), flat()))).toEqual([
      1, 2, 3,
    ]);
  });
});

describe("sources", () => {
  test("an endless iterator is closed when enough has been taken, as an inner store too", () => {
    const closed = vi.fn();
    function* naturals() {
      try {
        for (let n = 0; ; n++) yield n;
      } finally {
        closed();
      }
    }
    expect(hear(pipe(fromIter(naturals()), take(2)))).toEqual([0, 1, "end"]);
    expect(
      hear(
        pipe(
          of(0),
          switchMap(() => fromIter(naturals())),
          take(2),
        ),
      ),
    ).toEqual([0, 1, "end"]);
    expect(closed).toHaveBeenCalledTimes(2);
  });

  test("an iterator that throws ends the stream", async () => {
    function* failing() {
      yield 1;
      fail();
    }
    async function* failingLater() {
      yield* failing();
    }
    expect(hear(fromIter(failing()))).toEqual([1, { error: boom }]);
    await expect(collect(fromAsyncIter(failingLater()))).rejects.toBe(boom);
  });

  test("fromAsyncIter closes its iterator when the subscribers leave", async () => {
    let closed;
    const closing = new Promise((resolve) => {
      closed = resolve;
    });
    async function* naturals() {
      try {
        for (let n = 0; ; n++) yield n;
      } finally {
        closed();
      }
    }
    expect(await collect(pipe(fromAsyncIter(naturals()), take(3)))).toEqual([0, 1, 2]);
    await closing;
  });

  test("fromPromise emits for each connection, and keeps its value", async () => {
    const store = fromPromise(Promise.resolve(1));
    expect([await collect(store), await collect(store), store.get()]).toEqual([[1], [1], 1]);
  });

  test("fromTimer and interval", () => {
    vi.useFakeTimers();
    const heard = [
      hear(fromTimer(150)),
      hear(pipe(interval(100), take(3))),
      hear(fromTimer(2 ** 32)),
    ];
    vi.advanceTimersByTime(1000);
    expect(heard).toEqual([[0, "end"], [0, 1, 2, "end"], []]);
  });

  test("fromEvent takes an EventTarget or an EventEmitter, and removes its listener", () => {
    const [target, emitter] = [new EventTarget(), new EventEmitter()];
    const heard = hear(merge(fromEvent(target, "ping"), fromEvent(emitter, "ping")));
    const event = new Event("ping");
    target.dispatchEvent(event);
    emitter.emit("ping", 1);
    heard.stop();
    expect([heard, emitter.listenerCount("ping")]).toEqual([[event, 1], 0]);
  });

  test("fromTrigger emits every time", () => {
    const trigger = fromTrigger();
    const listener = vi.fn();
    subscribe(trigger, listener);
    trigger.fire(1);
    trigger.fire(1);
    expect(listener.mock.calls).toEqual([
      [1, undefined],
      [1, 1],
    ]);
  });
});

describe("equals", () => {
  const parity = () => map((n) => ({ odd: n % 2 }), { equals: (a, b) => a.odd === b.odd });

  test("drops a result that equals the last, counting the present value", () => {
    const a = state(1);
    const messages = sink(pipe(a, parity()));
    for (const n of [3, 4, 6]) a.set(n);
    expect(messages).toEqual(["DIRTY", "RESOLVED", "DIRTY", { odd: 0 }, "DIRTY", "RESOLVED"]);
  });

  test("starts afresh with each connection", () => {
    const store = pipe(of(1, 3, 4, 5), parity());
    const expected = [{ odd: 1 }, { odd: 0 }, { odd: 1 }, "end"];
    expect([hear(store), hear(store)]).toEqual([expected, expected]);
  });

  test("works on sources and flattening operators", () => {
    const options = { equals: Object.is };
    expect(hear(fromIter([1, 1, 2], options))).toEqual([1, 2, "end"]);
    expect(
      hear(
        pipe(
          of(1, 1, 2),
          switchMap((n) => of(n), options),
        ),
      ),
    ).toEqual([1, 2, "end"]);
  });

  test("one that throws ends the stream", () => {
    expect(
      hear(
        pipe(
          of(1, 2),
          map((n) => n, { equals: fail }),
        ),
      ),
    ).toEqual([1, { error: boom }]);
    expect(hear(fromIter([1, 2], { equals: fail }))).toEqual([1, { error: boom }]);
    expect(
      hear(
        pipe(
          of(1, 2),
          switchMap((n) => of(n), { equals: fail }),
        ),
      ),
    ).toEqual([1, { error: boom }]);
  });
});

describe("recovering", () => {
  test("a search goes on after a rejected promise", async () => {
    const search = (text) => (text === "bad" ? Promise.reject(boom) : Promise.resolve([text]));
    const results = pipe(
      of("a", "bad", "b"),
      concatMap((text) =>
        pipe(
          fromPromise(search(text)),
          rescue(async () => []),
        ),
      ),
    );
    expect(await collect(results)).toEqual([["a"], [], ["b"]]);
  });

  test("rescue takes a derived store's error, and ends with what its function throws", () => {
    const a = state(1);
    const heard = hear(
      pipe(
        derived([a], (n) => n || fail()),
        rescue(() => state("safe")),
      ),
    );
    for (const n of [2, 0, 3]) a.set(n);
    expect(heard).toEqual([2, "safe"]);
    expect(
      hear(
        pipe(
          producer(({ error }) => error("other")),
          rescue(fail),
        ),
      ),
    ).toEqual([{ error: boom }]);
  });

  test("retry misses nothing that was emitted in the same batch as the failure", () => {
    const source = fromTrigger();
    const heard = hear(
      pipe(
        source,
        map((n) => n || fail()),
        retry(1),
      ),
    );
    batch(() => [1, 0, 2, 0, 3].forEach((n) => void source.fire(n)));
    expect(heard).toEqual([1, 2, { error: boom }]);
  });

  test("retry waits as its backoff says, up to its count", () => {
    vi.useFakeTimers({ now: 0 });
    const starts = [];
    const failing = producer(({ error }) => starts.push(Date.now()) && error(boom), {
      resubscribable: true,
    });
    const backoff = vi.fn((attempt) => 10 * 2 ** attempt);
    const heard = hear(pipe(failing, retry({ count: 3, backoff })));
    vi.runAllTimers();
    expect([starts, heard]).toEqual([[0, 10, 30, 70], [{ error: boom }]]);
    expect(backoff).toHaveBeenLastCalledWith(2, boom);
  });

  test("a backoff that gives no duration ends it", () => {
    const [{ error }] = hear(
      pipe(
        producer(fail),
        retry(() => undefined),
      ),
    );
    expect(error.message).toMatch(/retry: the result of backoff must be/);
  });

  test("50,000 retries need no stack", () => {
    let tries = 0;
    const flaky = pipe(
      of(0),
      map(() => (++tries > 50_000 ? tries : fail())),
    );
    expect(hear(pipe(flaky, retry(Number.POSITIVE_INFINITY)))).toEqual([50_001, "end"]);
  });
});

describe("over a state", () => {
  test.each([
    ["pairwise", pairwise(), [[1, 2]]],
    ["startWith", startWith(0), [0, 1, 2]],
    ["concat", (a) => concat(of(0), a), [0, 1, 2]],
    ["withLatestFrom", withLatestFrom(state("x"), state("y")), [[2, "x", "y"]]],
  ])("%s uses the present value", (_name, operator, expected) => {
    const a = state(1);
    const heard = hear(pipe(a, operator));
    a.set(2);
    expect(heard).toEqual(expected);
  });

  test("withLatestFrom takes part in a diamond", () => {
    const a = state(1);
    const heard = hear(pipe(a, withLatestFrom(derived([a], (n) => -n))));
    a.set(2);
    expect(heard).toEqual([[2, -2]]);
  });

  test("startWith reads as its value before it connects, and reduce never runs for a read", () => {
    const reducer = vi.fn();
    expect(pipe(producer(), startWith(7)).get()).toBe(7);
    expect(pipe(state(1), reduce(reducer, 0)).get()).toBeUndefined();
    expect(reducer).not.toHaveBeenCalled();
  });
});
