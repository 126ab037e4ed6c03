import { state } from "@millrace/core";
import { startProxy } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { describe, expect, inject, onTestFinished, test, vi } from "vitest";
import { jobQueue } from "../../../src/index.js";
import { QueueMonitor } from "../../../src/operate/dashboard/monitors/QueueMonitor.js";
import { mixedQueue, served } from "../../support/dashboards.js";
import { manual, openQueue, range } from "../../support/queues.js";
import {
  closedAfterTest,
  everyStorage,
  newSchema,
  postgres,
  shared,
} from "../../support/storages.js";

const seqsOf = ({ view }) => view.jobs.rows.map(({ seq }) => seq);

describe.each(everyStorage)("on $name", (storage) => {
  const options = () => ({ persistence: storage.create()() });

  test("shows a queue's counts, jobs and schedules, and one job whole", async () => {
    const queue = await mixedQueue(options());
    await queue.schedule("digest", { cron: "0 9 1 1 *" }, { to: "all" });
    const { screen } = await served({ queues: [queue] });

    const { summary, view } = await screen({ queue: "jobs" });
    const counts = { waiting: 1, scheduled: 1, active: 0, completed: 1, failed: 2 };
    const waitingSince = expect.any(Number);
    expect(summary.queues).toEqual([
      { key: "jobs", name: "jobs", isPaused: true, counts, workers: 1, waitingSince },
    ]);
    expect(view.jobs.rows).toMatchObject([
      { seq: 3, status: "failed", error: "refused", data: '{"fails":"refused"}', attempts: 1 },
      { seq: 2, status: "failed", error: "bounced" },
    ]);
    expect(view.schedules.rows).toMatchObject([{ id: "digest", cron: "0 9 1 1 *" }]);
    expect(seqsOf(await screen({ queue: "jobs", status: "scheduled" }))).toEqual([5]);
    const job = async (seq) => (await screen({ queue: "jobs", job: seq })).view.job;
    expect(await job(1)).toMatchObject({ result: '{\n  "sent": "ada"\n}', attempts: 1 });
    expect((await job(2)).error).toMatch(
      /^UnrecoverableError: bounced\n +at .*by Error: the root/s,
    );
  });

  test("pages forward and back", async () => {
    const queue = openQueue(undefined, options());
    await queue.addBatch(range(45));
    const { screen } = await served({ queues: [queue] });
    const page = (cursor = {}) => screen({ queue: "jobs", status: "waiting", ...cursor });

    const first = await page();
    const second = await page({ after: first.view.jobs.after });
    const third = await page({ after: second.view.jobs.after });
    expect([first, second, third].flatMap(seqsOf)).toEqual(range(45, 1));
    expect([first.view.jobs.before, third.view.jobs.after]).toEqual([undefined, undefined]);
    expect((await page({ before: third.view.jobs.before })).view.jobs).toEqual(second.view.jobs);
    expect((await page({ before: second.view.jobs.before })).view.jobs).toEqual(first.view.jobs);
  });

  test("retries, removes, resumes and pauses", async () => {
    const queue = await mixedQueue(options());
    const { post } = await served({ queues: [queue] });
    const change = async (name, job = "") =>
      (await post(`api/${name}?queue=jobs&job=${job}`)).json();

    expect(await change("retry", 2)).toEqual({ retried: 1 });
    expect(await change("retry", 2)).toEqual({ error: "Job 2 is waiting, not failed" });
    expect(await change("retry-all")).toEqual({ retried: 1 });
    expect(await change("remove", 5)).toEqual({ removed: 1 });
    expect((await change("remove", 5)).error).toMatch(/no job 5/);
    expect(await queue.counts()).toMatchObject({ waiting: 3, scheduled: 0, failed: 0 });
    await change("resume");
    expect(await queue.result(4)).toEqual({ sent: "grace" });
    await change("pause");
    expect(queue.isPaused).toBe(true);
  });
});

test.each(shared)("follows another worker's progress on $name", async (storage) => {
  const connect = storage.create();
  const { processor, call } = manual();
  const worker = openQueue(processor, { persistence: connect() });
  const { follow } = await served({ queues: [openQueue(undefined, { persistence: connect() })] });
  const feed = await follow({ queue: "jobs", status: "completed" });
  await expect.poll(() => feed.screen.view?.kind).toBe("queue");

  await worker.add("video");
  (await call(0)).progress(0.4);
  await expect.poll(() => feed.screen.view.active).toMatchObject([{ seq: 1, progress: 0.4 }]);
  (await call(0)).resolve();
  await expect.poll(() => seqsOf(feed.screen)).toEqual([1]);
  await expect.poll(() => feed.screen.view.chart.completed.filter(Boolean)).toEqual([1]);
});

