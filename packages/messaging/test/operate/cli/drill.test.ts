import { describe, expect, test } from "vitest";
import { incident, mixedQueue } from "../../support/dashboards.js";
import { answering, onPostgres, onSqlite } from "../../support/millrace.js";
import { openQueue } from "../../support/queues.js";

test.each([
  ["SQLite", onSqlite],
  ["PostgreSQL", onPostgres],
])("the drill on %s, in one command a step", { timeout: 180_000 }, async (_name, open) => {
  const { options, run, json } = open();
  const { delayed } = await incident(1000, options);

  const found = await json("jobs", "orders", "--status=failed", "--search=cust-43-X");
  expect(found).toMatchObject([{ seq: 43, data: { customer: "Cust-43-x" } }]);

  const attempt = (message) => ({
    startedAt: expect.any(Number),
    worker: expect.stringContaining(`:${process.pid}`),
    error: { message },
  });
  expect(await json("show", "orders", "43")).toMatchObject({
    history: [attempt("Gateway timeout"), attempt("Card declined by the bank")],
    logs: [1, 2].map((attempt) => ({ attempt, text: "Charging Cust-43-x" })),
  });

  expect(await json("failures", "orders")).toMatchObject([
    { message: "Card declined by the bank", count: 80 },
    { message: "Card declined", count: 20 },
  ]);
  expect((await json("retry", "orders", "--error=Card declined")).retried).toBe(20);
  expect((await json("retry", "orders", "--search=cust-43-")).retried).toBe(1);
  expect((await json("retry", "orders", "--all")).retried).toBe(79);

  const workers = await run("workers", "--json");
  expect(workers.err).toMatch(/^millrace: "orders" has no worker, and 999 waiting/);
  expect(JSON.parse(workers.out)).toMatchObject([
    { queue: "emails", needsWorker: false, workers: [{ pid: process.pid, concurrency: 7 }] },
    { queue: "orders", needsWorker: true, workers: [], oldestWaitingMs: expect.any(Number) },
  ]);

  expect((await json("remove", "orders", "--status=waiting", "--yes")).removed).toBe(999);

  const worker = openQueue(() => "done", options, "orders");
  expect(await json("promote", "orders", "--id=later")).toEqual({ queue: "orders", promoted: 1 });
  expect(await worker.result(delayed)).toBe("done");
});

describe("a bulk change", () => {
  test("says how many jobs it would touch, and with nobody to ask needs --yes", async () => {
    const { options, run, json } = onSqlite();
    const queue = await mixedQueue(options);
    expect(await json("retry", "jobs", "--all", "--dry-run")).toEqual({
      queue: "jobs",
      matched: 2,
    });
    for (const [args, message] of [
      [["remove", "jobs", "--status=failed"], "would remove 2 failed jobs; add --yes"],
      [["remove", "jobs", "--all", "--yes"], "--status is needed"],
      [["remove", "jobs", "2", "--dry-run"], "--dry-run is for"],
      [["remove", "jobs", "--status=failed", "--search=", "--yes"], "--search needs a value"],
      [["retry", "jobs", "2", "--search=x"], "give either"],
      [["promote", "jobs", "--status=waiting"], "promote is for scheduled jobs"],
    ]) {
      expect(await run(...args)).toMatchObject({ code: 2, err: expect.stringContaining(message) });
    }
    expect(queue.counts()).toMatchObject({ waiting: 1, scheduled: 1, failed: 2 });
  });

  test.skipIf(process.platform !== "linux")("asks on a terminal", async () => {
    const { options, address } = onSqlite();
    const queue = await mixedQueue(options);
    const args = ["remove", ...address, "jobs", "--status=failed"];
    expect(await answering("", args)).toEqual({
      code: 1,
      out: expect.stringMatching(/^Remove 2 failed jobs from "jobs" for good\? .*nothing was/s),
    });
    expect(queue.counts().failed).toBe(2);
    expect((await answering("y", args)).code).toBe(0);
    expect(queue.counts().failed).toBe(0);
  });

  test.skipIf(process.platform !== "linux")("a plain retry --all asks nothing", async () => {
    const { options, address } = onSqlite();
    await mixedQueue(options);
    const retry = (flag) => answering("n", ["retry", ...address, "jobs", flag]);
    expect((await retry("--status=failed")).out).toContain("nothing was changed");
    expect(await retry("--all")).toEqual({ code: 0, out: 'Retried 2 jobs of "jobs".\r\n' });
  });
});

test("update, limits, pause --for and add --id", async () => {
  const { options, run, json } = onSqlite();
  const queue = await mixedQueue(options);
  expect((await run("update", "jobs", "2", "--data={to:1}")).err).toMatch(/line 1, column 2/);
  expect((await run("update", "jobs", "1", "--priority=1")).err).toMatch(/job 1 is completed/);
  expect((await run("update", "jobs", "2", "--delay=9000", "--retry")).err).toMatch(/a failed job/);
  expect(queue.getJob(2).status).toBe("failed");
  await run("update", "jobs", "2", '--data={"to":"ada"}', "--priority=-3", "--retry");
  expect(queue.getJob(2)).toMatchObject({ status: "waiting", priority: -3, data: { to: "ada" } });

  await run("limits", "jobs", "--concurrency=4", "--rate=100/60000");
  await run("limits", "jobs", "--group=acme", "--concurrency=1");
  expect((await run("limits", "jobs", "--rate=100")).code).toBe(2);
  expect((await run("limits", "jobs", "--concurrency=none")).out).toBe(
    "FOR         CONCURRENCY  RATE\n" +
      "queue       none         100 per 60000 ms\n" +
      "group acme  1            none\n",
  );

  const add = () => json("add", "jobs", "{}", "--id=once", "--max-retries=0", "--timeout=60000");
  expect([(await add()).seqs, (await add()).seqs]).toEqual([[6], [6]]);
  queue.resume();
  await run("pause", "jobs", "--for=200");
  expect(await queue.result(queue.add({ to: "late" }))).toEqual({ sent: "late" });
});

test("ids, searches and log lines cannot drive the terminal or forge a line", async () => {
  const { options, run } = onSqlite();
  const text = "a\x1b[2J\nattempt 9: completed\u202e";
  const processor = (_signal, _data, _progress, job) => {
    job.log(text);
    throw new Error(text);
  };
  const queue = openQueue(processor, { ...options, retry: { maxRetries: 0 } });
  queue.add(1, { id: text });
  await queue.idle();
  for (const args of [["show", "--id", text], ["jobs", "--search", text], ["failures"]]) {
    const { out } = await run(args[0], "jobs", ...args.slice(1));
    expect(out).toContain("\\u001b[2J");
    expect(out).toMatch(/^[ -~\n]+$/);
    expect(out).not.toMatch(/^attempt 9/m);
  }
});
