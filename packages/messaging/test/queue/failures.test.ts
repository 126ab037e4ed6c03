import { constant } from "@millrace/utils";
import { describe, expect, it, vi } from "vitest";
import { RetryAfter, topic, UnrecoverableError } from "../../src/index.js";
import { collect, manual, next, openQueue } from "../support/queues.js";
import { everyStorage } from "../support/storages.js";
import { HOUR } from "../support/stores.js";

const failing = (error) => () => Promise.reject(error);

describe.each(everyStorage)("failing jobs on $name", (storage) => {
  const open = (processor, options = {}) =>
    openQueue(processor, { persistence: storage.create()(), ...options });

  it("makes three attempts with two retries, and fires failed once", async () => {
    const error = new RangeError("boom", { cause: new Error("root") });
    const backoff = vi.fn(constant(2));
    const q = open(failing(error), { retry: { maxRetries: 2, backoff } });
    const [failed, retrying, started] = ["failed", "retrying", "started"].map((event) =>
      collect(q, event),
    );
    await q.add("x");
    await q.idle();
    expect(backoff.mock.calls).toEqual([
      [0, error],
      [1, error],
    ]);
    expect(started.map((job) => job.attempts)).toEqual([1, 2, 3]);
    expect(retrying).toMatchObject([{ status: "scheduled", error }, { attempts: 2 }]);
    expect(failed).toMatchObject([{ seq: 1, status: "failed", attempts: 3, error }]);
    await expect(q.result(1)).rejects.toMatchObject({
      name: "RangeError",
      stack: error.stack,
      cause: { message: "root" },
    });
  });

  it("gives a waiting retry no slot, and is not idle before it has run", async () => {
    const q = open((_signal, data) => (data === "bad" ? failing("text")() : data), {
      retry: { backoff: constant(HOUR) },
    });
    await q.addBatch(["bad", "good"]);
    const idle = vi.fn();
    const idled = q.idle().then(idle);
    await q.result(2);
    expect(await q.getJob(1)).toMatchObject({
      status: "scheduled",
      attempts: 1,
      error: { message: "text" },
    });
    expect(idle).not.toHaveBeenCalled();
    await q.remove(1);
    await idled;
  });

  it("clears the error when a retry succeeds", async () => {
    const q = open((_s, _d, _p, job) => (job.attempts === 1 ? failing(undefined)() : "ok"), {
      retry: { backoff: constant(0) },
    });
    await q.result(await q.add("x"));
    expect(await q.getJob(1)).toMatchObject({ attempts: 2, result: "ok", error: undefined });
  });

  it("stops when the backoff says so, and reports one that is broken", async () => {
    const delays = [null, Number.NaN];
    const q = open(failing(new Error("boom")), { retry: { backoff: () => delays.shift() } });
    await q.addBatch([1, 2]);
    await q.idle();
    expect(await q.list()).toMatchObject(
      [1, 2].map(() => ({ status: "failed", attempts: 1, error: { message: "boom" } })),
    );
    expect(q.errors.splice(0)).toMatchObject([
      { message: expect.stringMatching(/retry.backoff returns must be .* got NaN/) },
    ]);
  });

  it("skips retries on UnrecoverableError, and runs the job afresh on retry()", async () => {
    const processor = vi
      .fn()
      .mockRejectedValueOnce(new UnrecoverableError("no such user"))
      .mockReturnValue("ok");
    const q = open(processor);
    await expect(q.result(await q.add("x"))).rejects.toMatchObject({ name: "UnrecoverableError" });
    expect([await q.retry(1), await q.result(1), await q.retry(1)]).toEqual([true, "ok", false]);
    expect(await q.counts()).toMatchObject({ completed: 1, failed: 0 });
    expect(processor).toHaveBeenCalledTimes(2);
  });

  it("spends no attempt on RetryAfter", async () => {
    const calls = [];
    const q = open(
      (_s, _d, _p, job) => {
        if (calls.push([job.attempts, Date.now()]) < 4) throw new RetryAfter(10);
      },
      { retry: { maxRetries: 0 } },
    );
    await q.add("x");
    await q.idle();
    expect(calls.map(([attempts]) => attempts)).toEqual([1, 1, 1, 1]);
    expect(calls[3][1] - calls[0][1]).toBeGreaterThanOrEqual(30);
    expect(await q.getJob(1)).toMatchObject({ status: "completed", attempts: 1 });
  });

  it("times out a processor that ignores its signal, and discards its late result", async () => {
    const { processor, calls } = manual();
    const q = open(processor, { timeout: 15, retry: { maxRetries: 1, backoff: constant(0) } });
    await expect(q.result(await q.add("x"))).rejects.toMatchObject({
      name: "TimeoutError",
      code: "MILLRACE_TIMEOUT",
    });
    expect(calls.map(({ signal }) => signal.reason.name)).toEqual(["TimeoutError", "TimeoutError"]);
    for (const { resolve } of calls) resolve("late");
    await q.idle();
    expect(await q.getJob(1)).toMatchObject({ status: "failed", result: undefined });
  });

  it("publishes the data and cause of each final failure on the dead-letter topic", async () => {
    const deadLetterTopic = topic("dead");
    const q = open(failing(new TypeError("boom")), {
      deadLetterTopic,
      retry: { maxRetries: 1, backoff: constant(0) },
    });
    await q.add({ to: "x" });
    await q.idle();
    const headers = {
      queue: "jobs",
      seq: "1",
      attempts: "2",
      error: "boom",
      errorName: "TypeError",
    };
    expect(deadLetterTopic.slice()).toMatchObject([{ value: { to: "x" }, headers }]);

    deadLetterTopic.destroy();
    await q.add("again");
    await q.idle();
    expect(q.errors.splice(0)).toHaveLength(1);
    expect(await q.getJob(2)).toMatchObject({ status: "failed" });
  });

  it("takes another queue as its dead-letter topic", async () => {
    const dead = open(undefined);
    const q = open(failing(new UnrecoverableError("no")), { deadLetterTopic: dead.inner.topic });
    const failed = next(q, "failed");
    await q.add("x");
    await failed;
    await q.close();
    expect(await dead.inner.topic.get(1)).toMatchObject({ value: "x", headers: { error: "no" } });
  });
});
