// What every job store must do. A new store passes this, or it is not one.
import { setTimeout as sleep } from "node:timers/promises";
import { hasBetterSqlite } from "@millrace/testing/buildBetterSqlite";
import { describe, expect, it } from "vitest";
import { ACTIVE, COMPLETED, FAILED, RETRYING, WAITING } from "../../src/queue/store/JobState.js";
import { range } from "../support/queues.js";
import { betterSqlite, everyStorage, memory } from "../support/storages.js";
import { drive, HOUR, KEEP_ALL, seqs } from "../support/stores.js";

const storages = hasBetterSqlite() ? [...everyStorage, betterSqlite] : everyStorage;

describe.each(storages)("the job store on $name", (storage) => {
  const open = () => drive(storage.create()());
  const inGroups = (names: string) =>
    [...names].map((name) => ({ group: name === "-" ? undefined : name }));

  it("numbers jobs from 1, and keeps queues apart", async () => {
    const connect = storage.create();
    const [one, two] = [drive(connect(), "one"), drive(connect(), "two")];
    expect(await one.add({}, {}, {})).toEqual([1, 2, 3]);
    expect(await two.add({ data: "other" })).toEqual([1]);
    expect(await two.claim(10)).toMatchObject([{ seq: 1, data: "other", attempts: 1 }]);
    expect(await one.store.summary()).toMatchObject({ waiting: 3, active: 0 });
    expect(await two.list()).toEqual([1]);
  });

  it("leases by priority, then in order of adding, and each job once", async () => {
    const s = open();
    await s.add(...[5, 0, -1.5, 0, 5, -1.5].map((priority) => ({ priority })));
    expect(seqs(await s.claim(3))).toEqual([3, 6, 2]);
    expect(seqs(await s.claim(9))).toEqual([4, 1, 5]);
    expect(await s.claim(9)).toEqual([]);
  });

  it("holds a job until it is due, and says when that is", async () => {
    const s = open();
    await s.add(
      { delay: HOUR },
      { runAt: Date.now() + 2 * HOUR },
      { runAt: 1 },
      { delay: 5, priority: -1 },
    );
    await expect.poll(async () => (await s.store.summary()).overdue).toBe(true);
    const claim = await s.claim(9);
    expect(seqs(claim)).toEqual([4, 3]);
    expect(claim.wakeInMs).toBeGreaterThan(HOUR - 60_000);
    expect(claim.wakeInMs).toBeLessThanOrEqual(HOUR);
    expect(await s.store.summary()).toMatchObject({ scheduled: 2, active: 2, overdue: false });
  });

  it("stores each kind of outcome", async () => {
    const s = open();
    await s.add({}, {}, {}, {});
    const [a, b, c, d] = await s.claim(4);
    await s.settle([a], { result: "r", progress: 1, duration: 7 });
    await s.settle([b], { state: FAILED, error: "e", stalls: 2 });
    await s.settle([c], { state: RETRYING, delay: HOUR });
    await s.settle([d], { state: WAITING, attempts: 0 });
    expect(await s.get(1)).toMatchObject({
      state: COMPLETED,
      result: "r",
      progress: 1,
      duration: 7,
    });
    expect(await s.get(2)).toMatchObject({
      state: FAILED,
      error: "e",
      stalls: 2,
      result: undefined,
    });
    expect(s.store.counts()).toMatchObject({
      waiting: 1,
      retrying: 1,
      active: 0,
      completed: 1,
      failed: 1,
    });
    const states = await s.store.getProgress([1, 2, 3, 4, 5]);
    expect(seqs(states.filter(({ state }) => state < COMPLETED)).toSorted()).toEqual([3, 4]);
    expect(await s.claim(4)).toMatchObject([{ seq: 4, attempts: 1 }]);
  });

  it("refuses a stale token, for an outcome and for an update", async () => {
    const s = open();
    await s.add({}, {});
    const dying = await s.newWorker();
    const [stale] = await s.claim(1, {}, dying);
    const [live] = await s.claim(1);
    await s.store.deleteWorker(dying.key);
    const reaped = await s.reap();
    expect(seqs(reaped)).toEqual([1]);
    expect(await s.reap()).toEqual([]);
    expect(await s.store.updateLeases([live, stale])).toEqual([true, false]);
    expect(await s.settle([stale, live, reaped[0]], { result: "new" })).toEqual([
      false,
      true,
      true,
    ]);
    expect(await s.settle([stale], { result: "old" })).toEqual([false]);
    expect(await s.get(1)).toMatchObject({ result: "new" });
    expect(await s.store.summary()).toMatchObject({ completed: 2, active: 0 });
  });

  it("accepts an outcome that is sent twice, and counts it once", async () => {
    const s = open();
    await s.add({});
    const leases = await s.claim(1);
    expect([await s.settle(leases), await s.settle(leases, { state: FAILED })]).toEqual([
      [true],
      [true],
    ]);
    expect(await s.store.summary()).toMatchObject({ completed: 1, failed: 0, active: 0 });
  });

  it("takes over the jobs of a worker whose lease has ended, unless it has renewed since", async ({
    skip,
  }) => {
    const s = open();
    skip(!s.store.database, "a worker here lives until it is deleted");
    await s.add({}, {});
    const [dead, late] = [await s.newWorker(1), await s.newWorker(1)];
    await s.claim(1, {}, dead);
    const [lease] = await s.claim(1, {}, late);
    await sleep(5);
    await s.store.saveWorker({ ...late, leaseMs: HOUR });
    expect(await s.store.database.renewWorkers(late.heartbeat)).toEqual([late.key]);
    expect(seqs(await s.reap())).toEqual([1]);
    expect(await s.store.updateLeases([{ ...lease, progress: 0.25 }])).toEqual([true]);
    expect((await s.store.summary()).progress).toEqual([[2, 0.25]]);
  });

  it("drops the jobs that finished first, and keeps the totals", async () => {
    const s = open();
    await s.add(...range(6).map(() => ({})));
    const leases = await s.claim(6);
    const keep = { completed: 2, failed: 0 };
    for (const i of [3, 2, 1, 0]) await s.settle([leases[i]], {}, keep);
    await s.settle([leases[4]], { state: FAILED }, keep);
    expect(await s.list()).toEqual([1, 2, 6]);
    expect(await s.store.summary()).toMatchObject({ completed: 4, failed: 1 });
    await s.settle([leases[5]], {}, { ...KEEP_ALL, completed: 0 });
    expect(await s.list()).toEqual([]);
    expect(await s.add({})).toEqual([7]);
  });

  it("removes a job in any state", async () => {
    const s = open();
    await s.add({}, {}, {}, { delay: HOUR }, { group: "g", priority: 1 });
    const [done, active] = await s.claim(2);
    await s.settle([done]);
    for (const seq of range(5, 1)) expect(await s.remove(seq)).toBe(true);
    for (const seq of [1, 0, 2 ** 40 + 1]) expect(await s.remove(seq)).toBe(false);
    expect(await s.settle([active])).toEqual([false]);
    expect(await s.claim(5)).toEqual([]);
    expect(await s.store.summary()).toMatchObject({
      waiting: 0,
      scheduled: 0,
      active: 0,
      completed: 0,
    });
  });

  it("holds a dedupe key from the add until the job has finished", async () => {
    const s = open();
    const key = { dedupeKey: "k" };
    expect(await s.add(key, key)).toEqual([1, 1]);
    await s.settle(await s.claim(1), { state: WAITING });
    const leases = await s.claim(1);
    expect(await s.add(key)).toEqual([1]);
    await s.settle(leases, { state: FAILED });
    const [second] = await s.add(key);
    expect(second).toBeGreaterThan(1);

    expect(await s.retry(1)).toBe(true);
    expect(await s.add(key)).toEqual([second]);
    await s.settle(await s.claim(2), { state: FAILED });
    await s.retry(second);
    expect(await s.add(key)).toEqual([second]);
    await s.remove(second);
    expect((await s.add(key))[0]).toBeGreaterThan(second);
  });

  it("keeps any text in a name, group or key, and tells near twins apart", async () => {
    const texts = [
      "a\0b",
      "a\0c",
      "\ud800",
      "\ud801",
      "\ufffd",
      "'); DROP TABLE x; --",
      '{"\\,}',
      "NULL",
      "__proto__",
    ];
    const s = drive(storage.create()(), texts.join());
    await s.add(...texts.map((text) => ({ group: text, dedupeKey: text.repeat(700) })));
    const leases = await s.claim(20, { groupConcurrency: 1 });
    expect(leases.map(({ group }) => group)).toEqual(texts);
    expect((await s.get(3)).dedupeKey).toBe("\ud800".repeat(700));
  });

  it("retries only a failed job, afresh", async () => {
    const s = open();
    await s.add({ group: "g" }, {});
    const [a, b] = await s.claim(2);
    await s.settle([a], { state: FAILED, error: "e", stalls: 1 });
    await s.settle([b]);
    expect([await s.retry(1), await s.retry(1), await s.retry(2)]).toEqual([true, false, false]);
    expect(await s.claim(2)).toMatchObject([{ seq: 1, attempts: 1, stalls: 0 }]);
    expect(await s.get(1)).toMatchObject({ state: ACTIVE, error: undefined });
  });

  it("pages by status, be it rare or common", async () => {
    const s = open();
    await s.add(...range(10).map((i) => ({ priority: -i, group: i % 2 ? "g" : undefined })), {
      delay: HOUR,
    });
    await s.settle(await s.claim(2));
    await s.settle(await s.claim(1), { state: RETRYING, delay: HOUR });
    expect(await s.list({ status: "waiting", after: 2, limit: 3 })).toEqual([3, 4, 5]);
    expect(await s.list({ status: "completed" })).toEqual([9, 10]);
    expect(await s.list({ status: "scheduled", limit: 1 })).toEqual([8]);
    expect(await s.list({ status: "scheduled", after: 8 })).toEqual([11]);
    expect(await s.list({ status: "failed" })).toEqual([]);
    expect(await s.list({ after: 9 })).toEqual([10, 11]);
    expect(await s.list({ after: Number.MAX_SAFE_INTEGER })).toEqual([]);
  });

  it("leases nothing while paused", async () => {
    const s = open();
    await s.add({});
    await s.store.setPause(Date.now() + HOUR);
    expect([await s.claim(1), s.store.counts().paused]).toEqual([[], true]);
    await s.store.setPause(0);
    expect(seqs(await s.claim(1))).toEqual([1]);
  });

  it("keeps to a rate limit, and says when it opens", async () => {
    const s = open();
    await s.add(...range(6).map(() => ({})));
    const limits = { rateLimit: { max: 3, windowMs: HOUR } };
    expect(await s.claim(2, limits)).toHaveLength(2);
    const rest = await s.claim(5, limits);
    expect(rest).toHaveLength(1);
    expect(rest.wakeInMs).toBeGreaterThan(HOUR - 60_000);
    expect(rest.wakeInMs).toBeLessThanOrEqual(HOUR);
    expect(await s.claim(5, limits)).toEqual([]);
  });

  it("gives groups and ungrouped jobs turns", async () => {
    const s = open();
    await s.add(...inGroups("aaaabb---c"));
    let order = "";
    for (const _ of range(10)) order += (await s.claim(1))[0].group ?? "-";
    expect(order).toBe("ab-cab-a-a");
  });

  it("shares one claim among groups, and puts priority before turns", async () => {
    const s = open();
    await s.add(
      ...inGroups("aaaaaabbbbbbc"),
      { group: "b", priority: -1 },
      { group: "b", priority: -1 },
    );
    const groups = (await s.claim(7)).map(({ group }) => group);
    expect(groups.slice(0, 2)).toEqual(["b", "b"]);
    expect(groups.slice(2).toSorted().join("")).toMatch(/^aab[ab]c$/);
  });

  it("keeps to a group's concurrency, which does not bind ungrouped jobs", async () => {
    const s = open();
    const limits = { groupConcurrency: 2 };
    await s.add(...inGroups("aaaa---"));
    const leases = await s.claim(9, limits);
    expect(seqs(leases).toSorted()).toEqual([1, 2, 5, 6, 7]);
    expect(await s.claim(9, limits)).toEqual([]);
    await s.settle([leases[0]], { state: RETRYING, delay: HOUR });
    expect(seqs(await s.claim(9, limits))).toEqual([3]);
  });

  it("keeps a retrying job's place in an ordered group", async () => {
    const s = open();
    const limits = { groupConcurrency: 1 };
    await s.add(...inGroups("aabb"));
    const [a, b] = await s.claim(9, limits);
    await s.settle([a], { state: RETRYING, delay: HOUR });
    await s.settle([b]);
    expect(seqs(await s.claim(9, limits))).toEqual([4]);
    await s.remove(1);
    expect(seqs(await s.claim(9, limits))).toEqual([2]);
  });

  it("keeps to a group's rate limit, also after the group has been empty", async () => {
    const s = open();
    const limits = { groupRateLimit: { max: 2, windowMs: HOUR } };
    await s.add(...inGroups("aa"));
    await s.settle(await s.claim(9, limits));
    await s.claim(9, limits);
    await s.add(...inGroups("ab"));
    const claim = await s.claim(9, limits);
    expect(seqs(claim)).toEqual([4]);
    expect(claim.wakeInMs).toBeGreaterThan(HOUR - 60_000);
    expect(claim.wakeInMs).toBeLessThanOrEqual(HOUR);
  });

  it("fires a tick once, and keeps it when the same timing is stored again", async () => {
    const { store, get } = open();
    await store.putSchedule({ id: "a\0", timing: "x", data: "old" }, () => 10);
    await store.putSchedule({ id: "a\0", timing: "x", data: "new" }, () => 20);
    await store.putSchedule({ id: "b", timing: "x", data: "" }, (now) => now + HOUR);
    expect(await store.readSchedules("due")).toMatchObject({
      nextAt: 10,
      schedules: [{ id: "a\0", nextAt: 10 }],
    });
    expect([
      await store.moveTick("a\0", 10, 30, true),
      await store.moveTick("a\0", 10, 30, true),
    ]).toEqual([true, false]);
    expect([(await get(1)).data, await get(2)]).toEqual(["new", undefined]);
    await store.putSchedule({ id: "a\0", timing: "y", data: "" }, () => 40);
    expect([await store.deleteSchedule("b"), await store.deleteSchedule("b")]).toEqual([
      true,
      false,
    ]);
    expect((await store.readSchedules("all")).schedules).toMatchObject([
      { timing: "y", nextAt: 40 },
    ]);
  });

  it("leases data of any size", async () => {
    const s = open();
    const data = ["small", "é".repeat(300_000)];
    await s.add(...data.map((text) => ({ data: text })));
    expect((await s.claim(64)).map((job) => job.data)).toEqual(data);
  });

  it.skipIf(storage === memory)("has everything again when it is opened again", async () => {
    const connect = storage.create();
    const before = drive(connect());
    await before.add({}, {}, { dedupeKey: "k", group: "g", priority: 2 }, { delay: HOUR });
    await before.settle(await before.claim(2), { result: "r" }, { ...KEEP_ALL, completed: 1 });
    await before.store.putSchedule({ id: "s", timing: "x", data: "d" }, () => 10);
    const after = drive(connect());
    expect(await after.store.summary()).toMatchObject({ waiting: 1, scheduled: 1, completed: 2 });
    const { state, rank, addedAt, attempts, result } = await before.get(2);
    expect(await after.get(2)).toMatchObject({ state, rank, addedAt, attempts, result });
    expect(await after.add({ dedupeKey: "k" }, {})).toEqual([3, 5]);
    expect((await after.store.readSchedules("all")).schedules).toHaveLength(1);
  });
});
