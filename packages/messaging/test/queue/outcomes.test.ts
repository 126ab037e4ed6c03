// Finished work is reported as finished, whatever it gave or threw.
import { postgresAdapter } from "@millrace/utils/postgres";
import pg from "pg";
import { describe, expect, inject, it, onTestFinished, vi } from "vitest";
import { RetryAfter, topic, UnrecoverableError } from "../../src/index.js";
import { collect, manual, next, openQueue, range } from "../support/queues.js";
import {
  closedAfterTest,
  durable,
  everyStorage,
  newSchema,
  postgres,
  shared,
} from "../support/storages.js";

class Decimal {
  constructor(readonly digits: string) {}
  toJSON = undefined;
}
class Money {
  constructor(readonly amount: string) {}
  toJSON() {
    return this.amount;
  }
}

describe.each(durable)("on $name", (storage) => {
  const open = (processor, options = {}) =>
    openQueue(processor, { persistence: storage.create()(), ...options });

  it("a result is stored through the toJSON of each part that needs it", async () => {
    const q = open(() => ({ at: new Date(5), rows: [{ price: new Money("1.50") }] }));
    const stored = { at: new Date(5), rows: [{ price: "1.50" }] };
    expect(await q.result(await q.add(1))).toEqual(stored);
    expect(await q.getJob(1)).toMatchObject({ status: "completed", result: stored });
  });

  it.each([
    ["a Response", () => new Response("ok")],
    ["an instance with no toJSON", () => ({ price: new Decimal("1") })],
    ["a function", () => () => {}],
  ])("%s is dropped, and its job completes", async (_, processor) => {
    const q = open(processor);
    const completed = collect(q, "completed");
    const dropped = {
      code: "MILLRACE_RESULT_DROPPED",
      message: expect.stringMatching(/cannot be stored/),
    };
    await expect(q.result(await q.add(1))).rejects.toMatchObject(dropped);
    await expect(q.result(1)).rejects.toMatchObject(dropped);
    expect(await q.getJob(1)).toMatchObject({
      status: "completed",
      result: undefined,
      error: dropped,
    });
    expect([completed.length, await q.retryAll()]).toEqual([1, 0]);
    expect(q.errors.splice(0)).toMatchObject([dropped]);
    await q.close();
    await expect(q.result(1)).rejects.toMatchObject(dropped);
  });

  it("an error loses only the part that cannot be stored", async () => {
    const error = Object.assign(new UnrecoverableError("refused", { cause: new Response() }), {
      code: "E_PAY",
      status: 402,
    });
    const q = open(() => Promise.reject(error));
    await q.add(1);
    await q.idle();
    expect((await q.getJob(1)).error).toMatchObject({
      message: "refused",
      code: "E_PAY",
      status: 402,
    });
  });

  it("a dead letter and an event have the stored data, not what the processor made of it", async () => {
    const deadLetterTopic = topic("dead");
    const processor = (_signal, data) => {
      data.items.pop();
      throw new UnrecoverableError("no");
    };
    const q = open(processor, { deadLetterTopic });
    const failed = next(q, "failed");
    await q.add({ items: [1, 2] });
    await q.idle();
    expect([deadLetterTopic.slice()[0].value, (await failed).data]).toEqual([
      { items: [1, 2] },
      { items: [1, 2] },
    ]);
  });

  it("a dead letter that cannot be published is kept for the next worker", async () => {
    const connect = storage.create();
    const down = { publish: () => Promise.reject(new Error("down")) };
    const options = { persistence: connect(), deadLetterTopic: down, keep: { failed: 0 } };
    const first = openQueue(() => Promise.reject(new UnrecoverableError("no")), options);
    await first.add("x");
    await first.idle();
    await first.close();
    expect(first.errors.splice(0)).toMatchObject([{ message: "down" }]);
    const deadLetterTopic = topic("dead");
    openQueue(() => {}, { persistence: connect(), deadLetterTopic });
    await expect.poll(() => deadLetterTopic.slice()).toMatchObject([{ value: "x" }]);
  });
});

describe.each(everyStorage)("on $name", (storage) => {
  const open = (processor, options = {}) =>
    openQueue(processor, { persistence: storage.create()(), ...options });

  it("a failed job's error shows in JSON", async () => {
    const q = open(() =>
      Promise.reject(Object.assign(new UnrecoverableError("no"), { code: "E_NO" })),
    );
    await q.add(1);
    await q.idle();
    const error = { name: "UnrecoverableError", message: "no", code: "E_NO" };
    expect(JSON.parse(JSON.stringify(await q.getJob(1)))).toMatchObject({
      error,
      history: [{ error }],
    });
  });

  it("RetryAfter(0) fires retrying", async () => {
    const q = open(vi.fn().mockRejectedValueOnce(new RetryAfter(0)));
    const retrying = collect(q, "retrying");
    await q.result(await q.add(1));
    expect(retrying).toHaveLength(1);
  });
});

