// Closing, and calls from listeners.
import { startProxy } from "@millrace/testing";
import { shutdown } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { describe, expect, inject, it, onTestFinished } from "vitest";
import { manual, openQueue, range } from "../support/queues.js";
import { closedAfterTest, durable, everyStorage, memory, newSchema } from "../support/storages.js";

describe.each(everyStorage)("on $name", (storage) => {
  it("a job that is finishing can add to a queue that has closed beside its own", async () => {
    const persistence = storage.create()();
    const { processor, call } = manual();
    const target = openQueue(() => {}, { persistence }, "target");
    const source = openQueue(async (...values) => target.add(await processor(...values)), {
      persistence,
    });
    await source.add("x");
    const running = await call(0);
    const closed = [target.close(), source.close()];
    await closed[0];
    running.resolve("next");
    await closed[1];
    expect(await source.getJob(1)).toMatchObject({ status: "completed", attempts: 1 });
    const reader = storage === memory ? target : openQueue(undefined, { persistence }, "target");
    expect(await reader.list()).toMatchObject([{ data: "next", status: "waiting" }]);
    await expect(async () => target.add("late")).rejects.toMatchObject({ code: "MILLRACE_CLOSED" });
  });

  it("a job that a listener has removed does not start", async () => {
    const started = [];
    const q = openQueue((_signal, n) => started.push(n), {
      persistence: storage.create()(),
      concurrency: 16,
    });
    let removed;
    q.on("completed", () => {
      removed ??= Promise.resolve(q.remove(20));
    });
    await q.addBatch(range(40, 1));
    await q.idle();
    expect([await removed, started.includes(20), started.length]).toEqual([true, false, 39]);
  });

  it("a worker lets timers run between jobs that block", async () => {
    const order = [];
    const processor = (_signal, n) => {
      if (n === 0) setTimeout(() => order.push("timer"));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15);
      order.push(n);
    };
    const q = openQueue(processor, { persistence: storage.create()(), concurrency: 5 });
    // From here the worker's next turn comes before any timer's, which is the worst case.
    await new Promise((resolve) => setTimeout(resolve));
    await q.addBatch(range(5));
    await q.idle();
    expect(order.slice(0, 3)).toContain("timer");
    expect((await q.list()).map(({ attempts }) => attempts)).toEqual([1, 1, 1, 1, 1]);
  });
});

describe.each(durable)("shutting $name down", (storage) => {
  it("lets running jobs finish and add, and hands back those that outlast the timeout", async () => {
    const connect = storage.create();
    const persistence = connect();
    const { processor, call } = manual();
    const target = openQueue(() => {}, { persistence }, "target");
    const source = openQueue(async (...values) => target.add(await processor(...values)), {
      persistence,
      concurrency: 2,
    });
    await source.addBatch(["quick", "hangs", "waits"]);
    const [quick, hangs] = [await call(0), await call(1)];
    const ended = shutdown(persistence, { timeout: 3000 });
    quick.resolve("next");
    expect([(await ended).errors, hangs.signal.aborted]).toEqual([[], true]);
    const after = connect();
    const jobsOf = (name) => openQueue(undefined, { persistence: after }, name).list();
    expect(await jobsOf("jobs")).toMatchObject([
      { status: "completed" },
      { status: "waiting", attempts: 0 },
      { attempts: 0 },
    ]);
    expect(await jobsOf("target")).toMatchObject([{ data: "next", status: "waiting" }]);
  });
});

it("close does not wait for a database that is silent", async () => {
  const url = inject("postgresUrl");
  const proxy = await startProxy(Number(new URL(url).port));
  onTestFinished(proxy.close);
  const { processor, call } = manual();
  // Longer than the test may take, so only close itself can end the wait.
  const adapter = closedAfterTest(
    postgresAdapter(proxy.reroute(url), { schema: newSchema(), queryTimeout: 600_000 }),
  );
  const q = openQueue(processor, { persistence: adapter });
  await q.add("x");
  const { signal } = await call(0);
  proxy.freeze({ newOnes: true });
  await q.close({ timeout: 100 });
  expect([signal.aborted, q.errors.splice(0)]).toMatchObject([
    true,
    [{ code: "MILLRACE_TIMEOUT" }],
  ]);
  await expect(q.add("late")).rejects.toMatchObject({ code: "MILLRACE_CLOSED" });
  proxy.restore();
});
