// A lease depends on the process being alive, and one job's fault is charged to no other.
import { describe, expect, it } from "vitest";
import { topic } from "../../src/index.js";
import { range } from "../support/queues.js";
import { onPostgres, onSqlite, open, said, start } from "../support/runningWorkers.js";

const leaseMs = 1500;

async function twoWorkers(storage, options = {}) {
  const workers = range(2).map(() =>
    start("worker.js", { ...storage, options: { leaseMs, ...options } }),
  );
  await Promise.all(workers.map((worker) => worker.heard("ready")));
  return workers;
}

/** Starts a new worker whenever the last has died, until the queue is idle. Says how many died. */
async function supervise(q, settings) {
  const idle = q.idle().then(() => "idle");
  let deaths = 0;
  while ((await Promise.race([idle, start("worker.js", settings).exited])) !== "idle") deaths++;
  return deaths;
}

const onPool = () => ({ ...onPostgres(), poolSize: 4 });

describe.each([
  ["SQLite", onSqlite],
  ["PostgreSQL", onPostgres],
  ["PostgreSQL, through the application's pool", onPool],
])("on %s", (_, newStorage) => {
  it("a job that blocks for two leases runs once", async () => {
    const storage = newStorage();
    const workers = await twoWorkers(storage);
    const q = open(storage);
    await q.result(await q.add({ tell: true, block: 2 * leaseMs }));
    expect([said(workers, "started"), said(workers, "error")]).toEqual([[1], []]);
    expect(await q.getJob(1)).toMatchObject({ status: "completed", attempts: 1 });
  });
});

describe.each([
  ["SQLite", onSqlite],
  ["PostgreSQL", onPostgres],
])("on %s", (_, newStorage) => {
  it("a job that blocks beyond maxBlockMs is taken over, and its worker says why", async () => {
    const storage = newStorage();
    const workers = await twoWorkers(storage, { leaseMs: 600, maxBlockMs: 600 });
    const q = open(storage);
    await q.result(await q.add({ block: 4000, blocksUpTo: 1 }));
    const { attempts, history } = await q.getJob(1);
    expect([attempts, history[0].error.code]).toEqual([2, "MILLRACE_STALLED"]);
    expect(history[0].worker).not.toBe(history[1].worker);
    await expect
      .poll(() => said(workers, "error"))
      .toEqual([expect.stringMatching(/lost job 1 .* event loop stood still .* Raise maxBlockMs/)]);
  });

  it("only the job that kills its process fails, though the others outlast it", async () => {
    const storage = newStorage();
    const q = open(storage);
    await q.addBatch([
      { sleep: 700 },
      { sleep: 700 },
      { sleep: 200, poison: true },
      { sleep: 700 },
    ]);
    const deaths = await supervise(q, { ...storage, options: { leaseMs: 400, concurrency: 4 } });
    const statuses = (await q.list()).map(({ status }) => status);
    expect([deaths, statuses]).toEqual([3, ["completed", "completed", "failed", "completed"]]);
  });

  it("a dead letter is published by another worker if the first dies before it has", async () => {
    const storage = newStorage();
    await open(storage).add("fail");
    const settings = { ...storage, diesAtDeadLetter: true, options: { leaseMs: 300 } };
    expect(await start("worker.js", settings).exited).toBe("SIGKILL");
    const deadLetterTopic = topic("dead");
    const q = open(storage, expect.unreachable, { deadLetterTopic, leaseMs: 300 });
    expect(await q.getJob(1)).toMatchObject({ status: "failed", attempts: 1 });
    await expect
      .poll(() => deadLetterTopic.slice())
      .toMatchObject([{ value: "fail", headers: { error: "no" } }]);
  });

  it("a killed worker is listed until its lease ends", async () => {
    const storage = newStorage();
    const q = open(storage);
    const worker = start("worker.js", { ...storage, options: { leaseMs: 600, concurrency: 3 } });
    await q.add("hang");
    await worker.heard("hanging");
    expect(await q.workers()).toMatchObject([{ pid: worker.child.pid, concurrency: 3, active: 1 }]);
    await worker.kill();
    await expect.poll(() => q.workers()).toEqual([]);
  });
});

it("jobs that each block for a part of the lease, and together for several, run once", async () => {
  const storage = onSqlite();
  const workers = await twoWorkers(storage, { concurrency: 64 });
  const q = open(storage);
  const seqs = await q.addBatch(range(64).map(() => ({ tell: true, block: 50 })));
  await q.idle();
  expect(said(workers, "started").toSorted((a, b) => a - b)).toEqual(seqs);
});

it("jobs that hold every connection of the pool for two leases run once", async () => {
  const storage = onPool();
  const workers = await twoWorkers(storage, { concurrency: 4 });
  const q = open(storage);
  const seqs = await q.addBatch(range(4).map(() => ({ tell: true, hold: 2 * leaseMs })));
  await q.idle();
  expect([said(workers, "started").toSorted(), said(workers, "error")]).toEqual([seqs, []]);
});

it("where no thread can renew, a job that blocks completes under a longer lease", async () => {
  const storage = { ...onPool(), hidesPassword: true };
  const workers = await twoWorkers(storage, { leaseMs: 500 });
  const q = open(storage);
  await q.result(await q.add({ block: 2500 }));
  expect(await q.getJob(1)).toMatchObject({ status: "completed", attempts: 2 });
  await expect
    .poll(() => said(workers, "error"))
    .toEqual([expect.stringMatching(/cannot renew from a thread.* raise leaseMs/)]);
});

it("jobs that were claimed ahead are not charged for a crash, and their killer still fails", async () => {
  const storage = onPostgres();
  const q = open(storage);
  await q.addBatch(range(300).map((n) => (n === 200 ? "poison" : n)));
  await supervise(q, { ...storage, options: { leaseMs: 400, maxStalls: 2 } });
  expect(await q.list({ status: "failed" })).toMatchObject([{ data: "poison" }]);
  // With a concurrency of 1, these cannot have started before the killer did.
  const later = await q.list({ after: 201 });
  expect(later.filter(({ attempts }) => attempts > 1)).toEqual([]);
  expect(later).toHaveLength(99);
});
