// What a job remembers, and how others see it.
import { hostname } from "node:os";
import { subscribe } from "@millrace/core";
import { constant } from "@millrace/utils";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { UnrecoverableError } from "../../src/index.js";
import { portOf } from "../../src/queue/QueuePort.js";
import { manual, openQueue, range } from "../support/queues.js";
import {
  adapter,
  durable,
  everyStorage,
  memory,
  postgres,
  shared,
  sqlite,
} from "../support/storages.js";
import { HOUR } from "../support/stores.js";

afterEach(() => void vi.useRealTimers());

const storeOf = (q) => portOf(q.inner.topic).runtime.store;

function watched(store) {
  const seen = [];
  onTestFinished(subscribe(store, (job) => seen.push(job)).unsubscribe);
  return seen;
}

describe.each(everyStorage)("on $name", (storage) => {
  const open = (processor?, options = {}) =>
    openQueue(processor, { persistence: storage.create()(), ...options });

  it("a job has each time once that has happened", async () => {
    const { processor, call } = manual();
    const q = open(processor);
    const before = Date.now();
    await q.addBatch(["first", "second"]);
    const running = await call(0);
    const none = { startedAt: undefined, finishedAt: undefined, worker: undefined };
    expect(await q.getJob(2)).toMatchObject({
      ...none,
      addedAt: expect.any(Number),
      history: [],
      logs: [],
    });
    expect(await q.getJob(1)).toMatchObject({
      startedAt: expect.any(Number),
      finishedAt: undefined,
    });
    running.resolve();
    await q.result(1);
    const { addedAt, startedAt, finishedAt } = await q.getJob(1);
    const times = [before, addedAt, startedAt, finishedAt, Date.now()];
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });

  it("history has the last 20 attempts, and logs have the lines of all", async () => {
    const processor = (_signal, _data, _progress, job) => {
      job.log(`try ${job.attempts}\n\0`);
      if (job.attempts < 25) throw Object.assign(new RangeError(`no ${job.attempts}`), { code: 7 });
    };
    const q = open(processor, { retry: { maxRetries: 30, backoff: constant(0) } });
    await q.result(await q.add("x"));
    const [{ history, logs }, [{ id: worker }]] = [await q.getJob(1), await q.workers()];
    const times = { startedAt: expect.any(Number), duration: expect.any(Number), worker };
    expect(history.map(({ attempt }) => attempt)).toEqual(range(20, 6));
    expect(history[0]).toMatchObject({
      ...times,
      error: { name: "RangeError", message: "no 6", code: 7 },
    });
    expect(history[19]).toEqual({ ...times, attempt: 25, error: undefined });
    expect(logs).toEqual(
      range(25, 1).map((attempt) => ({
        at: expect.any(Number),
        attempt,
        text: `try ${attempt}\n\0`,
      })),
    );
  });

  it("history outlasts retry", async () => {
    const q = open(vi.fn().mockRejectedValueOnce(new UnrecoverableError("first")));
    await q.add("x");
    await q.idle();
    await q.retry(1);
    await q.result(1);
    expect((await q.getJob(1)).history).toMatchObject([
      { error: { message: "first" } },
      { error: undefined },
    ]);
  });

  it("logs keep their last 256 Ki characters, and 16 Ki of a line", async () => {
    const q = open((_signal, _data, _progress, job) => {
      for (const n of range(100)) job.log(`${n}`.padEnd(20_000, "."));
      expect(() => job.log(7)).toThrow(/must be a string/);
    });
    await q.result(await q.add("x"));
    const { logs } = await q.getJob(1);
    expect([logs.length, logs.at(-1).text.slice(0, 3), logs[0].text.length]).toEqual([
      15,
      "99.",
      16_384,
    ]);
  });

  it("watch follows a job from before its add until it is gone", async () => {
    const { processor, call } = manual();
    const q = open(processor);
    await q.pause();
    const job = q.watch({ id: "a" });
    const seen = watched(job);
    await q.add("old", { id: "a" });
    await expect.poll(job.get).toMatchObject({ status: "waiting", data: "old" });
    await q.update(1, { data: "new" });
    await expect.poll(job.get).toMatchObject({ data: "new" });
    await q.resume();
    const running = await call(0);
    running.progress(0.5);
    running.job.log("half");
    await expect
      .poll(job.get)
      .toMatchObject({ status: "active", progress: 0.5, logs: [{ text: "half" }] });
    running.resolve("done");
    await expect.poll(job.get).toMatchObject({ status: "completed", result: "done" });
    const told = seen.length;
    await q.add("another", { delay: HOUR });
    await q.remove(1);
    await expect.poll(job.get).toBeUndefined();
    expect(seen).toHaveLength(told + 1);
  });

  it("workers lists those that have a processor, until they close", async () => {
    const { processor, call } = manual();
    const q = open(processor, { concurrency: 3 });
    await q.add("x");
    const running = await call(0);
    const { pid } = process;
    expect(await q.workers()).toEqual([
      {
        id: expect.stringContaining(`:${pid}:`),
        host: hostname(),
        pid,
        concurrency: 3,
        active: 1,
        since: expect.any(Number),
      },
    ]);
    running.resolve();
    await q.close();
    expect(await q.workers()).toEqual([]);
  });

  it("the oldest waiting job is timed from when it became due, whatever its priority", async () => {
    const q = open();
    const store = storeOf(q);
    await q.add("later", { delay: HOUR });
    expect(await store.oldestWaitingMs()).toBeUndefined();
    await q.add("oldest", { priority: 5, group: "g" });
    await expect.poll(() => store.oldestWaitingMs()).toBeGreaterThan(300);
    await q.add("plain");
    await q.promoteAll();
    expect(await store.oldestWaitingMs()).toBeGreaterThan(300);
    const { addedAt } = await q.getJob(3);
    await q.remove(2);
    expect(await store.oldestWaitingMs()).toBeLessThanOrEqual(Date.now() - addedAt + 1);
  });
});

