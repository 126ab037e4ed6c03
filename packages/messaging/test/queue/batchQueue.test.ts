import { constant } from "@millrace/utils";
import { describe, expect, it } from "vitest";
import { batchQueue, UnrecoverableError } from "../../src/index.js";
import { managed, manual, range } from "../support/queues.js";
import { everyStorage, usersAdapter } from "../support/storages.js";
import { HOUR } from "../support/stores.js";

describe.each(everyStorage)("a batch queue on $name", (storage) => {
  const open = (processor, options = {}) =>
    managed(
      batchQueue("jobs", processor, {
        persistence: storage.create()(),
        retry: { maxRetries: 0 },
        ...options,
      }),
    );
  const dataOf = (jobs) => jobs.map((job) => job.data);

  it("gives up to `size` jobs to one call, and each its own result", async () => {
    const batches = [];
    const q = open(
      (_signal, jobs) => batches.push(dataOf(jobs)) && dataOf(jobs).map((n) => n * 2),
      { size: 3 },
    );
    await q.addBatch(range(7));
    await q.idle();
    expect(batches).toEqual([[0, 1, 2], [3, 4, 5], [6]]);
    expect((await q.list()).map((job) => job.result)).toEqual([0, 2, 4, 6, 8, 10, 12]);
  });

  it("takes values, errors, promises and settled entries as outcomes", async () => {
    const lookalike = { status: "rejected", reason: "policy", id: 1 };
    const q = open(() => [
      lookalike,
      new Error("a"),
      Promise.resolve("b"),
      Promise.reject(new Error("c")),
      { status: "fulfilled", value: "d" },
      { status: "rejected", reason: "e" },
    ]);
    await q.addBatch(range(6));
    await q.idle();
    const outcomes = (await q.list()).map((job) => job.result ?? `failed ${job.error.message}`);
    expect(outcomes).toEqual([lookalike, "failed a", "b", "failed c", "d", "failed e"]);
  });

  it("retries only the jobs that failed", async () => {
    const batches = [];
    const outcome = ({ data, attempts }) =>
      data === "hopeless"
        ? new UnrecoverableError()
        : data === "flaky" && attempts === 1
          ? new Error()
          : data;
    const q = open((_signal, jobs) => batches.push(dataOf(jobs)) && jobs.map(outcome), {
      retry: { backoff: constant(0) },
    });
    await q.addBatch(["fine", "flaky", "hopeless"]);
    await q.idle();
    expect(batches).toEqual([["fine", "flaky", "hopeless"], ["flaky"]]);
  });

  it.each([
    ["throws", () => Promise.reject(new Error("boom")), /boom/],
    ["returns too few outcomes", () => [1], /one outcome for each of its 2 jobs; got 1 outcomes/],
    ["returns no array", () => 5, /got 5/],
  ])("fails the whole batch if the processor %s", async (_, processor, message) => {
    const q = open(processor);
    for (const seq of await q.addBatch([1, 2]))
      await expect(q.result(seq)).rejects.toThrow(message);
  });

  it("waits for a batch to fill, and hands a part-filled one back on close", async () => {
    const { processor, call, calls } = manual();
    const q = open(processor, { size: 3, waitMs: HOUR });
    for (const n of range(2)) await q.add(n);
    await expect.poll(() => q.active.get()).toBe(2);
    await q.addBatch([2, 3]);
    expect(dataOf((await call(0)).data)).toEqual([0, 1, 2]);
    calls[0].resolve();
    await expect.poll(() => q.counts()).toMatchObject({ completed: 3, active: 1 });
    await q.close();
    expect(await q.getJob(4)).toMatchObject({ status: "waiting", attempts: 0 });
  });

  it("runs a part-filled batch after waitMs", async () => {
    const q = open((_signal, jobs) => jobs.map(() => Date.now()), { waitMs: 30 });
    const before = Date.now();
    expect(await q.result(await q.add("x"))).toBeGreaterThanOrEqual(before + 29);
  });

  it("makes `concurrency` calls at once, and aborts one only when none of its jobs is left", async () => {
    const { processor, call, calls } = manual();
    const q = open(processor, { size: 2, concurrency: 2 });
    await q.addBatch(range(6));
    await call(1);
    await q.remove(1);
    expect([calls.length, calls[0].signal.aborted]).toEqual([2, false]);
    await q.remove(2);
    expect(calls[0].signal.aborted).toBe(true);
    expect(dataOf((await call(2)).data)).toEqual([4, 5]);
  });
});

describe("after a crash", () => {
  /** Starts a batch queue on a copy of what was saved, and gives its own storage and calls. */
  function restart(before = new Map()) {
    const saved = new Map(before);
    const { processor, call } = manual();
    const options = { persistence: usersAdapter(saved), size: 5, waitMs: HOUR };
    return { saved, call, q: managed(batchQueue("jobs", processor, options)) };
  }

  it("stalled jobs run as a batch, and last chances alone, without waiting for more", async () => {
    const first = restart();
    first.q.addBatch(range(5));
    await first.call(0);
    const second = restart(first.saved);
    expect((await second.call(0)).data).toHaveLength(5);
    const third = restart(second.saved);
    for (const i of range(5)) {
      const { data, resolve } = await third.call(i);
      expect(data).toHaveLength(1);
      resolve();
    }
    await third.q.idle();
  });
});
