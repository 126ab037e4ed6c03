import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ClaimPacer } from "../../src/queue/worker/ClaimPacer.js";
import { collect, openQueue, range } from "../support/queues.js";
import { postgres } from "../support/storages.js";
import { drive } from "../support/stores.js";

describe("claiming ahead on PostgreSQL", () => {
  async function mostActive(options, prepare = (_q) => {}) {
    let most = 0;
    const q = openQueue(() => (most = Math.max(most, q.active.get())), {
      ...options,
      persistence: postgres.create()(),
    });
    await prepare(q);
    await q.addBatch(range(120));
    await q.idle();
    return most;
  }

  it("happens at a concurrency of 1, unless it is turned off or a limit forbids it", async () => {
    expect(await mostActive({})).toBeGreaterThan(1);
    expect(await mostActive({ prefetch: false })).toBe(1);
    expect(await mostActive({ rateLimit: { max: 1000, windowMs: 1 } })).toBe(1);
    expect(await mostActive({}, (q) => q.setLimits({ concurrency: 50 }))).toBe(1);
  });

  it("leaves other workers their share", async () => {
    const s = drive(postgres.create()());
    const [worker] = [await s.newWorker(), await s.newWorker(), await s.newWorker()];
    await s.add(...range(31).map(() => ({})));
    const request = { worker, token: 1, limit: 1, prefetch: 500, limits: {} };
    const { claim } = await s.store.settleAndClaim([], {}, request);
    expect(claim.jobs).toHaveLength(11);
  });

  it("keeps one worker's jobs in order when some turn out slow", async () => {
    const ran = [];
    const processor = (_signal, n) => ran.push(n) % 70 === 0 && sleep(80);
    const q = openQueue(processor, { persistence: postgres.create()() });
    await q.addBatch(range(500));
    await q.idle();
    expect(ran).toEqual(range(500));
  });

  it("gives each job its own data, be that small or too large for the claim's answer", async () => {
    const data = range(1500).map((n) => `${n} "✓\\`.repeat(n % 3 === 0 ? 1 : n % 100));
    const ran = [];
    const q = openQueue((_signal, text) => void ran.push(text), {
      persistence: postgres.create()(),
    });
    await q.addBatch(data);
    await q.idle();
    expect(ran).toEqual(data);
  });

  it("starts nothing more once this process has paused", async () => {
    const processor = vi.fn((_signal, n) => n === 100 && void q.pause());
    const q = openQueue(processor, { persistence: postgres.create()() });
    await q.addBatch(range(300));
    await expect.poll(() => q.counts()).toMatchObject({ completed: 101, active: 0, waiting: 199 });
    expect(processor).toHaveBeenCalledTimes(101);
  });
});

describe("a backlog of short jobs, whose outcomes and claims travel side by side", () => {
  /** Calls `onPair` for each statement of outcomes that is sent while a claim is under way. */
  function connectWatched(onPair) {
    const persistence = postgres.create()();
    const { connection } = persistence;
    const query = connection.query.bind(connection);
    let underWay = 0;
    vi.spyOn(connection, "query").mockImplementation(async (sql, values) => {
      if (!sql.includes("settle_and_claim")) return query(sql, values);
      try {
        if (underWay++ > 0) onPair();
        return await query(sql, values);
      } finally {
        underWay--;
      }
    });
    return persistence;
  }

  it("keeps ordered groups in order, and runs to the last job", async () => {
    const onPair = vi.fn();
    const ran = range(200).map(() => []);
    const q = openQueue((_signal, n) => void ran[n % 200].push(n), {
      persistence: connectWatched(onPair),
      concurrency: 64,
      groups: { concurrency: 1 },
    });
    await q.addBatch(range(4000), { group: (n) => `${n % 200}` });
    await q.idle();
    expect(onPair).toHaveBeenCalled();
    expect(ran).toEqual(range(200).map((group) => range(20).map((i) => group + 200 * i)));
    expect(await q.counts()).toMatchObject({ completed: 4000, active: 0, waiting: 0 });
  });

  it("runs each job once when the outcomes fail and the claim beside them does not", async () => {
    const lost = new Error("the connection was lost");
    const onPair = vi.fn().mockImplementationOnce(() => {
      throw lost;
    });
    const ran = [];
    const q = openQueue((_signal, n) => void ran.push(n), { persistence: connectWatched(onPair) });
    const completed = collect(q, "completed");
    await q.addBatch(range(4000));
    await q.idle();
    expect(q.errors.splice(0)).toEqual([lost]);
    expect(ran.toSorted((a, b) => a - b)).toEqual(range(4000));
    expect(completed.map(({ attempts }) => attempts)).toEqual(range(4000).fill(1));
  });
});

describe("pauses between claims", () => {
  /** How many of 100 claims are followed by a pause, in which `announce` may tell of more jobs. */
  function pauses(jobsInClaim, announce) {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const onResume = vi.fn();
    const pacer = new ClaimPacer(onResume);
    for (const _ of range(100)) {
      pacer.claimed(jobsInClaim, 500);
      for (let ms = 0; pacer.isPaused; ms++) {
        if (announce(ms)) pacer.announced();
        vi.advanceTimersByTime(1);
      }
    }
    return onResume.mock.calls.length;
  }

  it("are taken while jobs stream in", () => expect(pauses(20, () => true)).toBe(93));
  it("are not taken for a trickle", () => expect(pauses(2, () => true)).toBe(0));
  it("are not taken in a backlog", () => expect(pauses(500, () => true)).toBe(0));
  it("stop if producers wait for their jobs", () => expect(pauses(20, (ms) => ms < 2)).toBe(1));
});
