import { constant } from "@millrace/utils";
import { describe, expect, it } from "vitest";
import { manual, openQueue, range } from "../support/queues.js";
import { everyStorage } from "../support/storages.js";
import { HOUR } from "../support/stores.js";

describe.each(everyStorage)("groups on $name", (storage) => {
  const open = (processor, options = {}) =>
    openQueue(processor, { persistence: storage.create()(), ...options });

  it("does not let one tenant's 100,000 jobs hold up another's one", async () => {
    const { processor, call } = manual();
    const q = open(processor);
    await q.addBatch(range(100_000), { group: "large" });
    const first = await call(0);
    await q.add("only", { group: "small" });
    first.resolve();
    expect((await call(1)).job.group).toBe("small");
  });

  it("runs each group in order with a concurrency of 1, through retries", async () => {
    const done = { a: [], b: [], c: [] };
    const running = new Set();
    const q = open(
      async (_signal, n, _progress, { group, attempts }) => {
        if (running.has(group)) done[group].push("overlap");
        running.add(group);
        await new Promise(setImmediate);
        running.delete(group);
        if (n % 4 === 1 && attempts === 1) throw new Error("again");
        done[group].push(n);
      },
      { concurrency: 8, groups: { concurrency: 1 }, retry: { backoff: constant(3) } },
    );
    for (const group in done) await q.addBatch(range(12), { group });
    await q.idle();
    expect(done).toEqual({ a: range(12), b: range(12), c: range(12) });
  });

  it("lets the others go on while a group's job is retrying", async () => {
    const q = open((_signal, data) => (data === "bad" ? Promise.reject(new Error("no")) : data), {
      groups: { concurrency: 1 },
      retry: { backoff: constant(HOUR) },
    });
    await q.addBatch(["bad", "behind it"], { group: "a" });
    await q.addBatch([1, 2, 3], { group: "b" });
    await q.result(5);
    expect(await q.counts()).toMatchObject({ scheduled: 1, waiting: 1, completed: 3 });
  });

  it("rate-limits each group by itself, and wakes when a window opens", async () => {
    const starts = { a: [], b: [] };
    const q = open((_s, _d, _p, { group }) => starts[group].push(Date.now()), {
      concurrency: 10,
      groups: { rateLimit: { max: 2, windowMs: 50 } },
    });
    const before = Date.now();
    await Promise.all([q.addBatch(range(5), { group: "a" }), q.addBatch(range(2), { group: "b" })]);
    await q.idle();
    expect(starts.a[2] - before).toBeGreaterThanOrEqual(50);
    expect(starts.a[4] - before).toBeGreaterThanOrEqual(100);
    expect(starts.b[1]).toBeLessThanOrEqual(starts.a[2]);
  });
});
