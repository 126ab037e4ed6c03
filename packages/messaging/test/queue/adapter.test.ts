import { tempFolder } from "@millrace/testing";
import { constant, memoryAdapter } from "@millrace/utils";
import { fileAdapter } from "@millrace/utils/file";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { RecordLog } from "../../src/base/RecordLog.js";
import { jobQueue } from "../../src/index.js";
import { collect, manual, openQueue, range } from "../support/queues.js";
import { usersAdapter } from "../support/storages.js";

/** An adapter that calls `onWrite` after each save and clear, which is where a crash could come. */
function observed(saved, onWrite) {
  const { save, load, clear } = usersAdapter(saved);
  return { load, save: (id, value) => onWrite(save(id, value)), clear: (id) => onWrite(clear(id)) };
}

describe("a queue on a user's adapter", () => {
  it("loses nothing, and splits no batch, wherever the process dies", async () => {
    const saved = new Map();
    const crashes = [];
    const known = { added: 0, completed: new Set() };
    const persistence = observed(saved, () => {
      crashes.push({
        saved: new Map(saved),
        added: known.added,
        completed: new Set(known.completed),
      });
    });
    const flaky = (_s, _d, _p, { seq, attempts }) =>
      seq % 3 || attempts > 1 ? seq : Promise.reject(new Error());
    const options = { concurrency: 2, retry: { backoff: constant(0) }, keep: { completed: 3 } };
    const q = openQueue(flaky, { ...options, persistence });
    q.on("completed", ({ seq }) => known.completed.add(seq));
    for (const round of range(8)) {
      // The large batches take several saves.
      known.added = q.addBatch(range(5).map(() => "x".repeat(round % 4 ? 1 : 40_000))).at(-1);
      await q.idle();
    }
    expect(saved.has("millrace/queue/jobs/0"), "old pages were retired along the way").toBe(false);

    for (const crash of crashes) {
      const ran = [];
      const again = jobQueue("jobs", (_s, _d, _p, { seq }) => ran.push(seq), {
        persistence: usersAdapter(crash.saved),
      });
      const doneBefore = again.completed.get();
      await again.idle();
      const total = again.completed.get();
      expect([crash.added, crash.added + 5]).toContain(total);
      expect(doneBefore).toBeGreaterThanOrEqual(crash.completed.size);
      expect(ran.filter((seq) => crash.completed.has(seq))).toEqual([]);
      expect(again.add("next")).toBe(total + 1);
      again.destroy();
    }
  });

  it("throws from add while the disk is full, reports the rest, and then carries on", async () => {
    const inner = usersAdapter();
    let isFull = false;
    const save = (id, value) => {
      if (isFull) throw new Error("ENOSPC");
      inner.save(id, value);
    };
    const { processor, call, calls } = manual();
    const q = openQueue(processor, { persistence: { ...inner, save } });
    const completed = collect(q, "completed");
    q.addBatch(["a", "b"]);
    await call(0);
    isFull = true;
    expect(() => q.add("c")).toThrow("ENOSPC");
    calls[0].resolve("A");
    await expect.poll(() => q.errors.length).toBeGreaterThan(1);
    expect([completed, q.getJob(1).status, q.getJob(3), q.waiting.get()]).toEqual([
      [],
      "active",
      undefined,
      1,
    ]);
    isFull = false;
    (await call(1)).resolve("B");
    await q.idle();
    expect(completed.map((job) => job.result)).toEqual(["A", "B"]);
    expect(new Set(q.errors.splice(0).map(String))).toEqual(new Set(["Error: ENOSPC"]));
  });

  it("stays the same size once keep is reached, with an old failed job among the rest", async () => {
    const saved = new Map();
    const processor = (_signal, n) => (n === "bad" ? Promise.reject(new Error()) : n);
    const options = { keep: { completed: 10 }, retry: { maxRetries: 0 } };
    const q = openQueue(processor, { ...options, persistence: usersAdapter(saved) });
    q.add("bad");
    for (const n of range(2000)) await q.result(q.add(n));
    expect(saved.size).toBeLessThan(100);
    expect(openQueue(undefined, { persistence: usersAdapter(saved) }).list()).toEqual(q.list());
  });

  it.each([
    ["memoryAdapter", () => memoryAdapter()],
    ["fileAdapter", () => fileAdapter(tempFolder(onTestFinished).path)],
  ])("works on %s", async (_, open) => {
    const persistence = open();
    const before = openQueue(undefined, { persistence }, "../a/b");
    before.add(new Date(1));
    before.destroy();
    expect(await openQueue((_signal, data) => data, { persistence }, "../a/b").result(1)).toEqual(
      new Date(1),
    );
  });
});

it("a log holds the last whole write, or the one under way, at every moment", () => {
  const key = fc.nat(6);
  const change = fc.oneof(
    fc.tuple(
      fc.constant("put"),
      key,
      fc.constantFrom(1, 500, 70_000).map((n) => "x".repeat(n)),
      fc.nat(),
    ),
    fc.tuple(fc.constant("mark"), key, fc.nat()),
    fc.tuple(fc.constant("drop"), key),
  );
  const summary = (records) =>
    JSON.stringify([...records].map(([id, { body, mark }]) => [id, body.length, mark]).sort());
  const writes = fc.array(fc.array(change, { minLength: 1, maxLength: 4 }), {
    minLength: 20,
    maxLength: 30,
  });
  fc.assert(
    fc.property(writes, (all) => {
      const saved = new Map();
      const model = new Map();
      let allowed = [];
      const reopened = () =>
        summary(new RecordLog(usersAdapter(new Map(saved)), "j", "test").records);
      const log = new RecordLog(
        observed(saved, () => expect(allowed).toContain(reopened())),
        "j",
        "test",
      );
      for (const changes of all) {
        const before = summary(model);
        for (const [op, id, first, second] of changes) {
          if (op === "put") model.set(id, { body: first, mark: second });
          else if (op === "drop") model.delete(id);
          else if (model.has(id)) model.get(id).mark = first;
        }
        allowed = [before, summary(model)];
        log.write(changes);
        expect(reopened()).toBe(summary(model));
      }
    }),
    { seed: 2, numRuns: 10 },
  );
});
