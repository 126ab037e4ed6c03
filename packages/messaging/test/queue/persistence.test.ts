import { describe, expect, it } from "vitest";
import { attempt, collect, manual, openQueue } from "../support/queues.js";
import { durable } from "../support/storages.js";
import { drive, HOUR } from "../support/stores.js";

describe.each(durable)("a stored queue on $name", (storage) => {
  it("has every job again in a new queue", async () => {
    const connect = storage.create();
    const { processor, call } = manual();
    const before = openQueue(processor, { persistence: connect(), retry: { maxRetries: 0 } });
    await before.addBatch(["completes", "fails", "is running", "waits"]);
    await before.add("is scheduled", { delay: HOUR });
    await before.remove(await before.add("is removed"));
    (await call(0)).resolve("result");
    (await call(1)).reject(new Error("boom"));
    const { signal } = await call(2);
    await before.destroy();
    expect(signal.aborted).toBe(true);

    const after = openQueue((_s, data, _p, job) => `${data} ${job.attempts}`, {
      persistence: connect(),
    });
    const stalled = collect(after, "stalled");
    await after.ready;
    await after.idle();
    const outcomes = (await after.list()).map(
      (job) => job.result ?? job.error?.message ?? job.status,
    );
    expect(outcomes).toEqual(["result", "boom", "is running 1", "waits 1", "scheduled"]);
    expect([after.completed.get(), after.failed.get(), stalled]).toEqual([3, 1, []]);
    expect(await after.add("new")).toBe(7);
  });

  it("runs a job that fell due while nothing was running", async () => {
    const connect = storage.create();
    const before = openQueue(undefined, { persistence: connect() });
    await before.add("x", { delay: 5 });
    await before.close();
    await new Promise((resolve) => setTimeout(resolve, 10));
    const after = openQueue(() => {}, { persistence: connect() });
    await after.idle();
    expect(after.completed.get()).toBe(1);
  });

  it("gives back data and results equal to what it was given", async () => {
    const value = {
      text: 'a\0\ud800"\\\n{,}',
      at: new Date(0),
      map: new Map([[1n, new Set([undefined])]]),
      bytes: new Uint8Array([0, 255]),
    };
    const q = openQueue((_signal, data) => data, { persistence: storage.create()() });
    const values = [value, undefined, null, "NULL", "", Number.NaN];
    await q.addBatch(values);
    await q.idle();
    expect((await q.list()).map((job) => [job.data, job.result])).toEqual(
      values.map((one) => [one, one]),
    );
  });

  it("refuses data that cannot be stored or is too large, and stores none of its batch", async () => {
    const q = openQueue(undefined, { persistence: storage.create()(), maxPayloadBytes: 100 });
    await expect(attempt(() => q.addBatch([1, { user: { greet() {} } }]))).rejects.toThrow(
      /cannot be stored.*user\.greet/,
    );
    await expect(attempt(() => q.add("é".repeat(50)))).rejects.toThrow(
      /104 bytes.*limit of 100.*maxPayloadBytes/,
    );
    expect(await q.add("e".repeat(96))).toBe(1);
  });

  it("takes 8 MiB by default", async () => {
    const q = openQueue((_signal, text) => text.length, { persistence: storage.create()() });
    await expect(attempt(() => q.add("x".repeat(2 ** 23)))).rejects.toThrow(/limit of 8388608/);
    expect(await q.result(await q.add("x".repeat(2 ** 23 - 4)))).toBe(2 ** 23 - 4);
  });

  it("stores what it can of an error that cannot be stored whole", async () => {
    const error = new TypeError("outer", { cause: new Error("inner", { cause: new WeakMap() }) });
    const q = openQueue(() => Promise.reject(error), {
      persistence: storage.create()(),
      retry: { maxRetries: 0 },
    });
    await q.add(1);
    await q.idle();
    expect((await q.getJob(1)).error).toMatchObject({
      name: "TypeError",
      stack: error.stack,
      cause: { message: "inner" },
    });
  });

  it("fails a job whose stored data is damaged, shows it, and runs the rest", async () => {
    const connect = storage.create();
    await drive(connect()).add({ data: "garbage" }, { data: "1j2" });
    const q = openQueue((_signal, data) => data, { persistence: connect() });
    await expect(q.result(1)).rejects.toThrow(/not written by encode/);
    expect(await q.result(2)).toBe(2);
    expect(await q.list()).toMatchObject([
      { status: "failed", data: undefined, error: { message: expect.stringMatching(/garbage/) } },
      { data: 2 },
    ]);
  });

  it("runs a dead worker's job again without spending a retry, and fails it after maxStalls", async () => {
    const connect = storage.create();
    const dead = drive(connect());
    await dead.add({ data: "1j1" }, { data: "1j2" });
    const worker = await dead.newWorker(1);
    const [, unlucky] = await dead.claim(2, {}, worker);
    await dead.settle([unlucky], { state: 0, stalls: 2, attempts: 2 });
    await dead.claim(1, {}, worker);

    const processor = (_s, _d, _p, { attempts }) =>
      attempts === 2 ? Promise.reject(new Error("once")) : attempts;
    const q = openQueue(processor, {
      persistence: connect(),
      leaseMs: 300,
      retry: { maxRetries: 1 },
    });
    const [stalled, failed] = [collect(q, "stalled"), collect(q, "failed")];
    await q.idle();
    expect(await q.result(1)).toBe(3);
    expect(stalled.map((job) => [job.seq, job.status]).toSorted()).toEqual([
      [1, "waiting"],
      [2, "failed"],
    ]);
    expect(failed).toMatchObject([{ error: { code: "MILLRACE_STALLED" } }]);
  });

  it("lets a producer and a worker in one process share an adapter", async () => {
    const persistence = storage.create()();
    const { processor, call } = manual();
    const producer = openQueue(undefined, { persistence });
    const worker = openQueue(processor, { persistence });
    const result = producer.result(await producer.add("a"));
    expect(await worker.add("b")).toBe(2);
    (await call(0)).resolve("A");
    expect(await result).toBe("A");
    const { signal } = await call(1);
    await producer.remove(2);
    await expect.poll(() => signal.aborted).toBe(true);
    await producer.idle();
  });
});
