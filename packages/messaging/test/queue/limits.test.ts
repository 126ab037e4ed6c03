// Stored limits, pauses, retention, and the order that limits promise.
import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { constant } from "@millrace/utils";
import { describe, expect, it } from "vitest";
import { batchQueue } from "../../src/index.js";
import { managed, manual, next, openQueue, range } from "../support/queues.js";
import { durable, everyStorage, postgres, shared } from "../support/storages.js";
import { drive, HOUR, seqs } from "../support/stores.js";

describe.each(everyStorage)("on $name", (storage) => {
  const open = (processor?, options = {}) =>
    openQueue(processor, { persistence: storage.create()(), ...options });

  it("stored limits take effect at once, in place of the worker's, until they are lifted", async () => {
    const { processor, call, calls } = manual();
    const q = open(processor, { concurrency: 5, rateLimit: { max: 1, windowMs: HOUR } });
    await q.addBatch(range(10));
    await call(0);
    const rateLimit = { max: 100, windowMs: HOUR };
    await q.setLimits({ concurrency: 3, rateLimit });
    await call(2);
    expect(await q.counts()).toMatchObject({ active: 3 });
    await q.setLimits({ concurrency: undefined });
    expect(await q.limits()).toEqual({ concurrency: undefined, rateLimit, groups: {} });
    await call(4);
    expect([calls.length, (await q.counts()).active]).toEqual([5, 5]);
  });

  it("one group's stored limit binds no other", async () => {
    const { processor, call } = manual();
    const q = open(processor, { concurrency: 9, groups: { concurrency: 2 } });
    await q.setLimits({ concurrency: 1 }, { group: "__proto__" });
    await q.addBatch(range(8), { group: (n) => (n % 2 ? "__proto__" : "b") });
    await call(2);
    expect((await q.counts()).active).toBe(3);
    expect(Object.entries((await q.limits()).groups)).toEqual([["__proto__", { concurrency: 1 }]]);
    await q.setLimits({ concurrency: undefined }, { group: "__proto__" });
    expect([(await call(3)).job.group, (await q.limits()).groups]).toEqual(["__proto__", {}]);
  });

  it("a pause with an end ends by itself, and shortens no other", async () => {
    const q = open(() => Date.now());
    const until = Date.now() + 150;
    await q.pause({ until: new Date(until) });
    expect(await q.result(await q.add("x"))).toBeGreaterThanOrEqual(until);
    expect(q.isPaused).toBe(false);
    await q.pause();
    await q.pause({ until: Date.now() - 1 });
    expect(q.isPaused).toBe(true);
  });

  it("pause may be a listener, bound or not, whatever it is then given", async () => {
    const q = open(() => Promise.reject(new Error("no")), { retry: { maxRetries: 0 } });
    q.on("failed", q.pause);
    const failed = next(q, "failed");
    await q.add("x");
    const job = await failed;
    expect(q.isPaused).toBe(true);

    const events = [[job], ["SIGTERM", 15], [new Event("click")], [new Error("no")], [null]];
    const emitter = new EventEmitter().on("bound", q.pause.bind(q)).on("unbound", q.pause);
    for (const [name, ...values] of [
      ...events.map((values) => ["bound", ...values]),
      ...[...events, [0], [new Date(0)], [{ load: 1 }]].map((values) => ["unbound", ...values]),
    ]) {
      await q.resume();
      emitter.emit(name, ...values);
      expect(q.isPaused).toBe(true);
    }
    await q.resume();
    const { pause } = q;
    await pause({ until: 1 });
    expect(q.isPaused).toBe(false);
  });

  it("finished jobs go when they are maxAge old, on an idle queue too", async () => {
    const q = open((_signal, n) => n === 1 && Promise.reject(new Error("no")), {
      keep: { maxAge: 200 },
      retry: { maxRetries: 0 },
    });
    await q.add("later", { delay: HOUR });
    const before = Date.now();
    await q.addBatch(range(3));
    await expect.poll(async () => seqs(await q.list())).toEqual([1]);
    expect(Date.now() - before).toBeGreaterThanOrEqual(200);
    expect(await q.counts()).toMatchObject({ completed: 2, failed: 1, scheduled: 1 });
  });

  it("a schedule that skips overlaps adds no job while its last is unfinished", async () => {
    const { processor, call } = manual();
    const q = open(processor, { concurrency: 5 });
    await q.schedule("s", { every: 20 }, "tick", { overlap: "skip" });
    const running = await call(0);
    const [{ nextAt, overlap }] = await q.schedules();
    await expect.poll(async () => (await q.schedules())[0].nextAt).toBeGreaterThan(nextAt + 40);
    expect([overlap, (await q.list()).length]).toEqual(["skip", 1]);
    running.resolve();
    await call(1);
  });

  it("a batch that waits to fill starts no more jobs at once than the rate limit allows", async () => {
    const sizes = [];
    const options = {
      persistence: storage.create()(),
      size: 100,
      waitMs: 300,
      rateLimit: { max: 10, windowMs: 40 },
    };
    const q = managed(batchQueue("jobs", (_signal, jobs) => void sizes.push(jobs.length), options));
    await q.addBatch(range(35));
    await q.idle();
    expect([Math.max(...sizes), sizes.reduce((a, b) => a + b)]).toEqual([10, 35]);
  });

  it("a retrying job keeps its place before an earlier job of its group that comes due", async () => {
    const ran = [];
    const processor = (_signal, data, _progress, { attempts }) => {
      ran.push(data);
      if (data === "first" && attempts === 1) throw new Error("once");
    };
    const q = open(processor, { groups: { concurrency: 1 }, retry: { backoff: constant(HOUR) } });
    const retrying = next(q, "retrying");
    await q.add("delayed", { group: "g", delay: HOUR, priority: -1 });
    await q.add("first", { group: "g" });
    await retrying;
    await q.update(1, { runAt: Date.now() - 1000 });
    await q.update(2, { runAt: Date.now() + 20 });
    await q.idle();
    expect(ran).toEqual(["first", "first", "delayed"]);
  });

  it.each(["rateLimit", "groupRateLimit"])(
    "the %s in force decides, not the one that was filled",
    async (name) => {
      const s = drive(storage.create()());
      await s.add(...range(9).map(() => ({ group: "g" })));
      const claim = (windowMs) => s.claim(9, { [name]: { max: 3, windowMs } });
      expect([(await claim(24 * HOUR)).length, (await claim(24 * HOUR)).length]).toEqual([3, 0]);
      await sleep(5);
      expect(await claim(2)).toHaveLength(3);
      await sleep(5);
      expect(await claim(HOUR)).toEqual([]);
    },
  );

  it("a group that was full goes on when its workers' limit is raised", async () => {
    const s = drive(storage.create()());
    await s.add(...range(4).map(() => ({ group: "g" })));
    await s.claim(9, { groupConcurrency: 1 });
    expect(seqs(await s.claim(9, { groupConcurrency: 3 }))).toEqual([2, 3]);
  });
});

