import { afterEach, describe, expect, it, vi } from "vitest";
import { checkTiming, nextTick } from "../../src/queue/schedule/timing.js";
import { collect, openQueue, range } from "../support/queues.js";
import { adapter, durable, everyStorage, memory, sqlite } from "../support/storages.js";
import { drive, HOUR } from "../support/stores.js";

afterEach(() => void vi.useRealTimers());

function ticks(timing, from: string, count: number) {
  let now = Date.parse(from);
  return range(count).map(() => {
    now = nextTick(checkTiming("test", timing), now);
    return new Date(now).toISOString().slice(5, 16);
  });
}

describe("cron ticks", () => {
  const newYork = (cron) => ({ cron, timezone: "America/New_York" });

  it("are in UTC by default", () => {
    expect(ticks({ cron: "0 9 * * MON" }, "2027-01-01", 2)).toEqual(["01-04T09:00", "01-11T09:00"]);
  });

  it("keep their local time when the clocks change", () => {
    expect(ticks(newYork("0 9 * * *"), "2027-03-13", 2)).toEqual(["03-13T14:00", "03-14T13:00"]);
  });

  it("come once, as the clocks jump, on the day that skips their time", () => {
    expect(ticks(newYork("30 2 * * *"), "2027-03-13", 3)).toEqual([
      "03-13T07:30",
      "03-14T07:00",
      "03-15T06:30",
    ]);
  });

  it("come once on the day that repeats their time, whenever the schedule is read", () => {
    expect(ticks(newYork("30 1 * * *"), "2027-11-06", 3)).toEqual([
      "11-06T05:30",
      "11-07T05:30",
      "11-08T06:30",
    ]);
    expect(ticks(newYork("30 1 * * *"), "2027-11-07T06:10Z", 1)).toEqual(["11-08T06:30"]);
    const paris = { cron: "30 2 * * *", timezone: "Europe/Paris" };
    expect(ticks(paris, "2027-10-30T12:00Z", 2)).toEqual(["10-31T00:30", "11-01T01:30"]);
  });

  it.each([
    ["America/New_York", "2027-03-14T04:00Z"],
    ["America/New_York", "2027-11-07T03:00Z"],
    ["Europe/Paris", "2027-10-30T22:00Z"],
    ["Australia/Lord_Howe", "2027-04-03T13:00Z"],
  ])("of a pattern for every hour go on evenly in %s from %s", (timezone, from) => {
    const expected = range(12, 1).map((i) =>
      new Date(Date.parse(from) + (i * HOUR) / 2).toISOString().slice(5, 16),
    );
    expect(ticks({ cron: "*/30 * * * *", timezone }, from, 12)).toEqual(expected);
  });
});

describe.each(everyStorage)("schedules on $name", (storage) => {
  it("add a job at each tick until they are unscheduled", async () => {
    const q = openQueue((_signal, data) => data, { persistence: storage.create()() });
    const completed = collect(q, "completed");
    await q.schedule("often", { every: 20 }, { at: new Date(1) });
    await q.schedule("yearly", { cron: "0 0 1 1 *", timezone: "Asia/Tokyo" }, null);
    await expect.poll(() => completed.length).toBeGreaterThanOrEqual(3);
    expect(completed[2].result).toEqual({ at: new Date(1) });
    expect([await q.unschedule("often"), await q.unschedule("often")]).toEqual([true, false]);
    expect(await q.schedules()).toEqual([
      {
        id: "yearly",
        cron: "0 0 1 1 *",
        timezone: "Asia/Tokyo",
        data: null,
        nextAt: expect.any(Number),
      },
    ]);
  });
});

describe.each(durable)("stored schedules on $name", (storage) => {
  it("catch up with one job after downtime, in a worker that never registered them", async () => {
    const connect = storage.create();
    const missedSince = Date.now() - 10.5 * HOUR;
    const schedule = { id: "hourly", timing: JSON.stringify({ every: HOUR }), data: "1j1" };
    await drive(connect()).store.putSchedule(schedule, () => missedSince);
    const q = openQueue(() => {}, { persistence: connect() });
    await expect.poll(() => q.schedules()).toMatchObject([{ nextAt: missedSince + 11 * HOUR }]);
    await q.schedule("hourly", { every: HOUR }, 2);
    await q.idle();
    expect(await q.schedules()).toMatchObject([{ nextAt: missedSince + 11 * HOUR, data: 2 }]);
    expect(await q.list()).toMatchObject([{ data: 1 }]);
  });

  it("give each tick to one of many that race for it", async () => {
    const connect = storage.create();
    const stores = range(storage === adapter ? 1 : 4).map(() => drive(connect()).store);
    await stores[0].putSchedule({ id: "s", timing: "", data: "" }, () => 0);
    for (const tick of range(20)) {
      const fired = await Promise.all(
        [...stores, ...stores].map((store) => store.moveTick("s", tick, tick + 1, true)),
      );
      expect(fired.filter(Boolean)).toHaveLength(1);
    }
    expect(await stores[0].summary()).toMatchObject({ waiting: 20 });
  });
});

it.each([memory, adapter, sqlite])(
  "on $name, fake timers drive exactly one job per tick",
  async (storage) => {
    vi.useFakeTimers({ now: Date.parse("2027-01-01") });
    const persistence = storage.create()();
    const starts = [];
    const queues = range(persistence ? 2 : 1).map(() =>
      openQueue(() => starts.push(Date.now() % 60_000), { persistence }),
    );
    for (const q of queues) q.schedule("tick", { cron: "*/2 * * * * *" }, null);
    await vi.advanceTimersByTimeAsync(6500);
    expect(starts).toEqual([2000, 4000, 6000]);
    for (const q of queues) q.destroy();
    expect(vi.getTimerCount()).toBe(0);
  },
);
