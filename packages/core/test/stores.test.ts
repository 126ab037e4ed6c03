import { takeSnapshot } from "@millrace/internal";
import { describe, expect, test, vi } from "vitest";
import { batch, derived, effect, map, pipe, state, subscribe } from "../src/index.js";
import { boom, fail, hear, sink } from "./helpers.js";

const byId = { equals: (a, b) => a.id === b.id };

describe("state", () => {
  test("undefined, null, 0, -0 and NaN are values, compared by Object.is", () => {
    const store = state(1);
    const heard = hear(store);
    const values = [undefined, null, 0, -0, Number.NaN];
    for (const value of values) {
      store.set(value);
      store.set(value);
    }
    expect(heard).toEqual(values);
  });

  test("update passes the present value", () => {
    const store = state(2);
    store.update((n) => n * 5);
    expect(store.get()).toBe(10);
  });

  test("equals drops a write, and can force one", () => {
    const first = { id: 1 };
    const store = state(first, byId);
    const always = state(first, { equals: () => false });
    const heard = [hear(store), hear(always)];
    store.set({ id: 1 });
    always.set(first);
    expect(store.get()).toBe(first);
    expect(heard).toEqual([[], [first]]);
  });
});

describe.each([
  ["declared", (deps, fn, options) => derived(deps, fn, options)],
  ["tracked", (deps, fn, options) => derived((get) => fn(...deps.map((dep) => get(dep))), options)],
])("derived, %s", (_form, compute) => {
  test("is lazy, and cached with no subscriber", () => {
    const a = state(1);
    const fn = vi.fn((n) => n * 2);
    const double = compute([a], fn);
    expect(fn).not.toHaveBeenCalled();
    expect([double.get(), double.get()]).toEqual([2, 2]);
    state(0).set(1);
    double.get();
    a.set(2);
    expect(fn).toHaveBeenCalledTimes(1);
    expect(double.get()).toBe(4);
  });

  //    a
  //   / \
  //  b   c
  //   \ /
  //    d
  test("a diamond computes once, from new inputs only", () => {
    const a = state(1);
    const fn = vi.fn((b, c) => b + c);
    const messages = sink(compute([compute([a], (n) => n * 2), compute([a], (n) => n * 3)], fn));
    a.set(2);
    expect(fn.mock.calls).toEqual([
      [2, 3],
      [4, 6],
    ]);
    expect(messages).toEqual(["DIRTY", 10]);
  });

  test("an equal result stops there", () => {
    const a = state(1);
    const below = vi.fn();
    const parity = compute([a], (n) => ({ id: n % 2 }), byId);
    const messages = sink(compute([parity], below));
    a.set(3);
    expect(below).toHaveBeenCalledTimes(1);
    expect(messages).toEqual(["DIRTY", "RESOLVED"]);
  });

  test("throws the same error until an input changes", () => {
    const a = state(0);
    const fn = vi.fn((n) => n || fail());
    const below = compute([compute([a], fn), state(1)], (n, one) => n + one);
    expect(() => below.get()).toThrow(boom);
    state(0).set(1);
    expect(() => below.get()).toThrow(boom);
    expect(fn).toHaveBeenCalledTimes(1);
    a.set(1);
    expect(below.get()).toBe(2);
  });

  test("a chain of 100,000 is read cold, subscribed, written and unsubscribed", () => {
    const head = state(0);
    let tail = head;
    for (let i = 0; i < 100_000; i++) tail = compute([tail], (n) => n + 1);
    expect(tail.get()).toBe(100_000);
    const heard = hear(tail);
    head.set(1);
    heard.stop();
    head.set(2);
    expect(heard).toEqual([100_001]);
    expect(tail.get()).toBe(100_002);
  });

  test("a deep chain whose every node also reads the head is written", () => {
    const head = state(0);
    let tail = head;
    for (let i = 0; i < 20_000; i++) tail = compute([head, tail], (step, n) => n + step);
    const heard = hear(tail);
    head.set(1);
    expect(heard).toEqual([20_001]);
  });

  test("30 layers of two nodes take 60 evaluations with no subscriber", () => {
    const head = state(1);
    const add = vi.fn((a, b) => a + b);
    let layer = [head, head];
    for (let i = 0; i < 30; i++) layer = [compute(layer, add), compute(layer, add)];
    expect(layer.map((store) => store.get())).toEqual([2 ** 30, 2 ** 30]);
    expect(add).toHaveBeenCalledTimes(60);
    head.set(2);
    expect(layer.map((store) => store.get())).toEqual([2 ** 31, 2 ** 31]);
    expect(add).toHaveBeenCalledTimes(120);
  });
});

