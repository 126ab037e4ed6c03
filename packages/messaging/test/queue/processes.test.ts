import { describe, expect, it } from "vitest";
import { collect, range } from "../support/queues.js";
import { onPostgres, onSqlite, open, start } from "../support/runningWorkers.js";

describe.each([
  ["SQLite", onSqlite],
  ["PostgreSQL", onPostgres],
])("processes on %s", (_, newStorage) => {
  it("can start together on empty storage, and run each job once", async () => {
    const storage = newStorage();
    const workers = range(4).map(() =>
      start("worker.js", { ...storage, options: { concurrency: 4 } }),
    );
    await Promise.all(workers.map((worker) => worker.heard("ready")));
    const q = open(storage, undefined);
    const seqs = await q.addBatch(range(500));
    const completed = () =>
      workers.flatMap(({ messages }) => messages.flatMap((m) => m.completed ?? []));
    await q.idle();
    await expect.poll(() => completed().toSorted((a, b) => a - b)).toEqual(seqs);
  });

  it("refuse the late outcome of a worker that froze and lost its lease", async () => {
    const storage = newStorage();
    await open(storage, undefined).add("freeze");
    const frozen = start("worker.js", { ...storage, options: { leaseMs: 200 } });
    await frozen.heard("frozen");
    const q = open(storage, () => "second", { leaseMs: 200 });
    const [completed, stalled] = [collect(q, "completed"), collect(q, "stalled")];
    await q.result(1);
    frozen.child.kill("SIGCONT");
    expect(await frozen.heard("error")).toMatch(
      /lost job 1 .* process was stopped.* raise leaseMs/,
    );
    frozen.child.send("close");
    await frozen.heard("closed");
    expect(frozen.messages.filter((message) => message.completed)).toEqual([]);
    expect([completed.length, stalled.length]).toEqual([1, 1]);
    expect(await q.getJob(1)).toMatchObject({ result: "second", attempts: 2 });
    expect(await q.counts()).toMatchObject({ completed: 1, active: 0 });
  });

  it("fail a job that kills them after maxStalls, and spare its neighbours", async () => {
    const storage = newStorage();
    const q = open(storage, undefined);
    await q.addBatch(["before", "poison", "after", "later"]);
    const settings = { ...storage, options: { leaseMs: 900, concurrency: 3 } };
    for (const _ of range(3)) expect(await start("worker.js", settings).exited).toBe("SIGKILL");
    start("worker.js", settings);
    await q.idle();
    expect((await q.list()).map((job) => job.status)).toEqual([
      "completed",
      "failed",
      "completed",
      "completed",
    ]);
    expect(await q.getJob(2)).toMatchObject({ attempts: 3, error: { code: "MILLRACE_STALLED" } });
  });

  it("abort a job that another process removes", async () => {
    const storage = newStorage();
    const q = open(storage, undefined);
    const worker = start("worker.js", { ...storage, options: { leaseMs: 3_600_000 } });
    await q.addBatch(["hang", "next"]);
    await q.remove(await worker.heard("hanging"));
    expect(await worker.heard("aborted")).toMatch(/job 1 was removed/);
    expect(await q.result(2)).toBe(worker.child.pid);
  });

  it("make one job per tick when two register a schedule and one is killed", async () => {
    const storage = newStorage();
    const every = 300;
    const [first, second] = range(2).map(() =>
      start("worker.js", { ...storage, schedule: { every } }),
    );
    await Promise.all([first.heard("ready"), second.heard("ready")]);
    const q = open(storage, undefined);
    const ticks = () => q.inner.topic.slice();
    await expect.poll(async () => (await ticks()).length).toBeGreaterThanOrEqual(2);
    const [{ nextAt }] = await q.schedules();
    await new Promise((resolve) => setTimeout(resolve, nextAt - Date.now() - 5));
    await first.kill();
    await expect
      .poll(async () => (await ticks()).filter(({ timestamp }) => timestamp >= nextAt).length)
      .toBeGreaterThanOrEqual(2);
    const periods = (await ticks()).map(({ timestamp }) =>
      Math.floor((timestamp - nextAt) / every),
    );
    // On a loaded machine a tick's job can be stored late, but never more jobs than there were ticks.
    expect(periods.length).toBeLessThanOrEqual(periods.at(-1) - periods[0] + 2);
  });

  it.each(["close", "destroy"])("exit after %s, with CommonJS too", async (end) => {
    expect(await start("endsByItself.cjs", { ...newStorage(), end }).exited).toBe(0);
  });
});

it.each(["close", "destroy", "nothing"])(
  "a process with a queue in memory exits after %s",
  async (end) => {
    expect(await start("endsByItself.cjs", { end }).exited).toBe(0);
  },
);
