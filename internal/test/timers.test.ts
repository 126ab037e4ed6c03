import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { sleep, startInterval, startTimer } from "../src/index.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test("a wait over 2^31 ms fires on time, not at once", () => {
  const fire = vi.fn();
  startTimer(2 ** 32, fire);
  vi.advanceTimersByTime(2 ** 32 - 1);
  expect(fire).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(fire).toHaveBeenCalledOnce();
});

test("a long wait can be cancelled in its second leg", () => {
  const cancel = startTimer(2 ** 32, vi.fn());
  vi.advanceTimersByTime(2 ** 31 + 5);
  cancel();
  expect(vi.getTimerCount()).toBe(0);
});

test("an interval can cancel itself", () => {
  let ticks = 0;
  const cancel = startInterval(10, () => ++ticks === 3 && cancel());
  vi.advanceTimersByTime(100);
  expect(ticks).toBe(3);
});

test("an aborted sleep rejects with the reason and leaves no timer", async () => {
  const controller = new AbortController();
  const sleeping = sleep(1000, controller.signal);
  controller.abort("enough");
  await expect(sleeping).rejects.toBe("enough");
  await expect(sleep(1, controller.signal)).rejects.toBe("enough");
  expect(vi.getTimerCount()).toBe(0);
});