describe("tracking", () => {
  test("a branch that is no longer taken is neither computed nor watched", () => {
    const user = state({ name: "Ada" });
    const nameOf = vi.fn((value) => value.name);
    const name = derived([user], nameOf);
    const heard = hear(derived((get) => (get(user) ? get(name) : "nobody")));
    user.set(undefined);
    expect(heard).toEqual(["nobody"]);
    expect(nameOf).toHaveBeenCalledTimes(1);
  });

  test("a deep cold chain is right even if its functions catch errors", () => {
    let tail = state(0);
    for (let i = 0; i < 5000; i++) {
      const above = tail;
      tail = derived((get) => {
        try {
          return get(above) + 1;
        } catch {
          return -1;
        }
      });
    }
    expect(tail.get()).toBe(5000);
  });

  test("stores that make each other, 500 deep, are computed", () => {
    const make = (n) => derived((get) => (n ? get(make(n - 1)) + 1 : 0));
    expect(make(500).get()).toBe(500);
  });

  test.each([1, 2, 1000])("a cycle of %i says so, and mends when it is broken", (length) => {
    const closed = state(true);
    const ring = Array.from({ length }, (_, i) =>
      derived((get) => (i < length - 1 || get(closed) ? get(ring[(i + 1) % length]) : "open")),
    );
    expect(() => ring[0].get()).toThrow(/cycle/i);
    closed.set(false);
    expect(ring[0].get()).toBe("open");
    const heard = hear(ring[0]);
    closed.set(true);
    closed.set(false);
    expect(heard).toEqual([
      { error: expect.objectContaining({ message: expect.stringMatching(/cycle/i) }) },
      "open",
    ]);
  });
});

describe("effect", () => {
  test("runs now and after each change, cleaning up between", () => {
    const a = state(1);
    const log = [];
    const dispose = effect([a], (n) => {
      log.push(`run ${n}`);
      return () => log.push(`clean ${n}`);
    });
    a.set(2);
    dispose();
    dispose();
    a.set(3);
    expect(log).toEqual(["run 1", "clean 1", "run 2", "clean 2"]);
  });

  test("owns the effects made in it, and runs before them", () => {
    const a = state(1);
    const log = [];
    const dispose = effect((get) => {
      effect([a], (n) => {
        log.push(`inner ${n}`);
        return () => log.push(`clean ${n}`);
      });
      get(a);
    });
    a.set(2);
    dispose();
    a.set(3);
    expect(log).toEqual(["inner 1", "clean 1", "inner 2", "clean 2"]);
  });

  test("when the second of three throws, the third runs, the write throws, and later writes are normal", () => {
    const a = state(0);
    const log = [];
    effect([a], (n) => void log.push(`first ${n}`));
    effect([a], (n) => (n === 1 ? fail() : void log.push(`second ${n}`)));
    effect([a], (n) => void log.push(`third ${n}`));
    log.length = 0;
    expect(() => a.set(1)).toThrow(boom);
    a.set(2);
    expect(log).toEqual(["first 1", "third 1", "first 2", "second 2", "third 2"]);
  });

  test("when two throw, the write throws both", () => {
    const a = state(0);
    const other = new Error("other");
    subscribe(a, fail);
    subscribe(a, () => {
      throw other;
    });
    expect(() => a.set(1)).toThrow(expect.objectContaining({ errors: [boom, other] }));
  });

  test("one that throws in its first run is not left subscribed, nor are its children", () => {
    const a = state(0);
    const child = vi.fn();
    const fn = vi.fn(() => {
      effect([a], child);
      fail();
    });
    expect(() => effect([a], fn)).toThrow(boom);
    a.set(1);
    expect([fn.mock.calls.length, child.mock.calls.length]).toEqual([1, 1]);
  });

  test("an endless loop of writes is a cycle, and the effect hears later writes", () => {
    const a = state(0);
    const viaDerived = derived([a], (n) => n);
    let last;
    effect([viaDerived], (n) => {
      last = n;
      if (n > 0) a.set(n + 1);
    });
    expect(() => a.set(1)).toThrow(/cycle/i);
    a.set(-1);
    expect(last).toBe(-1);
  });

  test("a long line of effects that each write the next is no cycle", () => {
    const stores = Array.from({ length: 2000 }, () => state(0));
    const steps = state(0);
    const heard = hear(steps);
    stores.slice(1).forEach((next, i) => {
      subscribe(stores[i], (n) => {
        next.set(n);
        steps.update((count) => count + 1);
      });
    });
    stores[0].set(7);
    expect([stores.at(-1).get(), heard.at(-1)]).toEqual([7, 1999]);
  });
});

