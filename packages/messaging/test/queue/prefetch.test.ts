import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { KEEPS_PLACE, STARTED, SUSPECT, WAITING } from "../../src/queue/store/JobState.js";
import { ClaimPacer } from "../../src/queue/worker/ClaimPacer.js";
import { PrefetchBuffer } from "../../src/queue/worker/PrefetchBuffer.js";
import { collect, manual, openQueue, range } from "../support/queues.js";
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

  it("costs one statement a job where it is turned off", async () => {
    const persistence = postgres.create()();
    await openQueue(undefined, { persistence }).addBatch(range(100));
    const query = vi.spyOn(persistence.connection, "query");
    await openQueue(() => {}, { persistence, prefetch: false }).idle();
    const calls = query.mock.calls.filter(([sql]) => sql.includes("settle_and_claim"));
    expect(calls.length).toBeGreaterThan(100);
    expect(calls.length).toBeLessThan(150);
  });

  it("leaves other workers their share", async () => {
    const s = drive(postgres.create()());
    const [worker] = [await s.newWorker(), await s.newWorker(), await s.newWorker()];
    await s.add(...range(31).map(() => ({})));
    const request = { worker, token: 1, limit: 1, prefetch: 500, limits: {} };
    const { claim } = await s.store.settleAndClaim([], {}, request);
    expect(claim.jobs).toHaveLength(11);
  });

  it("takes few jobs ahead where groups take turns and each job has its own priority", async () => {
    const s = drive(postgres.create()());
    await s.add(...range(500).map((n) => ({ group: `${n % 7}`, priority: n })));
    const worker = await s.newWorker();
    const claim = async (limit) => {
      const request = { worker, token: limit, limit, prefetch: 2048, limits: {} };
      const { jobs } = (await s.store.settleAndClaim([], {}, request)).claim;
      return jobs.map(({ priority }) => priority);
    };
    expect(await claim(1)).toEqual(range(64));
    expect(await claim(100)).toEqual(range(100, 64));
  });

  it("stores as started the jobs that are first to start, from ordered groups or none", async () => {
    const s = drive(postgres.create()());
    await s.add({}, { group: "a" }, {}, { group: "b" }, { group: "c" }, { group: "d" });
    const limits = { groupConcurrency: 1 };
    const request = { worker: await s.newWorker(), token: 1, limit: 3, prefetch: 3, limits };
    const { claim } = await s.store.settleAndClaim([], {}, request);
    expect(claim.jobs.map(({ seq }) => seq)).toEqual([1, 2, 4, 5, 6, 3]);
    expect(claim.jobs.map(({ flags }) => flags & STARTED)).toEqual([1, 1, 1, 0, 0, 0]);
  });

  it.each([
    ["behind a more urgent one, if it has never begun", false, "urgent"],
    ["first, if it has begun before", true, "1j101"],
  ])("hands back a job of an ordered group %s", async (_, hasBegun, first) => {
    const connect = postgres.create();
    const s = drive(connect());
    const limits = { groupConcurrency: 1 };
    await s.add(...range(300).map((n) => ({ data: `1j${n}`, group: `${n}` })));
    const begun = hasBegun ? await s.claim(300, limits) : [];
    await s.settle(begun, { state: WAITING, attempts: 0, flags: KEEPS_PLACE });
    const processor = (_signal, n) => n === 100 && void q.pause();
    const q = openQueue(processor, { persistence: connect(), groups: { concurrency: 1 } });
    await expect.poll(() => q.counts()).toMatchObject({ completed: 101, active: 0 });
    await q.close();
    await s.add({ data: "urgent", group: "101", priority: -1 });
    await s.store.setPause(0);
    expect((await s.claim(300, limits)).find(({ group }) => group === "101").data).toBe(first);
  });

  it("keeps first in its ordered group a job that was claimed ahead, begun and aborted", async () => {
    const connect = postgres.create();
    const s = drive(connect());
    await s.add(...range(300).map((n) => ({ data: `1j${n}`, group: `${n}` })));
    const { processor, call } = manual();
    const options = { persistence: connect(), groups: { concurrency: 1 } };
    const q = openQueue((signal, n, ...rest) => n < 100 || processor(signal, n, ...rest), options);
    const { job } = await call(0);
    await s.add({ group: job.group, priority: -1 });
    await q.destroy();
    await expect.poll(() => s.store.summary()).toMatchObject({ active: 0 });
    const claimed = await s.claim(300, { groupConcurrency: 1 });
    expect(claimed.find(({ group }) => group === job.group).seq).toBe(job.seq);
  });

  it.each([
    ["", 0],
    [", though the answer to its takeover is lost", 1],
  ])(
    "keeps first in its ordered group a job that a dead worker claimed ahead%s",
    async (_, losses) => {
      const connect = postgres.create();
      const s = drive(connect());
      await s.add({ data: "1j0", group: "a" }, { data: "1j1", group: "b" });
      const [worker, limits] = [await s.newWorker(), { groupConcurrency: 1 }];
      await s.store.settleAndClaim([], {}, { worker, token: 1, limit: 1, prefetch: 1, limits });
      await s.add({ data: "1j2", group: "b", priority: -1 });
      await s.store.deleteWorker(worker.key);
      const ran = [];
      const processor = (_signal, n, _progress, { group }) => void (group === "b" && ran.push(n));
      const persistence = connect();
      const query = persistence.connection.query.bind(persistence.connection);
      let reaps = 0;
      vi.spyOn(persistence.connection, "query").mockImplementation(async (sql, values) => {
        const answer = await query(sql, values);
        if (sql.includes("queue_reap") && reaps++ < losses)
          throw new Error("the connection was lost");
        return answer;
      });
      const q = openQueue(processor, { persistence, groups: { concurrency: 1 } });
      await q.idle();
      expect(q.errors.splice(0)).toHaveLength(losses);
      expect(ran).toEqual([1, 2]);
    },
  );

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

  it("starts no more than it holds once another process has paused", async () => {
    const connect = postgres.create();
    const other = openQueue(undefined, { persistence: connect() });
    const processor = vi.fn((_signal, n) => n === 100 && other.pause());
    const q = openQueue(processor, { persistence: connect() });
    await q.addBatch(range(3000));
    await expect.poll(() => other.isPaused).toBe(true);
    await expect.poll(() => q.counts()).toMatchObject({ active: 0 });
    expect(processor.mock.calls.length).toBeLessThanOrEqual(101 + 2048);
  });

  it("hands back unspent what it holds when it closes", async () => {
    const connect = postgres.create();
    const other = openQueue(undefined, { persistence: connect() });
    await other.addBatch(range(300));
    await new Promise((resolve) => {
      const processor = (_signal, n) => n === 100 && resolve(q.close());
      const q = openQueue(processor, { persistence: connect() });
    });
    const waiting = await other.list({ status: "waiting", limit: 300 });
    expect(waiting.map(({ attempts }) => attempts)).toEqual(range(199).fill(0));
  });

  it("does not start a job that this process is removing", async () => {
    const ran = [];
    const processor = (_signal, n, _progress, { seq }) => {
      ran.push(n);
      if (n % 10 === 8) void q.remove(seq + 1);
    };
    const q = openQueue(processor, { persistence: postgres.create()() });
    await q.addBatch(range(300));
    await q.idle();
    expect(ran).toEqual(range(300).filter((n) => n % 10 !== 9));
  });

  it("stops when jobs take over 25 ms", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    let most = 0;
    const processor = () => {
      most = Math.max(most, q.active.get());
      vi.advanceTimersByTime(26);
    };
    const q = openQueue(processor, { persistence: postgres.create()() });
    await q.addBatch(range(40));
    await q.idle();
    expect(most).toBe(1);
  });

  it("begins again after a hand-back only for jobs that have begun since", () => {
    const buffer = new PrefetchBuffer(() => {});
    const learn = (beganAt) => {
      const ended = range(100).map(() => ({ hasBegun: true, beganAt, duration: 0 }));
      buffer.learn(ended, 1, 1, () => 1);
      return buffer.depth;
    };
    buffer.add([{ handBack() {} }]);
    buffer.handBack();
    expect([learn(Date.now() - 1000), learn(Date.now())]).toEqual([0, 16]);
  });

  it("holds no job that a dead worker held, beyond its slots", async () => {
    const connect = postgres.create();
    const s = drive(connect());
    await s.add(...range(300).map((n) => ({ data: `1j${n}` })));
    const leases = await s.claim(300);
    await s.settle(leases.slice(0, 60), { state: WAITING, attempts: 0, flags: 0 });
    await s.settle(leases.slice(60), { state: WAITING, attempts: 0, flags: SUSPECT });
    const { processor, call } = manual();
    const q = openQueue((signal, n) => n < 100 || processor(signal, n), { persistence: connect() });
    expect((await call(0)).data).toBe(100);
    expect(await q.counts()).toMatchObject({ completed: 100, active: 1, waiting: 199 });
  });

  it("does not hold jobs for longer because a round trip was held up", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const persistence = postgres.create()();
    const { connection } = persistence;
    const query = connection.query.bind(connection);
    let slowJobs = -1;
    vi.spyOn(connection, "query").mockImplementation(async (sql, values) => {
      const answer = await query(sql, values);
      // The clock stands still until a claim has brought many jobs.
      if (slowJobs < 0 && JSON.parse(answer.rows[0]?.json ?? "null")?.answer?.claim?.jobs[40]) {
        vi.advanceTimersByTime(2000);
        slowJobs = 0;
      }
      return answer;
    });
    const held = await new Promise((resolve) => {
      const processor = () => {
        if (slowJobs < 0) return;
        if (slowJobs++ === 1) resolve(q.active.get());
        else vi.advanceTimersByTime(1000);
      };
      const q = openQueue(processor, { persistence });
      void q.addBatch(range(300));
    });
    expect(held).toBe(1);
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

  it("runs and announces each job once when the claim's answer is lost and the outcomes' is not", async () => {
    const lost = new Error("the connection was lost");
    let [pairs, losses] = [0, 0];
    const persistence = connectWatched(() => pairs++);
    const query = persistence.connection.query.getMockImplementation();
    persistence.connection.query.mockImplementation(async (sql, values) => {
      const answer = await query(sql, values);
      const isClaim = answer.rows[0]?.json?.includes('"jobs"');
      if (pairs > 0 && isClaim && losses++ === 0) throw lost;
      return answer;
    });
    const ran = [];
    // With no completed jobs kept, an outcome that is sent again finds no job to accept it.
    const q = openQueue((_signal, n) => void ran.push(n), { persistence, keep: { completed: 0 } });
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
  it.each([
    ["a stored concurrency", {}, (q) => q.setLimits({ concurrency: 50 })],
    ["ordered groups", { groups: { concurrency: 1 } }, () => {}],
  ])("are not taken in a backlog that is held back by %s", async (_, options, prepare) => {
    const { claimed } = ClaimPacer.prototype;
    const waitingInPauses = [];
    const spy = vi.spyOn(ClaimPacer.prototype, "claimed").mockImplementation(function (...values) {
      claimed.apply(this, values);
      if (this.isPaused) waitingInPauses.push(q.waiting.get());
    });
    onTestFinished(() => spy.mockRestore());
    const persistence = postgres.create()();
    const q = openQueue(() => {}, { ...options, persistence, concurrency: 10 });
    await prepare(q);
    await q.addBatch(range(600), { group: (n) => `${n % 10}` });
    await q.idle();
    expect(waitingInPauses.filter((waiting) => waiting > 100)).toEqual([]);
  });
  it("stop if producers wait for their jobs", () => expect(pauses(20, (ms) => ms < 2)).toBe(1));
});
