import { describe, expect, test, vi } from "vitest";
import {
  batch,
  DIRTY,
  derived,
  effect,
  map,
  merge,
  pipe,
  producer,
  RESOLVED,
  scan,
  state,
  subscribe,
} from "../src/index.js";
import { boom, fail, hear, nextUnhandledRejection, sink } from "./helpers.js";

describe("lifecycle", () => {
  test("starts at the first subscriber and cleans up after the last", () => {
    const cleanup = vi.fn();
    const fn = vi.fn(() => cleanup);
    const source = producer(fn);
    source.get();
    expect(fn).not.toHaveBeenCalled();
    const [first, second] = [hear(source), hear(derived([source], () => 0))];
    first.stop();
    expect(cleanup).not.toHaveBeenCalled();
    second.stop();
    expect([fn.mock.calls.length, cleanup.mock.calls.length]).toEqual([1, 1]);
    hear(source);
    expect(fn).toHaveBeenCalledTimes(2);
  });

  test("one that emits and completes while starting is heard in full, and cleaned up once", () => {
    const cleanup = vi.fn();
    const make = () =>
      producer(({ emit, complete }) => {
        emit(1);
        emit(2);
        complete();
        emit(3);
        return cleanup;
      });
    expect(sink(make())).toEqual(["DIRTY", 1, "DIRTY", 2, "END"]);
    expect(cleanup).toHaveBeenCalledTimes(1);
    expect(hear(derived([make()], (n) => n * 10))).toEqual([10, 20, "end"]);
    const seen = [];
    effect([make()], (n) => void seen.push(n));
    expect(seen).toEqual([1, 2]);
  });

  test("after the end a new subscriber gets END at once, unless resubscribable", () => {
    const [done, failed] = [producer(), producer()];
    done.complete();
    failed.error(boom);
    expect([sink(done), sink(failed), hear(derived([done], () => 0))]).toEqual([
      ["END"],
      [{ error: boom }],
      ["end"],
    ]);

    let runs = 0;
    const again = producer(
      ({ emit, complete }) => {
        emit(++runs);
        complete();
      },
      { resubscribable: true },
    );
    expect([hear(again), hear(again)]).toEqual([
      [1, "end"],
      [2, "end"],
    ]);
  });

  test("a subscriber can subscribe again from onError", () => {
    let runs = 0;
    const flaky = producer(({ emit, error }) => (++runs < 3 ? error(boom) : emit("ok")), {
      resubscribable: true,
    });
    const heard = [];
    const connect = () => subscribe(flaky, (value) => heard.push(value), { onError: connect });
    connect();
    expect([runs, heard]).toEqual([3, ["ok"]]);
  });

  test("if fn throws, the stream ends with the error; with no onError, subscribing throws it", () => {
    expect(hear(producer(fail))).toEqual([{ error: boom }]);
    expect(() => subscribe(producer(fail), () => {})).toThrow(boom);
  });

  test("an error that nobody handles is an unhandled rejection", async () => {
    const rejection = nextUnhandledRejection();
    const source = producer();
    subscribe(source, () => {});
    source.error(boom);
    expect(await rejection).toBe(boom);
  });

  test("error(undefined) is still an error", () => {
    const source = producer();
    const heard = hear(source);
    source.error(undefined);
    expect(heard).toEqual([{ error: expect.any(Error) }]);
  });

  test("a cleanup that throws is thrown by unsubscribe, after the others have run", () => {
    const cleanup = vi.fn();
    const heard = hear(
      merge(
        producer(() => fail),
        producer(() => cleanup),
      ),
    );
    expect(heard.stop).toThrow(boom);
    expect(cleanup).toHaveBeenCalledOnce();
  });

  test("an effect that it starts does not belong to the effect that subscribed", () => {
    const [tick, inner] = [state(0), state(0)];
    const source = producer(({ emit }) => effect([inner], emit));
    const seen = [];
    effect((get) => void seen.push([get(tick), get(source)]));
    tick.set(1);
    inner.set(5);
    expect(seen).toEqual([
      [0, 0],
      [1, 0],
      [1, 5],
    ]);
  });

  test("a derived store ends when all its inputs have, or with the first error", () => {
    const [a, b] = [producer(), producer()];
    const both = hear(derived([a, b], () => 0));
    a.complete();
    expect(both).toEqual([]);
    b.complete();
    expect(both).toEqual(["end"]);
    const c = producer();
    const failing = hear(derived([c, state(0)], () => 0));
    c.error(boom);
    expect(failing).toEqual([{ error: boom }]);
  });
});

