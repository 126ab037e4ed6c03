// Timers stand still while a machine sleeps, and clocks are set.
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { checkTiming, nextTick } from "../../src/queue/schedule/timing.js";
import { manual, openQueue, range } from "../support/queues.js";
import { memory, sqlite } from "../support/storages.js";
import { HOUR } from "../support/stores.js";

describe.each([memory, sqlite])("on $name", (storage) => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ["Date", "setTimeout", "clearTimeout"] }));
  afterEach(() => void vi.useRealTimers());
  const open = (processor, options = {}) =>
    openQueue(processor, { persistence: storage.create()(), ...options });
  const setClock = (ms) => vi.setSystemTime(Date.now() + ms);
  /** A worker that has used up its slice of time waits for a real turn of the event loop. */
  async function pass(ms) {
    await vi.advanceTimersByTimeAsync(ms);
    await new Promise(setImmediate);
  }

  it("a job that came due while the machine slept runs within a minute", async () => {
    const q = open(() => {});
    q.add("x", { delay: 8 * HOUR });
    await pass(100);
    setClock(9 * HOUR);
    await pass(60_000);
    expect(q.getJob(1).status).toBe("completed");
  });

  it.each([
    [{ every: 200 }, 200],
    [{ cron: "* * * * * *" }, 1000],
  ])("a schedule of %o goes on after the clock is set back a day", async (timing, ms) => {
    const q = open(() => {});
    q.schedule("s", timing, "tick");
    await pass(100);
    const before = q.list().length;
    setClock(-24 * HOUR);
    await pass(ms);
    expect(q.schedules()[0].nextAt - Date.now()).toBeLessThanOrEqual(ms);
    await pass(ms);
    expect(q.list().length).toBeGreaterThan(before);
  });

  it("a rate limit and a timeout go on after the clock is set back a day", async () => {
    const { processor, calls } = manual();
    const q = open(processor, {
      concurrency: 2,
      timeout: 500,
      retry: { maxRetries: 0 },
      rateLimit: { max: 1, windowMs: 1000 },
    });
    q.addBatch(range(2));
    await pass(100);
    setClock(-24 * HOUR);
    for (const _ of range(5)) await pass(1000);
    expect([calls.length, calls[0].signal.reason.code]).toEqual([2, "MILLRACE_TIMEOUT"]);
  });
});

describe("a cron pattern", () => {
  function ticks(cron, from, count, timezone = "UTC") {
    let now = Date.parse(from);
    return range(count).map(() => {
      now = nextTick(checkTiming("test", { cron, timezone }), now);
      return new Date(now).toISOString().slice(8, 16);
    });
  }

  it("with a list of hours ticks once at a time that the clocks repeat", () => {
    expect(ticks("30 2,14 * * *", "2027-10-30T20:00Z", 2, "Europe/Paris")).toEqual([
      "31T00:30",
      "31T13:30",
    ]);
  });

  it("may step from a number", () => {
    expect(ticks("0/15 * * * *", "2027-01-01", 3)).toEqual(["01T00:15", "01T00:30", "01T00:45"]);
  });

  it.each(["0 12 * * ? *", "0 12 ? * 2 *", "0/5 * 1 * ? *"])(
    "in AWS's form %s is refused",
    (cron) => {
      expect(() => checkTiming("test", { cron })).toThrow(/six fields begin with seconds.*AWS/);
    },
  );

  it("in Quartz's form is taken", () => {
    expect(ticks("0 0 12 * * ?", "2027-01-01", 2)).toEqual(["01T12:00", "02T12:00"]);
  });
});
