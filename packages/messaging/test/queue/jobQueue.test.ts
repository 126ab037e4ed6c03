import { effect, subscribe } from "@millrace/core";
import { constant } from "@millrace/utils";
import { describe, expect, it } from "vitest";
import { attempt, collect, manual, next, openQueue, range } from "../support/queues.js";
import { everyStorage } from "../support/storages.js";
import { HOUR } from "../support/stores.js";

describe.each(everyStorage)("a queue on $name", (storage) => {
  const open = (processor, options = {}) =>
    openQueue(processor, { persistence: storage.create()(), ...options });

  it("runs a job, and tells of it once it is stored", async () => {
    const q = open((_signal, data, _progress, job) => ({ doubled: data * 2, ...job }));
    const added = q.add(21);
    const seenInStore = next(q, "completed").then(() => q.getJob(1));
    const completed = collect(q, "completed");
    expect(await added).toBe(1);
    const result = { doubled: 42, seq: 1, attempts: 1 };
    expect(await q.result(1)).toEqual(result);
    const job = {
      seq: 1,
      data: 21,
      status: "completed",
      attempts: 1,
      progress: 1,
      result,
      duration: expect.any(Number),
      priority: 0,
      addedAt: expect.any(Number),
      startedAt: expect.any(Number),
      finishedAt: expect.any(Number),
      worker: expect.any(String),
    };
    expect(await seenInStore).toEqual({ ...job, history: [expect.anything()], logs: [] });
    expect(completed).toEqual([job]);
    expect(await q.result(1)).toEqual(result);
    expect(await q.getJob(2)).toBeUndefined();
  });

  it("orders jobs that are added together by priority, then by adding", async () => {
    const ran = [];
    const q = open((_signal, data) => ran.push(data));
    q.add("c", { priority: 1 });
    q.addBatch(["b1", "b2"]);
    q.add("a", { priority: -1 });
    q.add("b3");
    expect(ran).toEqual([]);
    await q.idle();
    expect(ran).toEqual(["a", "b1", "b2", "b3", "c"]);
  });

  it("lets a later, more urgent job overtake the backlog", async () => {
    const { processor, call } = manual();
    const q = open(processor);
    await q.addBatch(range(200));
    const first = await call(0);
    await q.add("urgent", { priority: -1 });
    first.resolve();
    expect((await call(1)).data).toBe("urgent");
  });

  it("runs `concurrency` jobs at once, and no more", async () => {
    const { processor, call, calls } = manual();
    const q = open(processor, { concurrency: 3 });
    await q.addBatch(range(5));
    await call(2);
    expect(await q.counts()).toEqual({
      waiting: 2,
      scheduled: 0,
      active: 3,
      completed: 0,
      failed: 0,
    });
    calls[1].resolve();
    await call(3);
    expect(await q.counts()).toMatchObject({ waiting: 1, active: 3, completed: 1 });
    expect(calls).toHaveLength(4);
  });

  it("holds delayed jobs until they are due, and is idle meanwhile", async () => {
    const q = open(() => Date.now());
    const runAt = new Date(Date.now() + HOUR);
    await q.add("later", { runAt });
    await q.add("in a century", { delay: 1e6 * HOUR });
    await q.idle();
    expect(await q.getJob(1)).toMatchObject({ status: "scheduled", runAt: runAt.getTime() });
    const before = Date.now();
    expect(await q.result(await q.add("soon", { delay: 40 }))).toBeGreaterThanOrEqual(before + 40);
    expect([q.scheduled.get(), q.waiting.get()]).toEqual([2, 0]);
  });

  it("keeps its stores current, whether or not they are subscribed", async () => {
    const { processor, call } = manual();
    const q = open(processor, { concurrency: 2, retry: { maxRetries: 0 } });
    const read = () =>
      [q.waiting, q.active, q.completed, q.failed, q.progress].map((store) => store.get());
    await q.pause();
    await Promise.all([q.add(1), q.add(2), q.add(3)]);
    expect(read()).toEqual([3, 0, 0, 0, 0]);

    const totals = new Set();
    const stop = effect([q.waiting, q.active, q.completed, q.failed], () => {
      totals.add(
        read()
          .slice(0, 4)
          .reduce((a, b) => a + b),
      );
    });
    const waiting = [];
    const subscription = subscribe(q.waiting, (count) => waiting.push(count));
    await q.resume();
    (await call(0)).progress(0.5);
    expect(read()).toEqual([1, 2, 0, 0, 0.25]);
    (await call(1)).reject(new Error("no"));
    (await call(0)).resolve();
    (await call(2)).resolve();
    await q.idle();
    expect(read()).toEqual([0, 0, 2, 1, 0]);
    expect([...totals]).toEqual([3]);
    expect(waiting).toEqual([1, 0]);
    stop();
    subscription.unsubscribe();
  });

  it("reports progress within 0 and 1, and not after the job has ended", async () => {
    const { processor, call } = manual();
    const q = open(processor);
    const reports = collect(q, "progress");
    await q.add("x");
    const { progress, resolve } = await call(0);
    for (const value of [-1, 1.01, 0.4, Number.NaN]) progress(value);
    expect(() => progress("half")).toThrow(/progress must be a number from 0 to 1; got "half"/);
    expect(await q.getJob(1)).toMatchObject({ status: "active", progress: 0.4 });
    resolve();
    await q.idle();
    progress(0.9);
    expect(reports.map((job) => job.progress)).toEqual([0, 1, 0.4, 0.4]);
  });

  it("fires stalled for a silent job, once for each silence, and lets it go on", async () => {
    const { processor, call } = manual();
    const q = open(processor, { ackTimeout: 20 });
    const stalled = collect(q, "stalled");
    const firstSilence = next(q, "stalled");
    await q.add("x");
    await firstSilence;
    const { signal, progress, resolve } = await call(0);
    progress(0.5);
    await next(q, "stalled");
    resolve("done");
    expect(await q.result(1)).toBe("done");
    expect(signal.aborted).toBe(false);
    expect(stalled).toMatchObject([{ status: "active" }, { progress: 0.5 }]);
  });

  it("keeps the lease of a job that outlasts it", async () => {
    const q = open(() => new Promise((resolve) => setTimeout(resolve, 900)), {
      leaseMs: 600,
      concurrency: 2,
    });
    await q.result(await q.add("slow"));
    expect(await q.getJob(1)).toMatchObject({ attempts: 1 });
  });

  it("removes a running job: it is aborted, has no outcome, and frees its slot", async () => {
    const { processor, call } = manual();
    const q = open(processor);
    const events = [collect(q, "completed"), collect(q, "failed")];
    await q.addBatch(["a", "b", "c"]);
    const running = await call(0);
    const result = q.result(1).catch((error) => error);
    expect([await q.remove(2), await q.remove(1), await q.remove(1)]).toEqual([true, true, false]);
    expect(running.signal.reason.message).toMatch(/job 1 was removed/);
    running.resolve();
    expect((await call(1)).data).toBe("c");
    expect(await result).toMatchObject({ code: "MILLRACE_NO_JOB" });
    expect([await q.getJob(1), ...events]).toEqual([undefined, [], []]);
  });

  it("pauses without stopping running jobs, even from inside one", async () => {
    const ran = [];
    const q = open(
      (_signal, data) => {
        if (ran.push(data) === 1) q.pause();
      },
      { concurrency: 3 },
    );
    await q.addBatch(["a", "b", "c"]);
    await q.result(1);
    await expect.poll(() => q.counts()).toMatchObject({ waiting: 2, active: 0 });
    expect([q.isPaused, ran]).toEqual([true, ["a"]]);
    await q.resume();
    await q.idle();
    expect([q.isPaused, ran]).toEqual([false, ["a", "b", "c"]]);
    expect(await q.getJob(3)).toMatchObject({ attempts: 1 });
  });

  it("is not idle while a listener goes on adding jobs", async () => {
    const q = open(() => {});
    q.on("completed", ({ data }) => data < 20 && q.add(data + 1));
    q.add(1);
    await q.idle();
    expect(q.completed.get()).toBe(20);
  });

  it("keeps to the rate limit in every window", async () => {
    const starts = [];
    const q = open(() => starts.push(Date.now()), {
      concurrency: 10,
      rateLimit: { max: 3, windowMs: 60 },
    });
    await q.addBatch(range(10));
    await q.idle();
    expect(starts).toHaveLength(10);
    for (const i of range(7)) expect(starts[i + 3] - starts[i]).toBeGreaterThanOrEqual(60);
  });

  it("keeps only the last finished jobs, and still answers those who were waiting", async () => {
    const q = open((_signal, data) => data, { keep: { completed: 2 }, concurrency: 10 });
    await q.pause();
    await q.addBatch(range(10));
    const first = q.result(1);
    await q.resume();
    await q.idle();
    expect(await first).toBe(0);
    expect((await q.list()).map((job) => job.seq)).toEqual([9, 10]);
    expect(q.completed.get()).toBe(10);
    await expect(q.result(1)).rejects.toThrow(/no job 1: it was removed, dropped by keep/);
  });

  it("pages through jobs of one status", async () => {
    const q = open((_signal, n) => (n % 2 ? Promise.reject(new Error("odd")) : n), {
      retry: { maxRetries: 0 },
    });
    await q.addBatch(range(7));
    await q.idle();
    const page = await q.list({ status: "failed", limit: 2 });
    expect(page).toMatchObject([{ seq: 2, error: { message: "odd" } }, { seq: 4 }]);
    expect(await q.list({ status: "failed", after: 4 })).toMatchObject([{ seq: 6, data: 5 }]);
  });

  it("dedupes while a job is unfinished, and never after", async () => {
    const q = open((_signal, data) => data, { retry: { backoff: constant(1) } });
    const seqs = await Promise.all([
      q.add("a", { dedupeKey: "k" }),
      q.add("b", { dedupeKey: "k" }),
    ]);
    expect(seqs).toEqual([1, 1]);
    expect(await q.result(1)).toBe("a");
    expect(await q.result(await q.add("c", { dedupeKey: "k" }))).toBe("c");
  });

  it("works out a batch's options item by item", async () => {
    const q = open(undefined);
    const options = {
      dedupeKey: (item) => item.id,
      group: (item) => item.tenant,
      priority: (_, i) => i,
    };
    const seqs = await q.addBatch([{ id: "a", tenant: "t" }, { id: "b" }, { id: "a" }], options);
    expect(seqs).toEqual([1, 2, 1]);
    expect(await q.list()).toMatchObject([{ group: "t", dedupeKey: "a" }, { group: undefined }]);
    expect(await q.addBatch([])).toEqual([]);
  });

  it("stores what the schema parses, and none of a batch with an invalid item", async () => {
    const parse = (value) => {
      if (Number.isNaN(Number(value))) throw new Error("not a number");
      return Number(value);
    };
    const q = open(undefined, { schema: { parse } });
    await q.add("5");
    await expect(attempt(() => q.addBatch(["6", "x"]))).rejects.toMatchObject({
      message: "not a number",
      index: 1,
    });
    expect(await q.list()).toMatchObject([{ data: 5 }]);
  });

  it("goes on when a listener or a subscriber throws", async () => {
    const q = open(() => {});
    q.on("completed", () => {
      throw new Error("listener");
    });
    q.on("completed", () => Promise.reject(new Error("async listener")));
    const completed = collect(q, "completed");
    const subscription = subscribe(q.completed, () => {
      throw new Error("subscriber");
    });
    await q.addBatch([1, 2]);
    await q.idle();
    subscription.unsubscribe();
    expect(completed).toHaveLength(2);
    const messages = q.errors.splice(0).map((error) => error.message);
    expect(messages.toSorted()).toEqual(
      ["async listener", "listener", "subscriber"].flatMap((m) => [m, m]),
    );
  });

  it("is a topic: publishing adds a job", async () => {
    const q = open((_signal, data) => data.toUpperCase());
    const { topic } = q.inner;
    await q.add("a");
    const seq = await topic.publish("b", { key: "k", headers: { trace: "1" } });
    expect(await q.result(seq)).toBe("B");
    const message = {
      seq: 2,
      value: "b",
      key: "k",
      headers: { trace: "1" },
      timestamp: expect.any(Number),
    };
    expect([await topic.get(2), topic.latest.get()]).toEqual([message, message]);
    expect(await topic.slice()).toMatchObject([{ value: "a" }, message]);
    expect(await topic.slice(2, 2)).toEqual([message]);
  });

  it("closes by letting running jobs finish, and can still be read", async () => {
    const { processor, call, calls } = manual();
    const q = open(processor);
    await q.addBatch(["a", "b"]);
    const running = await call(0);
    const second = q.result(2).catch((error) => error);
    const closed = q.close();
    await q.add("a follow-up");
    running.resolve("done");
    await closed;
    expect([calls.length, running.signal.aborted, await q.result(1)]).toEqual([1, false, "done"]);
    expect(await q.counts()).toMatchObject({ completed: 1, waiting: 2 });
    expect(await second).toMatchObject({ code: "MILLRACE_CLOSED" });
    await expect(attempt(() => q.add("c"))).rejects.toThrow(
      /closed; add is not possible after close\(\)/,
    );
    await q.close();
  });

  it("aborts and hands back what outlasts close's timeout", async () => {
    const { processor, call } = manual();
    const q = open(processor);
    await q.add("a");
    const { signal } = await call(0);
    await q.close({ timeout: 5 });
    expect(signal.reason).toMatchObject({ name: "AbortError" });
    expect(await q.getJob(1)).toMatchObject({ status: "waiting", attempts: 0 });
  });

  it("refuses every use after destroy", async () => {
    const q = open(() => {});
    const idle = q.idle().catch((error) => error);
    await q.destroy();
    const uses = {
      add: [1],
      addBatch: [[1]],
      getJob: [1],
      remove: [1],
      retry: [1],
      result: [1],
      list: [],
      counts: [],
    };
    const more = {
      idle: [],
      pause: [],
      resume: [],
      schedule: ["s", { every: 1 }],
      unschedule: ["s"],
      on: ["error", () => {}],
    };
    for (const [name, values] of Object.entries({ ...uses, ...more })) {
      await expect(attempt(() => q[name](...values))).rejects.toThrow(
        `destroyed; ${name} is not possible after destroy()`,
      );
    }
    expect(await idle).toMatchObject({ code: "MILLRACE_CLOSED" });
    expect(q.waiting.get()).toBe(0);
  });
});
