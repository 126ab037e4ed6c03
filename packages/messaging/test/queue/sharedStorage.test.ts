// Each queue here has a connection of its own, as it would in another process.
import { subscribe } from "@millrace/core";
import { describe, expect, it, onTestFinished } from "vitest";
import { collect, manual, openQueue, range } from "../support/queues.js";
import { shared } from "../support/storages.js";
import { drive, HOUR } from "../support/stores.js";

describe.each(shared)("queues that share $name", (storage) => {
  function sharing(options = {}) {
    const connect = storage.create();
    return (processor?) => openQueue(processor, { persistence: connect(), ...options });
  }

  it("count the whole queue, progress included", async () => {
    const open = sharing();
    const { processor, call } = manual();
    const [observer, producer] = [open(), open()];
    const seen = {};
    for (const name of ["waiting", "active", "completed", "progress"]) {
      onTestFinished(
        subscribe(observer[name], (value) => Object.assign(seen, { [name]: value })).unsubscribe,
      );
    }
    await producer.addBatch([1, 2]);
    await expect.poll(() => seen).toEqual({ waiting: 2 });
    open(processor);
    (await call(0)).progress(0.5);
    await expect.poll(() => seen).toEqual({ waiting: 1, active: 1, progress: 0.5 });
    expect(await observer.getJob(1)).toMatchObject({ progress: 0.5 });
    (await call(0)).resolve();
    await expect.poll(() => seen).toEqual({ waiting: 0, active: 1, completed: 1, progress: 0 });
    await producer.add(3);
    expect(await observer.counts()).toMatchObject({ waiting: 1 });
  });

  it("answer result and idle for each other's jobs", async () => {
    const open = sharing({ retry: { maxRetries: 0 } });
    const producer = open();
    await producer.addBatch(["good", "bad", "removed"]);
    const outcomes = Promise.allSettled([1, 2, 3].map((seq) => producer.result(seq)));
    const idle = producer.idle();
    await open().remove(3);
    open((_signal, data) => (data === "bad" ? Promise.reject(new TypeError("no")) : new Date(5)));
    expect(await outcomes).toMatchObject([
      { value: new Date(5) },
      { reason: new TypeError("no") },
      { reason: { code: "MILLRACE_NO_JOB" } },
    ]);
    await idle;
  });

  it("answer result from the worker that won, in the one that lost the job", async () => {
    const connect = storage.create();
    const { processor, call } = manual();
    const loser = openQueue(processor, { persistence: connect(), leaseMs: HOUR });
    const completed = collect(loser, "completed");
    const result = loser.result(await loser.add("x"));
    const running = await call(0);
    const winner = drive(connect());
    const { connection } = connect();
    const table = connection.schema ? `${connection.schema}.millrace_jobs` : "millrace_jobs";
    const steal = `UPDATE ${table} SET token = 1, rank = ${(await winner.newWorker()).key}`;
    await (connection.query?.(steal) ?? connection.database.exec(steal));
    await winner.settle(
      [{ seq: 1, token: 1, attempts: 2, stalls: 1, flags: 0, priority: 0, progress: 1 }],
      {
        result: "1j2",
      },
    );
    running.resolve(1);
    expect([await result, completed]).toEqual([2, []]);
    await expect
      .poll(() => loser.errors)
      .toMatchObject([{ code: "MILLRACE_LEASE_LOST", seqs: [1] }]);
    loser.errors.length = 0;
  });

  it("pause and resume each other", async () => {
    const open = sharing();
    const [admin, bystander] = [open(), open()];
    await admin.pause();
    const worker = open(() => {});
    await admin.add("x", { delay: 1 });
    // Only a claim moves a due job to waiting, so the worker has looked and left it.
    await expect.poll(() => admin.counts()).toMatchObject({ waiting: 1 });
    await expect.poll(() => [worker.isPaused, bystander.isPaused]).toEqual([true, true]);
    await bystander.resume();
    await admin.result(1);
    expect(worker.isPaused).toBe(false);
  });

  it("keep to one rate limit", async () => {
    const open = sharing({ concurrency: 2, rateLimit: { max: 5, windowMs: HOUR } });
    const workers = range(3).map(() => open(() => {}));
    await workers[0].addBatch(range(20));
    await expect.poll(() => workers[0].counts()).toMatchObject({ completed: 5 });
    await Promise.all(workers.map((worker) => worker.close()));
    expect(await workers[0].counts()).toMatchObject({ completed: 5, waiting: 15 });
  });

  it("keep to one limit for each group", async () => {
    const open = sharing({ concurrency: 4, groups: { concurrency: 2 } });
    const running = { a: 0, b: 0, c: 0 };
    const most = { ...running };
    const processor = async (_signal, _data, _progress, { group }) => {
      most[group] = Math.max(most[group], ++running[group]);
      await new Promise((resolve) => setTimeout(resolve, 2));
      running[group]--;
    };
    const workers = range(3).map(() => open(processor));
    await workers[0].addBatch(range(150), { group: (n) => "abc"[n % 3] });
    await workers[0].idle();
    expect(most).toEqual({ a: 2, b: 2, c: 2 });
  });

  it("make one job of adds that race with the same dedupe keys", async () => {
    const open = sharing();
    const producers = range(4).map(() => open());
    await Promise.all(producers.map((producer) => producer.ready));
    const keys = range(200).map(String);
    const add = async (producer, i) => {
      const inOrder = (list) => (i % 2 ? list.toReversed() : list);
      return inOrder(await producer.addBatch(inOrder(keys), { dedupeKey: (key) => key }));
    };
    const [first, ...others] = await Promise.all(producers.map(add));
    expect(others).toEqual([first, first, first]);
    expect(await producers[0].counts()).toMatchObject({ waiting: 200 });
  });

  it("drop no finished job that keep allows", async () => {
    const open = sharing({ concurrency: 8, keep: { completed: 50 } });
    const workers = range(3).map(() => open(() => {}));
    await workers[0].addBatch(range(1000));
    await workers[0].idle();
    expect((await workers[0].list({ limit: 1000 })).length).toBeGreaterThanOrEqual(50);
    await workers[0].result(await workers[0].add("last"));
    expect(await workers[0].list({ limit: 1000 })).toHaveLength(50);
  });
});
