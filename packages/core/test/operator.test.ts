import { expect, test, vi } from "vitest";
import {
  batch,
  DATA,
  DIRTY,
  derived,
  END,
  map,
  operator,
  pipe,
  producer,
  RESOLVED,
  STATE,
  state,
  subscribe,
} from "../src/index.js";
import { boom, fail, forwarding, hear, label, sink } from "./helpers.js";

const double = forwarding((n) => n * 2);

test("the handler gets every message of every dependency", () => {
  const a = state(1);
  const b = producer();
  const log = [];
  const spy = () => (index, type, data) => log.push([index, label(type, data)]);
  subscribe(operator([a, b, derived([a], () => 0)], spy), () => {});
  a.set(2);
  b.emit("x");
  b.signal("custom");
  b.error(boom);
  expect(log).toEqual([
    [0, "DIRTY"],
    [2, "DIRTY"],
    [0, 2],
    [2, "RESOLVED"],
    [1, "DIRTY"],
    [1, "x"],
    [1, { signal: "custom" }],
    [1, { error: boom }],
  ]);
});

test("with no value of its own it reads its dependencies' present values", () => {
  const a = state(2);
  const doubled = operator([a], double);
  const below = derived([doubled], (n) => n + 1);
  expect([doubled.get(), below.get()]).toEqual([4, 5]);
  a.set(3);
  expect([below.get(), doubled.get()]).toEqual([7, 6]);
  const heard = hear(doubled);
  expect(doubled.get()).toBe(6);
  a.set(4);
  heard.stop();
  a.set(5);
  expect([heard, doubled.get(), below.get()]).toEqual([[8], 10, 11]);
});

test("a read leaves the live handler's state alone", () => {
  const a = state(0);
  const counter = operator([a], ({ emit }) => {
    let count = 0;
    return (_index, type) => type === DATA && emit(++count);
  });
  const heard = hear(counter);
  counter.get();
  a.set(1);
  expect(heard).toEqual([1]);
});

test("seed, initial and getter each stand in for that read", () => {
  const a = state(2);
  const seeded = operator([a], (actions) => {
    actions.seed(7);
    return double(actions);
  });
  expect(seeded.get()).toBe(7);
  expect(sink(seeded)).toEqual([]);
  expect(seeded.get()).toBe(7);
  expect(operator([a], double, { initial: 8 }).get()).toBe(8);
  expect(operator([a], double, { getter: () => 9 }).get()).toBe(9);
});

test("one that forwards STATE takes part in a diamond", () => {
  const a = state(1);
  const fn = vi.fn((x, y) => x + y);
  const doubled = operator([operator([a], double)], double);
  const messages = [sink(doubled), sink(derived([a, doubled], fn))];
  a.set(2);
  expect(fn.mock.calls).toEqual([
    [1, 4],
    [2, 8],
  ]);
  expect(messages).toEqual([
    ["DIRTY", 8],
    ["DIRTY", 10],
  ]);
});

const sumOnEachValue =
  (values) =>
  ({ emit, signal }) =>
  (index, type, data) => {
    if (type === STATE) return signal(data);
    values[index] = data;
    emit(values.reduce((sum, n) => sum + n));
  };

const sumWhenSettled =
  (values) =>
  ({ emit, signal }) => {
    let dirty = 0;
    return (index, type, data) => {
      if (data === DIRTY) return dirty++ || signal(DIRTY);
      if (type === DATA) values[index] = data;
      if (--dirty === 0) emit(values.reduce((sum, n) => sum + n));
    };
  };

test.each([sumOnEachValue, sumWhenSettled])(
  "a join of 40 arms gives one value for a change (%#)",
  (join) => {
    const a = state(0);
    const arms = Array.from({ length: 40 }, (_, i) =>
      i % 2 ? derived([a], (n) => n * 2) : operator([a], double),
    );
    const messages = sink(operator(arms, join(arms.map(() => 0))));
    a.set(1);
    a.set(2);
    expect(messages).toEqual(["DIRTY", 80, "DIRTY", 160]);
  },
);

test("a join that is read between an emission and a write still gives one value", () => {
  const [source, a] = [producer(), state(0)];
  const sum = operator([source, a], sumWhenSettled([0, 0]));
  const heard = hear(sum);
  batch(() => {
    source.emit(1);
    sum.get();
    a.set(2);
  });
  expect(heard).toEqual([3]);
});

