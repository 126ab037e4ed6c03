// Ids, twins, and changing jobs one by one or many at once.
import { subscribe } from "@millrace/core";
import { constant } from "@millrace/utils";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { UnrecoverableError } from "../../src/index.js";
import { attempt, manual, next, openQueue, range } from "../support/queues.js";
import { durable, everyStorage, shared } from "../support/storages.js";
import { HOUR } from "../support/stores.js";

const dataOf = (jobs) => jobs.map(({ data }) => data);
const replace = { dedupeKey: "k", onDuplicate: "replace" } as const;

describe.each(everyStorage)("on $name", (storage) => {
  const open = (processor?, options = {}) =>
    openQueue(processor, { persistence: storage.create()(), ...options });

  it("an id names one job for as long as that is kept, finished or not", async () => {
    const processor = vi.fn((_signal, _data, _progress, job) => job.id);
    const q = open(processor);
    const id = "order '1'\0%";
    expect([await q.add("a", { id }), await q.add("b", { id })]).toEqual([1, 1]);
    expect(await q.result({ id })).toBe(id);
    expect([await q.add("c", { id }), processor.mock.calls.length]).toEqual([1, 1]);
    expect(await q.getJob({ id })).toMatchObject({ seq: 1, id, data: "a" });
    expect([await q.remove({ id }), await q.remove({ id }), await q.retry({ id })]).toEqual([
      true,
      false,
      false,
    ]);
    expect([await q.getJob({ id }), await q.update({ id }, { priority: 1 })]).toEqual([
      undefined,
      false,
    ]);
    await expect(q.result({ id })).rejects.toMatchObject({ code: "MILLRACE_NO_JOB" });
    const [first, second, third] = await q.addBatch([1, 2, 1], { id: String });
    expect([first > 1, second > first, third]).toEqual([true, true, first]);
  });

  it("an edit by id takes effect before the writes that are called after it", async () => {
    const q = open();
    const ref = { id: "a" };
    await q.add("old", ref);
    await Promise.all([q.remove(ref), q.add("new", ref)]);
    expect(await q.getJob(ref)).toMatchObject({ data: "new" });
    const calls = [q.update(ref, { data: "newer" }), q.remove(2), q.remove(ref)];
    expect(await Promise.all(calls)).toEqual([true, true, false]);
  });

  it("closing rejects a result by id without an unhandled rejection", async () => {
    const q = open();
    await q.add("x", { id: "a" });
    const result = q.result({ id: "a" });
    await q.getJob({ id: "a" });
    await q.close();
    await new Promise((resolve) => setImmediate(resolve));
    await expect(result).rejects.toMatchObject({ code: "MILLRACE_CLOSED" });
  });

  it("a watcher sees that its job has been hastened", async () => {
    const q = open();
    const hasten = { dedupeKey: "k", onDuplicate: "hasten" } as const;
    const runAt = Date.now() + HOUR;
    const job = q.watch(await q.add("x", { ...hasten, runAt: runAt + HOUR }));
    let seen;
    onTestFinished(subscribe(job, (value) => (seen = value)).unsubscribe);
    await expect.poll(() => (seen ?? job.get())?.runAt).toBe(runAt + HOUR);
    await q.add("x", { ...hasten, runAt });
    await expect.poll(() => seen?.runAt).toBe(runAt);
  });

  it("search finds what is not stored as the letters that are searched for", async () => {
    const q = open();
    const cases = [
      ["İSTANBUL", "İstanbul"],
      ["ali", "ALİ"],
      ["300 \u212a", "300 \u212a"],
      ["4k", "4\u212a"],
      ["NaN", { total: Number.NaN }],
      ["-infinity", [-Infinity]],
      ['"zero":0', { zero: -0 }],
      ['"to": "ada"', { to: "Ada" }],
    ];
    await q.addBatch(cases.map(([, data]) => data));
    const found = [];
    for (const [search] of cases) found.push([search, ...dataOf(await q.list({ search }))]);
    expect(found).toEqual(cases);
  });

  it("replace gives a twin that has not started the new data and due time", async () => {
    const processor = vi.fn();
    const q = open(processor);
    await q.add("first", { ...replace, delay: HOUR });
    expect(await q.add("second", { ...replace, delay: 2 * HOUR })).toBe(1);
    expect((await q.getJob(1)).runAt).toBeGreaterThan(Date.now() + 1.5 * HOUR);
    await q.result(await q.add("third", replace));
    expect(processor.mock.calls.map(([, data]) => data)).toEqual(["third"]);
  });

  it("hasten only ever makes a twin due sooner, and follows one that is running", async () => {
    const hasten = { dedupeKey: "k", onDuplicate: "hasten" } as const;
    const { processor, call, calls } = manual();
    const q = open(processor, { concurrency: 4, retry: { backoff: constant(HOUR) } });
    await q.add("first", { ...hasten, delay: HOUR });
    expect(await q.add("later", { ...hasten, delay: 3 * HOUR })).toBe(1);
    expect((await q.getJob(1)).runAt).toBeLessThan(Date.now() + 2 * HOUR);
    await q.add("now", hasten);
    const retrying = next(q, "retrying");
    (await call(0)).reject(new Error("once"));
    await retrying;
    await q.add("out of its backoff", hasten);
    await call(1);
    const follower = await q.add("follower", hasten);
    expect(await q.add("put off", { ...hasten, delay: HOUR })).toBe(follower);
    calls[1].resolve();
    await call(2);
    calls[2].resolve();
    expect(dataOf(calls)).toEqual(["first", "first", "follower"]);
    expect((await q.getJob(1)).attempts).toBe(2);
  });

  it("replace adds one job behind a running twin, which starts after its last attempt", async () => {
    const { processor, call, calls } = manual();
    const q = open(processor, { concurrency: 4, retry: { backoff: constant(5) } });
    await q.add("running", replace);
    await call(0);
    const follower = await q.add("second", replace);
    expect([await q.add("third", replace), await q.add("kept out", { dedupeKey: "k" })]).toEqual([
      follower,
      follower,
    ]);
    await q.add("bystander");
    (await call(1)).resolve();
    calls[0].reject(new Error("once"));
    (await call(2)).resolve();
    await call(3);
    const next = await q.add("fourth", replace);
    calls[3].resolve();
    (await call(4)).resolve();
    await q.result(next);
    expect(dataOf(calls)).toEqual(["running", "bystander", "running", "third", "fourth"]);
  });

  it("a job's own maxRetries and timeout go before the queue's", async () => {
    const q = open(
      (signal, data) =>
        data === "hangs"
          ? new Promise((_, reject) => (signal.onabort = reject))
          : Promise.reject(new Error("no")),
      {
        retry: { maxRetries: 5, backoff: constant(0) },
      },
    );
    await q.add("fails", { maxRetries: 1, timeout: Infinity });
    await q.add("hangs", { maxRetries: 0, timeout: 5 });
    await q.idle();
    expect(await q.list()).toMatchObject([
      { attempts: 2 },
      { attempts: 1, error: { code: "MILLRACE_TIMEOUT" } },
    ]);
  });

  it("update changes the data, priority and due time of a job that is not running or completed", async () => {
    const { processor, call, calls } = manual();
    const q = open(processor);
    await q.addBatch(["running", "a", "b", "c"]);
    await q.add("delayed", { delay: HOUR, priority: 1 });
    await call(0);
    const large = "x".repeat(5000);
    expect(await q.update(1, { data: "no" })).toBe(false);
    expect(await q.update(3, { data: large, priority: -1 })).toBe(true);
    await q.update(4, { runAt: new Date(Date.now() + HOUR) });
    await q.update(5, { runAt: Date.now() - 1000 });
    for (const n of range(4)) (await call(n)).resolve();
    await q.idle();
    expect(dataOf(calls)).toEqual(["running", large, "a", "delayed"]);
    expect([await q.update(1, { priority: 1 }), await q.update(99, {})]).toEqual([false, false]);
    expect(await q.counts()).toMatchObject({ scheduled: 1, completed: 4, waiting: 0 });
  });

  it("a failed job takes new data, stays failed, and runs with it on retry", async () => {
    const q = open((_signal, data) =>
      data === "bad" ? Promise.reject(new UnrecoverableError("no")) : data,
    );
    await q.add("bad");
    await q.idle();
    await q.update(1, { data: "good", runAt: Date.now() });
    expect(await q.getJob(1)).toMatchObject({ status: "failed", data: "good" });
    await q.retry(1);
    expect(await q.result(1)).toBe("good");
  });

  it("search finds text, never a pattern, in any case, in the id, the data or the last error", async () => {
    const q = open(
      (_signal, data) =>
        data === "fails" && Promise.reject(new UnrecoverableError("Card DECLINED")),
    );
    const texts = ["100%", "a_b", "axb", "ÉCOLE", 'say "hi"\\', "<b>", "line\nbreak", "日本語"];
    await q.addBatch([
      ...texts,
      "fails",
      { customer: "Acme", n: 4711, at: new Date(0), tags: new Set(["Vip"]) },
    ]);
    await q.add(`${"x".repeat(5000)}needle`, { id: "Order-7", group: "g" });
    await q.idle();
    const find = async (search, filter = {}) =>
      (await q.list({ search, ...filter })).map(({ seq }) => seq);
    const found = {};
    const searches = [
      "%",
      "a_b",
      "école",
      '"HI"\\',
      "<B>",
      "e\nb",
      "本",
      "declined",
      "acme",
      "4711",
      "1970-01",
      "vip",
      '"customer":"acme"',
      "order-7",
      "NEEDLE",
      ".*",
      "node_modules",
      "1j",
      "'; --",
    ];
    for (const search of searches) found[search] = await find(search);
    expect(
      Object.fromEntries(
        searches.map((search, i) => [
          search,
          [[1], [2], [4], [5], [6], [7], [8], [9], [10], [10], [10], [10], [10], [11], [11]][i] ??
            [],
        ]),
      ),
    ).toEqual(found);
    expect([await find("a", { status: "failed" }), await find("x", { group: "g" })]).toEqual([
      [9],
      [11],
    ]);
    expect([await find("b", { limit: 2 }), await find("b", { after: 3, limit: 2 })]).toEqual([
      [2, 3],
      [6, 7],
    ]);
  });

  it("bulk edits give how many they changed, and leave the rest", async () => {
    let fails = true;
    const q = open(() => fails && Promise.reject(new UnrecoverableError("no")), {
      concurrency: 64,
    });
    await q.addBatch(range(600).map((n) => ({ tenant: n % 3 ? "other" : "acme" })));
    await q.addBatch(range(500), { delay: HOUR, group: (n) => (n % 5 ? "a" : "b") });
    await q.idle();
    fails = false;
    expect([await q.retryAll({ search: "ACME" }), await q.retryAll({ status: "waiting" })]).toEqual(
      [200, 0],
    );
    expect(await q.promoteAll({ group: "b" })).toBe(100);
    await q.idle();
    expect(await q.removeAll({ status: "scheduled" })).toBe(400);
    expect(await q.counts()).toEqual({
      waiting: 0,
      scheduled: 0,
      active: 0,
      completed: 300,
      failed: 400,
    });
  });

  it("removeAll aborts the running jobs that it removes, and answers those who wait for them", async () => {
    const { processor, call } = manual();
    const q = open(processor);
    const result = q.result(await q.add("x")).catch((error) => error.code);
    const { signal } = await call(0);
    expect([await q.removeAll({ status: "active" }), signal.aborted, await result]).toEqual([
      1,
      true,
      "MILLRACE_NO_JOB",
    ]);
  });

  it("workers go on while a bulk edit does", async () => {
    const q = open(() => {});
    await q.addBatch(range(3000), { delay: HOUR });
    const removing = q.removeAll({ status: "scheduled" });
    const completed = next(q, "completed").then(() => q.scheduled.get());
    await q.add("urgent");
    expect([(await completed) > 0, await removing]).toEqual([true, 3000]);
  });

  it.each(
    [
      [(q) => q.add(1, { id: "" }), /id must be a string of 1 to 256/],
      [(q) => q.add(1, { onDuplicate: "replace" }), /unless dedupeKey is given/],
      [(q) => q.addBatch([1, 2], { id: "one" }), /id must be a function of the item/],
      [(q) => q.getJob({ id: 7 }), /id must be a string/],
      [(q) => q.remove({ seq: 1 }), /or \{ id \}/],
      [(q) => q.update(1, { delay: 5 }), /unknown option delay/],
      [(q) => q.update(1, { priority: 2, runAt: "soon" }), /runAt must be a Date/],
      [(q) => q.removeAll({}), /removeAll needs one/],
      [(q) => q.removeAll({ status: "scheduled", serach: "x" }), /unknown option filter.serach/],
      [(q) => q.list({ search: /x/ }), /search must be a string/],
      [(q) => q.setLimits({ concurrency: 0 }), /concurrency must be a whole number of 1/],
      [(q) => q.setLimits({ concurrency: 1, rateLimit: { max: 1 } }), /rateLimit.windowMs must be/],
      [(q) => q.pause({ until: "noon" }), /until must be a Date/],
      [(q) => q.pause(60_000), /options must be an object/],
      [(q) => q.pause(new Date()), /options must be an object/],
      [(q) => q.pause({ untill: 5 }), /unknown option untill/],
      [(q) => q.schedule("s", { every: 5 }, 1, { overlap: "queue" }), /overlap must be one of/],
    ].filter(() => storage.name === "SQLite"),
  )("%s is refused, and changes nothing", async (call, message) => {
    const q = open();
    await q.add("x", { delay: HOUR });
    const state = async () => [await q.list(), await q.limits(), await q.schedules(), q.isPaused];
    const before = await state();
    await expect(attempt(() => call(q))).rejects.toThrow(message);
    expect(await state()).toEqual(before);
  });
});

it.each(durable)("ids, options and edits outlast a restart on $name", async (storage) => {
  const connect = storage.create();
  const before = openQueue(undefined, { persistence: connect() });
  await before.add("old", { id: "a", maxRetries: 0 });
  await before.update({ id: "a" }, { data: "new", priority: 3 });
  await before.close();
  const after = openQueue(() => Promise.reject(new Error("no")), { persistence: connect() });
  await after.idle();
  expect(await after.getJob({ id: "a" })).toMatchObject({
    data: "new",
    priority: 3,
    attempts: 1,
    status: "failed",
  });
});

it.each(shared)(
  "on $name, a follower runs though its twin's worker is closing",
  async (storage) => {
    const connect = storage.create();
    const { processor, call } = manual();
    const first = openQueue(processor, { persistence: connect() });
    await first.add("twin", replace);
    const twin = await call(0);
    const second = openQueue((_signal, data) => data, { persistence: connect() });
    const follower = await second.add("follower", replace);
    // Once this has run, the second worker has found that the follower must wait.
    await second.result(await second.add("other"));
    await new Promise((resolve) => setTimeout(resolve, 100));
    const closed = first.close();
    twin.resolve();
    await closed;
    expect(await second.result(follower)).toBe("follower");
  },
);