describe.each(shared)("on $name", (storage) => {
  it("an open result gets its result, though keep drops the job at once", async () => {
    const connect = storage.create();
    const producer = openQueue(undefined, { persistence: connect() });
    const seqs = await producer.addBatch(range(3000));
    const results = Promise.all(seqs.map((seq) => producer.result(seq)));
    // Looks are made in order, so the waits are registered once this has been looked up.
    await expect(producer.result(9999)).rejects.toMatchObject({ code: "MILLRACE_NO_JOB" });
    openQueue((_signal, n) => n * 2, {
      persistence: connect(),
      concurrency: 64,
      keep: { completed: 0 },
    });
    expect(await results).toEqual(range(3000).map((n) => n * 2));
    expect(await producer.list()).toEqual([]);
  });
});

it("text that a WIN1252 database lacks holds up no job, and the error names the encoding", async () => {
  const url = new URL(inject("postgresUrl"));
  const name = newSchema();
  const client = new pg.Client(url.href);
  await client.connect();
  await client
    .query(`CREATE DATABASE ${name} ENCODING 'WIN1252' TEMPLATE template0`)
    .finally(() => client.end());
  url.pathname = name;
  const processor = (_signal, n, _progress, job) => {
    job.log("✓");
    if (n === 2) throw new UnrecoverableError("✗");
    return n === 1 ? "✓" : n;
  };
  const q = openQueue(processor, {
    persistence: closedAfterTest(postgresAdapter(url.href)),
    concurrency: 4,
  });
  const adds = await Promise.allSettled([q.add(0), q.add("✓"), q.addBatch([1, 2, 3])]);
  expect(adds.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
  await q.idle();
  expect(await q.list()).toMatchObject([
    { result: 0 },
    { result: "✓" },
    { error: { message: "✗" } },
    { result: 3 },
  ]);
  expect((await q.getJob(1)).logs).toMatchObject([{ text: "✓" }]);
  expect(q.errors.splice(0)).toMatchObject([{ message: expect.stringContaining("WIN1252") }]);
});

it("an outcome that the server refuses loses its result, and holds up no other", async () => {
  const persistence = postgres.create()();
  const { connection } = persistence;
  const { processor, call } = manual();
  const q = openQueue(processor, { persistence, concurrency: 4 });
  await q.ready;
  await connection.query(
    `ALTER TABLE ${connection.schema}.millrace_jobs ADD CHECK (1 / (result <> '1j"bad"')::int = 1)`,
  );
  await q.addBatch(range(4));
  await call(3);
  for (const n of range(4)) (await call(n)).resolve(n === 2 ? "bad" : n);
  await q.idle();
  expect((await q.list()).map(({ result, error }) => error?.code ?? result)).toEqual([
    0,
    1,
    "MILLRACE_RESULT_DROPPED",
    3,
  ]);
  expect(q.errors.splice(0)).not.toEqual([]);
});

describe("dead letters in memory", () => {
  const fail = () => Promise.reject(new UnrecoverableError("no"));

  it("have the data as it was added, which is the same object unless it has been changed", async () => {
    const deadLetterTopic = topic("dead");
    const processor = (_signal, data) => {
      data.items?.pop();
      return fail();
    };
    const q = openQueue(processor, { deadLetterTopic });
    const kept = [{ at: new Date(1) }, new Money("5"), "text"];
    q.addBatch([{ items: [1n, 2n] }, ...kept]);
    await q.idle();
    const [changed, ...others] = deadLetterTopic.slice().map(({ value }) => value);
    expect(changed).toEqual({ items: [1n, 2n] });
    expect(others.map((value) => kept.indexOf(value))).toEqual([0, 1, 2]);
  });

  it("are tried again after the topic has thrown", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const publish = vi.fn().mockRejectedValueOnce(new Error("down"));
    const q = openQueue(fail, { deadLetterTopic: { publish } });
    q.add("x");
    await vi.runAllTimersAsync();
    expect(q.errors.splice(0)).toMatchObject([{ message: "down" }]);
    expect(publish.mock.calls.map(([data]) => data)).toEqual(["x", "x"]);
  });

  it("are all published, however closely a failure follows a publish", async () => {
    for (const turns of range(30)) {
      const publish = vi.fn(async () => {});
      const { processor, call } = manual();
      const q = openQueue(processor, { concurrency: 2, deadLetterTopic: { publish } });
      q.addBatch([1, 2], { maxRetries: 0 });
      const calls = [await call(0), await call(1)];
      calls[0].reject(new Error("first"));
      for (const _ of range(turns)) await undefined;
      calls[1].reject(new Error("second"));
      await q.idle();
      expect(publish).toHaveBeenCalledTimes(2);
    }
  });
});