test("a forwarded DIRTY gets one answer, whether or not the handler gives one", () => {
  const a = state(0);
  const evens =
    (answers) =>
    ({ emit, signal }) =>
    (_index, type, data) => {
      if (type === STATE) signal(data);
      else if (data % 2 === 0) emit(data);
      else if (answers) signal(RESOLVED);
    };
  const messages = [sink(operator([a], evens(true))), sink(operator([a], evens(false)))];
  a.set(1);
  a.set(2);
  for (const list of messages) expect(list).toEqual(["DIRTY", "RESOLVED", "DIRTY", 2]);
});

test("one that does not forward STATE starts a cycle for each emission", () => {
  const a = state(0);
  const twice = operator([a], ({ emit }) => (_index, type, data) => {
    if (type === DATA && data > 1) [data, -data].forEach(emit);
  });
  const messages = sink(twice);
  a.set(1);
  a.set(2);
  expect(messages).toEqual(["DIRTY", 2, "DIRTY", -2]);
  batch(() => {
    a.set(3);
    expect(twice.get()).toBe(-3);
  });
});

test("a DIRTY sent by hand goes through it at once", () => {
  const source = producer(undefined, { autoDirty: false });
  const messages = sink(operator([source], double));
  source.signal(DIRTY);
  expect(messages).toEqual(["DIRTY"]);
  source.emit(1);
  expect(messages).toEqual(["DIRTY", 2]);
});

test("disconnect drops one dependency or all, until the next connection", () => {
  const cleanup = vi.fn();
  const [a, b] = [producer(() => cleanup), producer()];
  const store = operator([a, b], ({ emit, disconnect }) => (index, type, data) => {
    if (type !== DATA) return;
    emit(data);
    disconnect(index === 0 ? 0 : undefined);
  });
  const heard = hear(store);
  a.emit(1);
  expect(cleanup).toHaveBeenCalledOnce();
  a.emit(2);
  b.emit(3);
  b.emit(4);
  heard.stop();
  const again = hear(store);
  a.emit(5);
  expect([heard, again]).toEqual([[1, 3], [5]]);
});

test("it can emit at the end of its input, and then lets go of the others", () => {
  const cleanup = vi.fn();
  const source = producer();
  const last = operator(
    [source, producer(() => cleanup)],
    ({ emit, complete }) =>
      (_index, type) => {
        if (type !== END) return;
        emit(source.get());
        complete();
      },
  );
  const heard = hear(last);
  source.emit(1);
  source.complete();
  expect([heard, hear(last), last.get()]).toEqual([[1, "end"], ["end"], 1]);
  expect(cleanup).toHaveBeenCalledOnce();
});

test("a handler that throws ends the stream; with no onError the write throws", () => {
  const a = state(0);
  const risky = operator([a], forwarding(fail));
  const heard = hear(risky);
  subscribe(
    pipe(
      risky,
      map((n) => n),
    ),
    () => {},
  );
  expect(() => a.set(1)).toThrow(boom);
  expect(heard).toEqual([{ error: boom }]);
  expect(() => operator([a], forwarding(fail)).get()).toThrow(boom);
});

test("a derived dependency's error arrives as END", () => {
  const a = state(1);
  const heard = hear(operator([derived([a], (n) => n || fail())], double));
  a.set(0);
  expect(heard).toEqual([{ error: boom }]);
});

test("actions kept from an earlier connection do nothing", () => {
  const emits = [];
  const store = operator([], ({ emit }) => {
    emits.push(emit);
    return () => {};
  });
  hear(store).stop();
  const heard = hear(store);
  for (const [connection, emit] of emits.entries()) emit(connection);
  expect(heard).toEqual([1]);
});

test("a chain of 20,000 is read, subscribed, written and completed", () => {
  const head = producer(undefined, { initial: 0 });
  let tail = head;
  for (let i = 0; i < 20_000; i++)
    tail =
      i % 2
        ? map((n) => n + 1)(tail)
        : operator(
            [tail],
            forwarding((n) => n + 1),
          );
  expect(tail.get()).toBe(20_000);
  const messages = sink(tail);
  head.emit(1);
  head.complete();
  expect(messages).toEqual(["DIRTY", 20_001, "END"]);
});
