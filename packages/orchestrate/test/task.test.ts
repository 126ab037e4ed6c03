import { constant } from "@millrace/utils";
import { beforeEach, expect, test, vi } from "vitest";
import { task } from "../src/index.js";
import {
  atRest,
  build,
  failWith,
  manual,
  record,
  trigger,
  useFakeTime,
} from "./support/helpers.js";

beforeEach(useFakeTime);

function fired(work, options?) {
  const wf = build({
    go: trigger(),
    it: task(["go"], work, options),
    next: task(["it"], (_, [value]) => value),
  });
  const statuses = record(wf.steps.it.status);
  wf.steps.go.fire("input");
  return { wf, it: wf.steps.it, statuses };
}

test("its store has status, error, duration and runCount", async () => {
  const { it, statuses } = fired(() => new Promise((resolve) => setTimeout(resolve, 40, "done")));
  await vi.advanceTimersByTimeAsync(40);
  expect(statuses).toEqual(["running", "success"]);
  expect([it.get(), it.error.get(), it.duration.get(), it.runCount.get()]).toEqual([
    "done",
    undefined,
    40,
    1,
  ]);
});

test("whatever is thrown is the cause, and an Error on the store", () => {
  const { wf, it } = fired(() => {
    throw undefined;
  });
  expect(wf.status.get()).toBe("errored");
  expect(it.error.get()).toBeInstanceOf(Error);
});

test.each([
  [2, [0, 100, 300]],
  [{ maxRetries: 2, backoff: constant(7) }, [0, 7, 14]],
  [{ backoff: 5 }, [0, 5, 10, 15]],
  [{ maxRetries: 9, backoff: (attempt) => (attempt < 1 ? 3 : null) }, [0, 3]],
  [0, [0]],
])("retry %j makes attempts at %j", async (retry, expected) => {
  const start = Date.now();
  const times = [];
  const { wf, it, statuses } = fired(
    () => failWith(`attempt ${times.push(Date.now() - start)}`)(),
    { retry },
  );
  await vi.runAllTimersAsync();
  expect(times).toEqual(expected);
  expect(wf.error.get().cause.message).toBe(`attempt ${expected.length}`);
  expect([statuses, it.runCount.get()]).toEqual([["running", "error"], 1]);
});

test("a retry that succeeds is a success, and is in the log", async () => {
  const { wf } = fired(vi.fn(() => "ok").mockImplementationOnce(failWith("once")), { retry: 1 });
  await vi.runAllTimersAsync();
  const events = wf.log.toArray().map(({ value }) => [value.status, value.attempts]);
  expect(events.slice(0, 3)).toEqual([
    ["running", 1],
    ["retrying", 1],
    ["success", 2],
  ]);
  expect(wf.steps.next.get()).toBe("ok");
});

test("a backoff that gives nonsense fails the task clearly", async () => {
  const { wf } = fired(failWith("boom"), { retry: { backoff: () => "soon" } });
  await atRest(wf);
  expect(wf.error.get().message).toMatch("the result of backoff must be");
});

test("each attempt has its own timeout, even if it ignores the signal", async () => {
  const work = manual();
  const { wf } = fired(work, { timeout: 50, retry: { maxRetries: 1, backoff: 0 } });
  await vi.advanceTimersByTimeAsync(60);
  expect(work.calls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  work.calls[0].resolve("late");
  await vi.runAllTimersAsync();
  expect(wf.error.get().cause).toMatchObject({
    name: "TimeoutError",
    message: "Timed out after 50 ms",
  });
});

test.each([
  ["a timeout", manual(), { timeout: 1000 }],
  ["a backoff", failWith("boom"), { retry: 3 }],
])("destroy leaves no timer of %s", async (_, work, options) => {
  const { wf } = fired(work, options);
  await vi.advanceTimersByTimeAsync(1);
  expect(vi.getTimerCount()).toBe(1);
  wf.destroy();
  expect(vi.getTimerCount()).toBe(0);
});

test.each([true, ([input]) => input === "input", async () => true])(
  "skip %# skips the task and its dependants, without failing",
  async (skip) => {
    const work = vi.fn();
    const { wf, it } = fired(work, { skip });
    expect(await atRest(wf)).toBe("completed");
    expect([it.status.get(), wf.steps.next.status.get()]).toEqual(["skipped", "skipped"]);
    expect(work).not.toHaveBeenCalled();
  },
);

test("a skip that is false runs the task, and one that throws fails it", () => {
  expect(fired(() => 1, { skip: () => false }).it.get()).toBe(1);
  expect(fired(() => 1, { skip: failWith("bad") }).it.status.get()).toBe("error");
});

test.each([
  [0, 0],
  [null, null],
  [(error, [input]) => `${error.message} on ${input}`, "boom on input"],
  [async () => "later", "later"],
])("fallback %# stands in after the last attempt", async (fallback, expected) => {
  const work = vi.fn(failWith("boom"));
  const { wf, it } = fired(work, { fallback, retry: 1 });
  await vi.runAllTimersAsync();
  expect(work).toHaveBeenCalledTimes(2);
  expect([wf.steps.next.get(), wf.status.get(), wf.error.get()]).toEqual([
    expected,
    "completed",
    undefined,
  ]);
  expect([it.status.get(), it.error.get().message]).toEqual(["success", "boom"]);
});

test("a fallback that throws fails the task, and none is used for an abort", async () => {
  expect(fired(failWith("first"), { fallback: failWith("second") }).it.error.get().message).toBe(
    "second",
  );
  const [work, fallback] = [manual(), vi.fn()];
  fired(work, { fallback }).wf.reset();
  work.calls[0].reject(work.calls[0].signal.reason);
  await vi.runAllTimersAsync();
  expect(fallback).not.toHaveBeenCalled();
});

test("retry may be a backoff alone, which gets three retries", async () => {
  const work = vi.fn(() => Promise.reject(new Error("down")));
  fired(work, { retry: constant(10) });
  await vi.advanceTimersByTimeAsync(29);
  expect(work).toHaveBeenCalledTimes(3);
  await vi.advanceTimersByTimeAsync(1000);
  expect(work).toHaveBeenCalledTimes(4);
});
