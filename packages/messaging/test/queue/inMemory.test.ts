import { setImmediate as turn } from "node:timers/promises";
import { afterEach, expect, it, vi } from "vitest";
import { jobQueue } from "../../src/index.js";
import { collect, openQueue, range } from "../support/queues.js";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

it("answers at once, and takes any data and results as they are", async () => {
  const data = { run: () => Symbol.iterator };
  const q = openQueue((_signal, { run }) => run);
  expect(q.add(data)).toBe(1);
  expect(q.getJob(1).data).toBe(data);
  expect(await q.result(1)).toBe(data.run);
});

it("is pushed, not polled: jobs run with no timer, and none is left", async () => {
  vi.useFakeTimers();
  const q = openQueue(async () => {});
  q.addBatch(range(100));
  await q.idle();
  await vi.advanceTimersByTimeAsync(0);
  expect(vi.getTimerCount()).toBe(0);
});

it("retries three times by default, after 100, 200 and 400 ms", async () => {
  vi.useFakeTimers({ now: 0 });
  const starts = [];
  const q = openQueue(() => starts.push(Date.now()) && Promise.reject(new Error()));
  q.add("x");
  await vi.advanceTimersByTimeAsync(60_000);
  expect([starts, q.failed.get()]).toEqual([[0, 100, 300, 700], 1]);
});

it("fires stalled after 30 s by default, and times out a job that began at the clock's zero", async () => {
  vi.useFakeTimers({ now: 0 });
  const q = openQueue(() => new Promise(() => {}), { timeout: 50_000, retry: { maxRetries: 0 } });
  const stalled = collect(q, "stalled");
  q.add("x");
  await vi.advanceTimersByTimeAsync(29_999);
  expect(stalled).toHaveLength(0);
  await vi.advanceTimersByTimeAsync(20_001);
  expect([stalled.length, q.getJob(1).duration]).toEqual([1, 50_000]);
});

it("waits longer than setTimeout can", async () => {
  vi.useFakeTimers();
  const q = openQueue(() => {});
  q.add("x", { delay: 2 ** 32 });
  await vi.advanceTimersByTimeAsync(2 ** 32 - 1);
  expect(q.completed.get()).toBe(0);
  await vi.advanceTimersByTimeAsync(1);
  expect(q.completed.get()).toBe(1);
});

it("lets timers and I/O run during an endless stream of quick jobs", async () => {
  const q = openQueue(() => q.add("again"));
  q.add("first");
  await turn();
  await new Promise((resolve) => setTimeout(resolve, 1));
  expect(q.completed.get()).toBeGreaterThan(0);
});

it("lets go of jobs once keep is reached", async () => {
  const q = openQueue(() => {}, {
    keep: { completed: 10 },
    concurrency: 4,
    groups: { concurrency: 1 },
  });
  const refs = range(200).map(
    (n) => new WeakRef(q.getJob(q.add({}, { group: `${n % 7}`, dedupeKey: `${n}` })).data),
  );
  await q.idle();
  await turn();
  globalThis.gc();
  expect(refs.filter((ref) => ref.deref()).length).toBeLessThanOrEqual(11);
});

it("keeps 10,000 completed jobs by default, and has no limit with concurrency Infinity", async () => {
  const all = {};
  all.promise = new Promise((resolve) => Object.assign(all, { resolve }));
  const q = openQueue((_signal, n) => (n === 10_001 ? all.resolve() : all.promise), {
    concurrency: Infinity,
  });
  q.addBatch(range(10_002));
  await q.idle();
  expect(q.list({ limit: 20_000 })).toHaveLength(10_000);
});

it("prints an error that nobody listens for", async () => {
  const print = vi.spyOn(console, "error").mockImplementation(() => {});
  const q = jobQueue("unheard", () => {});
  const error = new Error("listener");
  q.on("completed", () => Promise.reject(error));
  q.add(1);
  await expect.poll(() => print.mock.calls).toEqual([["%s:", 'jobQueue "unheard"', error]]);
});

it.each([
  ["removed", (q) => q.remove(1)],
  ["promoted", (q) => q.promoteAll()],
  ["hastened", (q) => q.add(1, { dedupeKey: "k", onDuplicate: "hasten" })],
])("keeps no timer for a delayed job that has been %s", async (_, edit) => {
  vi.useFakeTimers();
  const q = jobQueue("jobs", () => {});
  try {
    q.add(1, { dedupeKey: "k", delay: 3_600_000 });
    await vi.advanceTimersByTimeAsync(100);
    await edit(q);
    await vi.advanceTimersByTimeAsync(100);
    expect(vi.getTimerCount()).toBe(0);
  } finally {
    q.destroy();
    vi.useRealTimers();
  }
});
