import { getEventListeners } from "node:events";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { type Backoff, constant, exponential, linear, slidingWindow } from "../src/index.js";

const firstFour = (backoff: Backoff) => [0, 1, 2, 3].map((attempt) => backoff(attempt));

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

test("each strategy gives its series, from attempt 0", () => {
  expect(firstFour(constant(5))).toEqual([5, 5, 5, 5]);
  expect(firstFour(linear(5))).toEqual([5, 10, 15, 20]);
  expect(firstFour(exponential())).toEqual([100, 200, 400, 800]);
  expect(firstFour(exponential({ base: 1, factor: 3, maxDelay: 20 }))).toEqual([1, 3, 9, 20]);
});

test("a very late attempt still gives a finite wait", () => {
  expect(exponential()(5000)).toBe(30_000);
  expect(exponential({ base: 0 })(5000)).toBe(0);
  expect(exponential({ maxDelay: Infinity })(5000)).toBe(Number.MAX_SAFE_INTEGER);
});

test.each([
  [false, 100],
  [true, 50],
  ["full", 50],
  ["equal", 75],
  [0.2, 90],
] as const)("jitter %s shortens the wait by its share", (jitter, wait) => {
  vi.spyOn(Math, "random").mockReturnValue(0.5);
  expect(exponential({ jitter })(0)).toBe(wait);
});

test.each([
  [() => constant(-1), "constant: ms must be"],
  [() => linear(NaN), "linear: ms must be"],
  [() => exponential({ factor: 0.5 }), "factor must be a finite number of 1 or more; got 0.5"],
  [() => exponential({ jitter: 2 }), "jitter must be"],
  [() => slidingWindow({ max: 0, windowMs: 1 }), "max must be"],
  [() => slidingWindow({ max: 1 } as never), "windowMs must be"],
  [() => slidingWindow(undefined as never), "max must be"],
])("bad option %# is refused by name", (make, message) => {
  expect(make).toThrow(message);
});

describe("slidingWindow", () => {
  beforeEach(() => vi.useFakeTimers({ now: 0 }));

  test("the window slides, and callers go in order", async () => {
    const { acquire } = slidingWindow({ max: 2, windowMs: 100 });
    await acquire();
    await vi.advanceTimersByTimeAsync(60);
    const times = Promise.all([1, 2, 3, 4].map(() => acquire().then(() => Date.now())));
    await vi.runAllTimersAsync();
    expect(await times).toEqual([60, 100, 160, 200]);
  });

  test("an aborted caller uses no place, and leaves no timer or listener", async () => {
    const { acquire } = slidingWindow({ max: 1, windowMs: 100 });
    const controller = new AbortController();
    await acquire(controller.signal);
    const waiting = acquire(controller.signal);
    expect(getEventListeners(controller.signal, "abort")).toHaveLength(1);
    controller.abort("enough");
    await expect(waiting).rejects.toBe("enough");
    await expect(acquire(controller.signal)).rejects.toBe("enough");
    expect(vi.getTimerCount()).toBe(0);
    const next = acquire().then(() => Date.now());
    await vi.runAllTimersAsync();
    expect(await next).toBe(100);
  });

  test("a clock set back does not hold callers for the difference", async () => {
    const { acquire } = slidingWindow({ max: 1, windowMs: 100 });
    await acquire();
    vi.setSystemTime(-3_600_000);
    const next = acquire().then(() => Date.now());
    await vi.runAllTimersAsync();
    expect(await next).toBe(-3_599_900);
  });
});
