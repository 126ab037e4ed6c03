import { describe, expect, test } from "vitest";
import { incident, mixedQueue, served } from "../../support/dashboards.js";
import { manual, openQueue, range } from "../../support/queues.js";
import { durable, shared, sqlite } from "../../support/storages.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);

async function api(queues) {
  const { get, post, screen } = await served({ queues });
  const path = (name, query) =>
    `api/${name}?${new URLSearchParams({ queue: queues[0].name, ...query })}`;
  const read = async (name, query = {}) => (await get(path(name, query))).json();
  return {
    get,
    screen,
    read,
    change: async (name, query = {}, body = undefined) =>
      (await post(path(name, query), undefined, body)).json(),
    /** Every step, as the page would ask for them. */
    async scan(name, query = {}) {
      const steps = [await read(name, query)];
      for (let last = steps[0]; last.next !== undefined; steps.push(last)) {
        last = await read(name, { ...query, from: last.next, upTo: last.upTo });
      }
      return steps;
    },
  };
}

describe.each(durable)("on $name", (storage) => {
  test("searches, counts, groups and changes in bulk", async () => {
    const { queue } = await incident(500, { persistence: storage.create()() });
    const { scan, change, screen } = await api([queue]);
    const found = async (query) => (await scan("search", query)).flatMap(({ rows }) => rows);
    const count = async (query) => sum((await scan("count", query)).map((step) => step.count));

    expect((await found({ status: "failed" })).map(({ seq }) => seq)).toEqual(range(50, 1));
    const sevens = range(499, 1).filter((n) => n % 10 === 7);
    expect((await found({ search: "7-x" })).map(({ seq }) => seq)).toEqual(sevens);
    expect(await found({ search: "LATER" })).toMatchObject([{ seq: 500, id: "later" }]);
    expect(await found({ search: "Cust-%" })).toEqual([]);
    expect(await count({ status: "waiting", search: "cust-49" })).toBe(10);
    expect((await scan("failures")).flatMap(({ groups }) => groups)).toMatchObject([
      { error: "Card declined by the bank", count: 40 },
      { error: "Card declined", count: 10 },
    ]);
    expect((await screen({ queue: "orders", id: "later" })).view.job.seq).toBe(500);

    expect(await change("retry-all", { error: "Card declined" })).toEqual({ retried: 10 });
    expect(await change("remove-all", { status: "waiting", upTo: 100 })).toEqual({ removed: 60 });
    expect(await change("promote-all")).toEqual({ promoted: 1 });
    expect(await queue.counts()).toMatchObject({ waiting: 400, scheduled: 0, failed: 40 });
  });
});

test.each(shared)("on $name, the charts hold what was done before they began", async (storage) => {
  const connect = storage.create();
  await (await mixedQueue({ persistence: connect() })).close();
  const { screen } = await served({ queues: [openQueue(undefined, { persistence: connect() })] });
  for (const query of [{}, { queue: "jobs" }, { queue: "jobs", range: "day" }]) {
    const { completed, failed } = (await screen(query)).view.chart;
    expect([sum(completed), sum(failed)]).toEqual([1, 2]);
  }
});

test("/metrics has the live workers and the age of the oldest waiting job", async () => {
  const before = Date.now();
  const { queue, emails } = await incident(10, { persistence: sqlite.create()() });
  const { get } = await served({ queues: [queue, emails] });
  const metric = async (name, queue) => {
    const line = new RegExp(`^millrace_${name}{queue="${queue}"} (.*)$`, "m");
    return Number(line.exec(await (await get("metrics")).text())[1]);
  };
  const age = "oldest_waiting_job_age_seconds";
  expect([await metric("workers", "orders"), await metric("workers", "emails")]).toEqual([0, 1]);
  expect(await metric(age, "emails")).toBe(0);
  await expect.poll(() => metric(age, "orders")).toBeGreaterThan(0);
  expect(await metric(age, "orders")).toBeLessThanOrEqual((Date.now() - before) / 1000);
});

test("messages too long or too odd for a URL are told apart", async () => {
  const long = "x".repeat(20_000);
  const messages = [`${long}a`, `${long}b`, `${long}b`, "half \ud800", "nul \0", ""];
  const fail = (_signal, message) => Promise.reject(new Error(message));
  const queue = openQueue(fail, { retry: { maxRetries: 0 } });
  queue.addBatch(messages);
  await queue.idle();
  queue.pause();
  const { read, change } = await api([queue]);
  const { groups } = await read("failures");
  expect(groups.map(({ count }) => count)).toEqual([2, 1, 1, 1, 1]);
  for (const { error, errorOf, count } of groups) {
    const query = { error, ...(errorOf && { errorOf }) };
    expect(await change("retry-all", query)).toEqual({ retried: count });
  }
  const stale = { status: "waiting", error: groups[0].error, errorOf: 5 };
  expect((await change("remove-all", stale)).error).toMatch(/have changed/);
});

test("each attempt has its own log lines, after a retry by hand and while it runs", async () => {
  const { processor, call } = manual();
  const queue = openQueue(processor, { retry: { maxRetries: 0 } });
  const { screen } = await api([queue]);
  queue.add("job");
  (await call(0)).job.log("first");
  (await call(0)).reject(new Error("no"));
  await queue.idle();
  const { finishedAt } = queue.getJob(1);
  await expect.poll(Date.now).toBeGreaterThan(finishedAt + 1);
  queue.retry(1);
  (await call(1)).job.log("second");
  const history = async () => (await screen({ queue: "jobs", job: 1 })).view.job.history;
  await expect.poll(history).toMatchObject([
    { attempt: 1, status: "failed", error: "no", logs: [{ text: "first" }] },
    { attempt: 1, status: "active", logs: [{ text: "second" }] },
  ]);
});

test.each([
  ["remove-all", {}, undefined, "status must be given"],
  ["remove-all", { status: "failed", search: "" }, undefined, "search must be text"],
  ["remove-all", { status: "failed", upTo: "all" }, undefined, "upTo must be a whole number"],
  ["retry-all", { status: "waiting" }, undefined, "status must be failed"],
  ["promote", { job: 4 }, undefined, "Job 4 is waiting, not scheduled"],
  ["limits", { concurrency: 0 }, undefined, "concurrency must be a whole number of 1 or more"],
  ["limits", { concurrency: 2, max: 5 }, undefined, "needs both max and windowMs"],
  ["update", { job: 1 }, "1", "Job 1 is completed, so it cannot be changed"],
  ["update", { id: "nobody" }, "1", 'There is no job with the id "nobody"'],
  ["update", { job: 2 }, undefined, "expected a JSON value"],
  ["update", { job: 2 }, '{"id": 9007199254740993}', "write it as a string"],
  ["update", { job: 2 }, `"${"x".repeat(2 ** 20)}"`, "over 1 MiB"],
])("%s with %j is explained, and changes nothing", async (name, query, body, message) => {
  const queue = await mixedQueue();
  const before = [queue.list(), queue.limits()];
  expect((await (await api([queue])).change(name, query, body)).error).toContain(message);
  expect([queue.list(), queue.limits()]).toEqual(before);
});
