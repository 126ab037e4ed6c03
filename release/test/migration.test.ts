// Queues going from format 1 to format 2 as they do in a deploy, beside a real build of the release.
import { fork } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { join } from "node:path";
import { jobQueue } from "@millrace/messaging";
import { startPostgres, tempFolder } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import pg from "pg";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { buildWithRelease, hasRelease } from "./support/releasedBuild.js";

vi.setConfig({ testTimeout: 120_000 });
const patiently = { timeout: 100_000, interval: 1 };

const JOBS = Number(process.env.MIGRATED_JOBS ?? 30_000);
const server = await startPostgres({ settings: { fsync: "off" } });
afterAll(server.close);
const released = hasRelease && (await buildWithRelease("queueProgram.js"));
const present = join(import.meta.dirname, "support/queueProgram.js");

function start(program, ...words) {
  const child = fork(program, words, { execArgv: [] });
  const messages = [];
  const exited = once(child, "exit");
  child.on("message", (message) => messages.push(message));
  const kill = () => child.kill("SIGKILL") && exited;
  onTestFinished(async () => void (await kill()));
  return {
    exited,
    kill,
    said: (key) => messages.filter((message) => key in message).map((message) => message[key]),
  };
}

const storages = {
  SQLite: {
    create: () => tempFolder(onTestFinished).file("jobs.db"),
    open: sqliteAdapter,
    // The log was emptied when the last connection closed.
    isMigrating: (file) =>
      (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size ?? 0) > 100_000,
  },
  PostgreSQL: {
    create: server.createDatabase,
    open: postgresAdapter,
    async isMigrating(url) {
      const client = new pg.Client(url);
      await client.connect();
      const sql =
        "SELECT FROM pg_locks WHERE mode = 'AccessExclusiveLock' AND locktype = 'relation'";
      return (await client.query(sql).finally(() => client.end())).rowCount > 0;
    },
  },
};

describe.skipIf(!hasRelease).each(Object.entries(storages))("on %s", (_, storage) => {
  function open(place, name, processor?, options = {}) {
    const persistence = storage.open(place);
    const queue = jobQueue(name, processor, { ...options, persistence });
    onTestFinished(async () => {
      await queue.destroy();
      await persistence.close();
    });
    return queue;
  }

  test("a worker of the release that runs through the migration damages nothing", async () => {
    const place = await storage.create();
    const old = start(released, place, "work");
    await expect.poll(() => old.said("completed").length, patiently).toBeGreaterThan(30);
    const queue = open(place, "jobs", (_signal, n) => `new ${n}`, {
      concurrency: 8,
      groups: { concurrency: 1 },
    });
    await queue.ready;
    await expect.poll(() => old.said("refused").length, patiently).toBeGreaterThan(5);
    await expect.poll(() => old.said("error").length, patiently).toBeGreaterThan(0);
    await queue.idle();

    const jobs = await queue.list({ limit: 100_000 });
    expect(jobs.map(({ seq, data }) => [seq, data])).toEqual(old.said("added"));
    const byOld = new Set(old.said("completed"));
    expect(jobs.map(({ result }) => result)).toEqual(
      jobs.map(({ seq, data }) => `${byOld.has(seq) ? "old" : "new"} ${data}`),
    );
    expect(await queue.counts()).toEqual({
      waiting: 0,
      scheduled: 0,
      active: 0,
      completed: jobs.length,
      failed: 0,
    });
  });

  test("a kill in the middle loses nothing, and the next start migrates in bounded memory", async () => {
    const place = await storage.create();
    await start(released, place, "fill", `${JOBS}`).exited;
    const killed = start(present, place, "migrate");
    const hasBegun = async () =>
      (await storage.isMigrating(place)) || killed.said("peakRssMb").length > 0;
    await expect.poll(hasBegun, patiently).toBe(true);
    await killed.kill();

    const next = start(present, place, "migrate");
    await next.exited;
    console.log(
      `${JOBS} jobs: killed ${killed.said("peakRssMb").length ? "after" : "during"} the migration; peak RSS ${next.said("peakRssMb")} MB`,
    );
    expect(next.said("peakRssMb")[0]).toBeLessThan(200);
    const queue = open(place, "jobs");
    expect([(await queue.counts()).waiting, queue.isPaused]).toEqual([JOBS, true]);
    for (let after = 0; after < JOBS; after += 10_000) {
      const page = await queue.list({ after, limit: 10_000 });
      const wrong = page.filter(
        ({ seq, data }) => data !== `${seq - 1}`.padEnd((seq - 1) % 10 ? 50 : 2000),
      );
      expect([page.length, wrong]).toEqual([10_000, []]);
    }

    // The two starts of the release count under the same limit, and not under a shorter one.
    const limited = open(place, "limited", () => {}, {
      rateLimit: { max: 2, windowMs: 3_600_000 },
    });
    await expect.poll(() => limited.workers(), patiently).toHaveLength(1);
    await limited.add("delayed", { delay: 1 });
    await expect
      .poll(() => limited.counts(), patiently)
      .toMatchObject({ waiting: 2, completed: 2 });
    await limited.setLimits({ rateLimit: { max: 2, windowMs: 1 } });
    await limited.idle();
  });
});