test("retry-all retries each job once, even if it fails again at once", async () => {
  const fail = vi.fn(() => Promise.reject(new Error("no")));
  const queue = openQueue(fail, { retry: { maxRetries: 0 }, concurrency: 50 });
  queue.addBatch(range(1500));
  await queue.idle();
  const { post } = await served({ queues: [queue] });
  expect(await (await post("api/retry-all?queue=jobs")).json()).toEqual({ retried: 1500 });
  await queue.idle();
  expect(fail).toHaveBeenCalledTimes(3000);
});

test("a database that hangs or is away hides no other queue, and is shown again", async () => {
  const url = inject("postgresUrl");
  const proxy = await startProxy(Number(new URL(url).port));
  onTestFinished(proxy.close);
  const persistence = closedAfterTest(postgresAdapter(proxy.reroute(url), { schema: newSchema() }));
  const remote = jobQueue("remote", undefined, { persistence });
  onTestFinished(() => remote.destroy());
  await remote.add(1);
  const { screen, get } = await served({ queues: [remote, await mixedQueue()] });
  await screen();

  proxy.freeze();
  expect((await screen()).summary.queues).toMatchObject([
    { problem: "Storage has not answered for over 3 seconds", counts: { waiting: 1 } },
    { counts: { failed: 2 } },
  ]);
  const metrics = await (await get("metrics")).text();
  expect(metrics).toContain('millrace_queue_up{queue="remote"} 0');
  expect(metrics).not.toContain('millrace_jobs{queue="remote"');
  proxy.cut();
  proxy.restore();
  await expect.poll(async () => (await screen()).summary.queues[0].problem).toBeUndefined();
});

test("a blocked event loop is not taken for storage that hangs", async () => {
  const queue = openQueue(undefined, { persistence: postgres.create()() });
  await queue.add(1);
  const monitor = new QueueMonitor("jobs", queue);
  const refreshed = monitor.refresh();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3100);
  await refreshed;
  expect(monitor.summary).toMatchObject({ problem: undefined, counts: { waiting: 1 } });
});

test("follows a store of queues, and tells apart those of one name", async () => {
  const [first, second] = [openQueue(undefined), await mixedQueue()];
  const queues = state([first]);
  const { screen } = await served({ queues });
  const keys = async () => (await screen()).summary.queues.map(({ key }) => key);
  queues.set([first, second]);
  expect(await keys()).toEqual(["jobs", "jobs (2)"]);
  queues.set([second]);
  expect(await keys()).toEqual(["jobs (2)"]);
  second.destroy();
  expect((await screen()).summary.queues[0].problem).toMatch(/destroyed/);
});

test("any value in memory is described, within bounds", async () => {
  const cycle = { name: "loop" };
  cycle.self = cycle;
  const throwing = Object.defineProperty({}, "x", { enumerable: true, get: () => JSON.parse("") });
  const queue = openQueue(undefined);
  queue.addBatch([
    cycle,
    new Map([[1n, new Date(0)]]),
    undefined,
    throwing,
    "x".repeat(1e7),
    range(1e6),
  ]);
  const { screen } = await served({ queues: [queue] });
  const texts = (await screen({ queue: "jobs" })).view.jobs.rows.map(({ data }) => data);
  expect(texts.slice(0, 4)).toEqual([
    "<ref *1> { name: 'loop', self: [Circular *1] }",
    "Map(1) { 1n => 1970-01-01T00:00:00.000Z }",
    "undefined",
    expect.stringMatching(/^\[cannot be shown: /),
  ]);
  expect(Math.max(...texts.map((text) => text.length))).toBe(200);
  expect((await screen({ queue: "jobs", job: 5 })).view.job.data).toHaveLength(100_000);
});

test("metrics are in Prometheus's format, whatever a queue's name", async () => {
  const queue = openQueue(
    (_signal, data) => JSON.parse(data),
    { retry: { maxRetries: 0 } },
    'a"b\\c\nd',
  );
  const { get } = await served({ queues: [queue] });
  queue.addBatch(["1", "2", "not JSON"]);
  await queue.idle();
  const response = await get("metrics");
  const lines = (await response.text()).split("\n");
  const label = String.raw`queue="a\"b\\c\nd"`;

  expect(response.headers.get("content-type")).toBe("text/plain; version=0.0.4; charset=utf-8");
  expect(lines.pop()).toBe("");
  for (const line of lines) {
    expect(line).toMatch(/^# (HELP|TYPE) \w+ .+$|^\w+\{(\w+="([^"\\]|\\["\\n])*",?)+\} [\d.e-]+$/);
  }
  expect(lines).toEqual(
    expect.arrayContaining([
      `millrace_queue_up{${label}} 1`,
      `millrace_queue_paused{${label}} 0`,
      `millrace_jobs{${label},status="completed"} 2`,
      `millrace_job_duration_seconds_bucket{${label},outcome="completed",le="+Inf"} 2`,
      `millrace_job_duration_seconds_count{${label},outcome="failed"} 1`,
    ]),
  );
});