describe("options", () => {
  test("emit with no subscriber sets the value", () => {
    const source = producer(undefined, { initial: 1 });
    const double = derived([source], (n) => n * 2);
    expect(double.get()).toBe(2);
    source.emit(2);
    expect([source.get(), double.get()]).toEqual([2, 4]);
  });

  test("repeats are delivered unless equals is given", () => {
    const sources = [producer(), producer(undefined, { equals: Object.is })];
    const heard = sources.map(hear);
    for (const source of sources) for (const value of [undefined, 1, 1]) source.emit(value);
    expect(heard).toEqual([
      [undefined, 1, 1],
      [undefined, 1],
    ]);
  });

  test("getter answers while unsubscribed, for derived stores too", () => {
    let outside = 1;
    const source = producer(undefined, { initial: 10, getter: (cached) => cached + outside });
    const same = derived([source], (n) => n);
    expect([source.get(), same.get()]).toEqual([11, 11]);
    outside = 2;
    expect([same.get(), source.get()]).toEqual([12, 12]);
    const heard = hear(source);
    expect([source.get(), same.get()]).toEqual([10, 10]);
    source.emit(20);
    heard.stop();
    expect(source.get()).toBe(22);
  });

  test("resetOnTeardown goes back to initial", () => {
    const source = producer(undefined, { initial: 0, resetOnTeardown: true });
    const heard = hear(source);
    source.emit(5);
    heard.stop();
    expect(source.get()).toBe(0);
  });

  test("autoDirty: false leaves DIRTY to the caller", () => {
    const source = producer(undefined, { autoDirty: false });
    const messages = sink(source);
    source.emit(1);
    source.signal(DIRTY);
    expect(messages).toEqual([1, "DIRTY"]);
    source.emit(2);
    source.signal(DIRTY);
    source.signal(RESOLVED);
    source.emit(3);
    expect(messages).toEqual([1, "DIRTY", 2, "DIRTY", "RESOLVED", 3]);
  });

  test("a join waits for every DIRTY that was sent by hand", () => {
    const [a, b] = [1, 2].map((initial) => producer(undefined, { initial, autoDirty: false }));
    const messages = sink(derived([a, b], (x, y) => x + y));
    a.signal(DIRTY);
    b.signal(DIRTY);
    a.emit(10);
    expect(messages).toEqual(["DIRTY"]);
    b.emit(20);
    expect(messages).toEqual(["DIRTY", 30]);
  });

  test("an open DIRTY loses none of another stream's values, and ends with its stream", () => {
    const [slow, busy] = [producer(), producer()];
    const heard = hear(merge(slow, busy));
    slow.signal(DIRTY);
    busy.emit(1);
    busy.emit(2);
    slow.complete();
    expect(heard).toEqual([1, 2]);
  });

  test("a custom signal passes derived stores and built-in operators, in order", () => {
    const source = producer();
    const messages = sink(
      pipe(
        derived([source], (n) => n),
        map((n) => n),
      ),
    );
    source.emit(1);
    source.signal("pause");
    expect(messages).toEqual(["DIRTY", 1, { signal: "pause" }]);
  });
});

describe("order", () => {
  test("emissions in a batch are all delivered, in order, afterwards", () => {
    const [a, b] = [producer(), producer()];
    const heard = hear(
      merge(
        pipe(
          a,
          map((n) => n),
        ),
        b,
      ),
    );
    const seen = [];
    effect([a], (n) => void seen.push(n));
    batch(() => {
      b.emit(1);
      a.emit(2);
      b.emit(3);
      a.emit(4);
      a.complete();
      b.complete();
      expect(heard).toEqual([]);
    });
    expect(heard).toEqual([1, 2, 3, 4, "end"]);
    expect(seen).toEqual([undefined, 2, 4]);
  });

  test("reads in a batch are current, and cost no subscriber a value", () => {
    const source = producer();
    const total = pipe(
      source,
      scan((sum, n) => sum + n, 0),
    );
    const pair = derived([source, total], (n, sum) => `${n}:${sum}`);
    const heard = [source, total, pair].map(hear);
    batch(() => {
      source.emit(1);
      source.emit(2);
      source.emit(3);
      expect([source.get(), pair.get()]).toEqual([3, "3:6"]);
      source.emit(4);
      expect(heard).toEqual([[], [], []]);
    });
    expect(heard).toEqual([
      [1, 2, 3, 4],
      [1, 3, 6, 10],
      ["1:1", "2:3", "3:6", "4:10"],
    ]);
  });

  test("an error met by such a read is announced like a value", () => {
    const source = producer(undefined, { initial: 1 });
    const messages = sink(derived([source], (n) => n || fail()));
    batch(() => {
      [2, 0].forEach(source.emit);
      source.get();
    });
    expect(messages).toEqual(["DIRTY", 2, "DIRTY", { error: boom }]);
  });

  test("a subscriber that emits leaves everybody every value, in order", () => {
    const source = producer();
    subscribe(source, (n) => n === 1 && source.emit(3));
    const heard = hear(source);
    batch(() => {
      source.emit(1);
      source.emit(2);
    });
    expect(heard).toEqual([1, 2, 3]);
  });

  test("a subscriber reads the value that it is hearing", () => {
    const source = producer();
    const pairs = [];
    subscribe(source, (n) => pairs.push([n, source.get()]));
    batch(() => [1, 2].forEach(source.emit));
    expect(pairs).toEqual([
      [1, 1],
      [2, 2],
    ]);
  });

  test("a subscriber does not hear what was emitted before it came", () => {
    const source = producer();
    hear(source);
    const late = batch(() => {
      source.emit(1);
      source.emit(2);
      const heard = hear(source);
      source.emit(3);
      return heard;
    });
    expect(late).toEqual([3]);
  });

  test("endless emitting is a cycle", () => {
    const source = producer();
    subscribe(source, (n) => source.emit(n + 1));
    expect(() => source.emit(0)).toThrow(/cycle/i);
  });
});