it.each(shared)(
  "another process sees progress and logs while the job runs, on $name",
  async (storage) => {
    const connect = storage.create();
    const { processor, call } = manual();
    const observer = openQueue(undefined, { persistence: connect() });
    const job = observer.watch(await observer.add("x"));
    watched(job);
    openQueue(processor, { persistence: connect() });
    const running = await call(0);
    running.job.log("one");
    await expect.poll(job.get).toMatchObject({ status: "active", logs: [{ text: "one" }] });
    running.progress(0.25);
    await expect.poll(job.get).toMatchObject({ progress: 0.25 });
    running.job.log("two");
    await expect.poll(async () => (await observer.getJob(1)).logs).toHaveLength(2);
    running.resolve(1);
    await expect
      .poll(job.get)
      .toMatchObject({ status: "completed", logs: [{}, {}], history: [{}] });
  },
);

it.each(durable)("counts by the minute outlast a restart on $name", async (storage) => {
  const connect = storage.create();
  const q = openQueue((_signal, n) => n === 0 && Promise.reject(new UnrecoverableError("no")), {
    persistence: connect(),
  });
  await q.addBatch(range(3));
  await q.idle();
  await q.remove(2);
  await q.close();
  const minutes = await storeOf(openQueue(undefined, { persistence: connect() })).minutes(0);
  const sum = (name) => minutes.reduce((total, minute) => total + minute[name], 0);
  expect(["added", "completed", "failed"].map(sum)).toEqual([3, 2, 1]);
});

it.each([memory, adapter, sqlite])(
  "counts by the minute are kept for a day on $name",
  (storage) => {
    vi.useFakeTimers({ toFake: ["Date"], now: 0 });
    const q = openQueue(undefined, { persistence: storage.create()() });
    for (const hour of range(30)) {
      vi.setSystemTime(hour * HOUR);
      q.add(hour);
    }
    expect(storeOf(q).minutes(0)).toEqual(
      range(25, 5).map((hour) => ({ at: hour * HOUR, added: 1, completed: 0, failed: 0 })),
    );
  },
);

it.each([memory, adapter, sqlite])(
  "counts by the minute go back with the clock on $name",
  (storage) => {
    vi.useFakeTimers({ toFake: ["Date"], now: 0 });
    const q = openQueue(undefined, { persistence: storage.create()() });
    for (const hour of [9, 10, 11, 11, 8, 9]) {
      vi.setSystemTime(hour * HOUR);
      q.add(hour);
    }
    expect(storeOf(q).minutes(0)).toMatchObject(
      [1, 1, 3, 1].map((added, i) => ({ at: (6 + i) * HOUR, added })),
    );
  },
);

it("counts by the minute go back with PostgreSQL's clock", async () => {
  const persistence = postgres.create()();
  const q = openQueue(undefined, { persistence });
  await q.addBatch(range(3));
  const { connection } = persistence;
  // As if all this had been counted by a clock that was an hour ahead.
  await connection.query(`
    UPDATE ${connection.schema}.millrace_counts SET minute = minute + ${HOUR};
    INSERT INTO ${connection.schema}.millrace_minutes
    SELECT queue, minute - n * 60000, 1, 0, 0
    FROM ${connection.schema}.millrace_counts, generate_series(1, 100) n`);
  await q.add("after");
  const minutes = await storeOf(q).minutes(0);
  expect(minutes.map(({ added }) => added)).toEqual([...range(100).map(() => 1), 4]);
  expect(minutes[100].at - minutes[0].at).toBe(100 * 60_000);
  expect(minutes[100].at).toBeLessThanOrEqual(Date.now());
});