it.each(durable)("stored limits outlast a restart on $name", async (storage) => {
  const connect = storage.create();
  const before = openQueue(undefined, { persistence: connect() });
  const rateLimit = { max: 2, windowMs: 5 };
  await before.setLimits({ concurrency: 7 });
  await before.setLimits({ rateLimit }, { group: "a\0" });
  await before.close();
  const after = openQueue(undefined, { persistence: connect() });
  expect(await after.limits()).toEqual({ concurrency: 7, groups: { "a\0": { rateLimit } } });
});

it.each(shared)("a stored concurrency holds across workers on $name", async (storage) => {
  const connect = storage.create();
  let [running, most] = [0, 0];
  const processor = async () => {
    most = Math.max(most, ++running);
    await sleep(2);
    running--;
  };
  const workers = range(3).map(() =>
    openQueue(processor, { persistence: connect(), concurrency: 4 }),
  );
  await workers[0].setLimits({ concurrency: 2 });
  await workers[0].addBatch(range(80));
  await workers[0].idle();
  expect(most).toBe(2);
});

it("ordered groups keep their order across PostgreSQL workers, through quick retries", async () => {
  const connect = postgres.create();
  const started = range(8).map(() => []);
  const processor = (_signal, n, _progress, { attempts }) => {
    started[n % 8].push(n);
    if (attempts < 3) throw new Error("again");
  };
  const options = { concurrency: 2, groups: { concurrency: 1 }, retry: { backoff: constant(1) } };
  const workers = range(5).map(() => openQueue(processor, { ...options, persistence: connect() }));
  await workers[0].addBatch(range(400), { group: (n) => `${n % 8}` });
  await workers[0].idle();
  expect(started).toEqual(
    range(8).map((group) => range(150).map((i) => group + 8 * Math.floor(i / 3))),
  );
});