describe("batch", () => {
  test("returns its value, reads current values, and is heard once, after the outermost", () => {
    const [a, b] = [state(1), state(1)];
    const sum = derived([a, b], (x, y) => x + y);
    const messages = sink(sum);
    const result = batch(() => {
      batch(() => a.set(2));
      const midway = sum.get();
      b.set(3);
      expect(messages).toEqual([]);
      return midway;
    });
    expect([result, ...messages]).toEqual([3, "DIRTY", 5]);
  });

  test.each([undefined, byId])(
    "a state that ends where it began is not heard (options %o)",
    (options) => {
      const first = { id: 1 };
      const a = state(first, options);
      const below = [
        derived([a], ({ id }) => ({ id })),
        derived([a], ({ id }) => (id === 1 ? undefined : fail())),
        pipe(
          a,
          map(({ id }) => ({ id })),
        ),
      ];
      const heard = [a, ...below].map(hear);
      const before = below.map((store) => store.get());
      batch(() => {
        a.set({ id: 2 });
        expect([below[0].get(), below[2].get()]).toEqual([{ id: 2 }, { id: 2 }]);
        expect(() => below[1].get()).toThrow(boom);
        a.set(options ? { id: 1 } : first);
      });
      expect(heard).toEqual([[], [], [], []]);
      for (const [i, store] of below.entries()) expect(store.get()).toBe(before[i]);
    },
  );

  test("a snapshot brings back the very value, whatever equals says", () => {
    const first = { id: 1 };
    const a = state(first, { equals: () => false });
    const heard = hear(a);
    batch(() => {
      const restore = takeSnapshot(a);
      a.set({ id: 2 });
      restore();
    });
    expect(a.get()).toBe(first);
    expect(heard).toEqual([]);
  });

  test("its own error is not hidden by a watcher's", () => {
    const a = state(0);
    const own = new Error("own");
    subscribe(a, fail);
    const run = () => {
      a.set(1);
      throw own;
    };
    expect(() => batch(run)).toThrow(expect.objectContaining({ errors: [own, boom] }));
  });
});

describe("subscribe", () => {
  test("hears later values with the one before", () => {
    const a = state(1);
    const calls = [];
    subscribe(a, (value, previous) => calls.push([value, previous]));
    subscribe(
      pipe(
        a,
        map((n) => n * 10),
      ),
      (value, previous) => calls.push([value, previous]),
    );
    a.set(2);
    expect(calls).toEqual([
      [2, 1],
      [20, 10],
    ]);
  });

  test("one that unsubscribes itself and another skips nobody else", () => {
    const a = state(0);
    const first = subscribe(a, () => {
      first.unsubscribe();
      second.stop();
    });
    const second = hear(a);
    const third = hear(a);
    a.set(1);
    a.set(2);
    expect([second, third]).toEqual([[], [1, 2]]);
  });

  test("one that writes leaves everybody's values in order, ending at the last", () => {
    const a = state(0);
    const before = hear(a);
    subscribe(a, (n) => n < 3 && a.set(n + 1));
    const after = hear(a);
    a.set(1);
    expect([before, after]).toEqual([
      [1, 2, 3],
      [2, 3],
    ]);
  });

  test("one made during a change does not hear it", () => {
    const a = state(0);
    let late;
    subscribe(a, () => {
      late ??= hear(a);
    });
    a.set(1);
    a.set(2);
    expect(late).toEqual([2]);
  });

  test("outlasts a derived store's error; without onError the write throws it", () => {
    const a = state(1);
    const risky = derived([a], (n) => n || fail());
    const heard = hear(risky);
    const messages = sink(risky);
    subscribe(risky, () => {});
    expect(() => a.set(0)).toThrow(boom);
    a.set(2);
    expect(heard).toEqual([{ error: boom }, 2]);
    expect(messages).toEqual(["DIRTY", { error: boom }]);
  });
});
