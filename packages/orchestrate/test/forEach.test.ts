import { expect, onTestFinished, test, vi } from "vitest";
import { forEach, task } from "../src/index.js";
import {
  atRest,
  build,
  failWith,
  flush,
  manual,
  record,
  rejection,
  trigger,
} from "./support/helpers.js";

const over = (work, options?) => build({ go: trigger(), each: forEach("go", work, options) });

test("gives results in order, within its concurrency, with progress", async () => {
  const work = manual();
  const wf = over(work, { concurrency: 2 });
  const progress = record(wf.steps.each.progress);
  const running = wf.run(["a", "b", "c", "d"]);
  expect(work.calls.map(({ args }) => args)).toEqual([
    ["a", 0],
    ["b", 1],
  ]);
  for (const index of [1, 2, 3, 0]) {
    work.calls[index].resolve(index * 10);
    await flush();
  }
  expect(await running).toEqual([0, 10, 20, 30]);
  expect(progress).toEqual([0.25, 0.5, 0.75, 1]);
});

test("takes any iterable, and an empty one is done at once", async () => {
  const wf = over((_, n) => n * 2, { concurrency: Number.POSITIVE_INFINITY });
  expect([await wf.run([]), wf.steps.each.progress.get()]).toEqual([[], 1]);
  expect(await wf.run(new Set([1, 2]))).toEqual([2, 4]);
  await expect(wf.run("text")).rejects.toThrow(
    'the value of "go" must be an array or another iterable',
  );
});

test("a failed item is named, and no more are started", async () => {
  const work = vi.fn(async (_, n) => (n === 1 ? failWith("boom")() : n));
  const error = await rejection(over(work, { concurrency: 1 }).run([0, 1, 2]));
  expect(error).toMatchObject({
    message: 'Step "each" (item 1) failed: boom',
    step: "each",
    path: ["each", 1],
  });
  expect(work).toHaveBeenCalledTimes(2);
});

test("retry applies to each item", async () => {
  const failed = new Set();
  const flaky = (_, n) => (failed.has(n) ? n : failWith(`first try of ${failed.add(n).size}`)());
  expect(await over(flaky, { retry: { maxRetries: 1, backoff: 0 } }).run([1, 2])).toEqual([1, 2]);
});

test("a new trigger aborts the items in flight and starts progress again", async () => {
  const work = manual();
  const wf = build({
    go: trigger(),
    each: forEach("go", work, { concurrency: 1 }),
    count: task(["each"], (_, [results]) => results.length),
  });
  wf.steps.go.fire([1, 2, 3]);
  work.calls[0].resolve();
  await flush();
  wf.steps.go.fire([4]);
  expect([work.calls[1].signal.aborted, wf.steps.each.progress.get()]).toEqual([true, 0]);
  work.calls[1].resolve();
  work.calls[2].resolve();
  await atRest(wf);
  expect([work.calls.length, wf.steps.count.get(), wf.steps.each.progress.get()]).toEqual([
    3, 1, 1,
  ]);
});

test("a long fan-out of quick items lets timers fire", async () => {
  const work = vi.fn();
  const signal = AbortSignal.timeout(0);
  await rejection(over(work).run(Array.from({ length: 50_000 }), { signal }));
  expect(work.mock.calls.length).toBeLessThan(50_000);
});

test("a long fan-out ends under fake timers that nobody advances", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const items = Array.from({ length: 5000 }, (_, index) => index);
  expect(await over((_, item) => item).run(items)).toEqual(items);
});
