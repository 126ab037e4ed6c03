import { describe, expect, test, vi } from "vitest";
import { forEach, subPipeline, task } from "../src/index.js";
import { atRest, build, failWith, flush, manual, rejection, trigger } from "./support/helpers.js";
import { storages, usePostgres } from "./support/storages.js";

const postgres = await usePostgres();

const called = (work, times = 1) => expect.poll(() => work.calls.length).toBe(times);
const ids = (runs) => runs.map(({ id }) => id);

describe.each(storages(postgres.url))("on %s", (_, makeStorage) => {
  /** Gives a function that makes a pipeline as a new process would, on the same storage. */
  function processes() {
    const connect = makeStorage();
    return (steps, options?) =>
      build({ go: trigger(), ...steps }, { name: "etl", persistence: connect(), ...options });
  }

  /** Leaves run "x" unfinished, in a step that follows `steps`. */
  async function interrupt(start, steps, options?) {
    const hang = manual();
    const wf = start({ ...steps, last: task(Object.keys(steps), hang) }, options);
    const running = rejection(wf.run("input", { id: "x" }));
    await called(hang);
    wf.destroy();
    await running;
  }

  test("a result is stored before its dependants start", async () => {
    const start = processes();
    const observer = start({ a: task(["go"], () => 0) });
    const wf = start({
      a: task(["go"], () => 1),
      b: task(["a"], async () => (await observer.getRun("x")).steps.a.status),
    });
    expect(await wf.run(1, { id: "x" })).toBe("success");
  });

  test("a finished run gives its stored output, and runs nothing", async () => {
    const start = processes();
    const work = vi.fn((_, [n]) => (n ? new Map([[n, 2n]]) : undefined));
    for (const wf of [start({ a: task(["go"], work) }), start({ a: task(["go"], work) })]) {
      expect(await wf.run(1, { id: "map" })).toEqual(new Map([[1, 2n]]));
      expect(await wf.run(0, { id: "nothing" })).toBeUndefined();
    }
    expect(work).toHaveBeenCalledTimes(2);
  });

  test("calls with one id join", async () => {
    const work = vi.fn(async () => "done");
    const wf = processes()({ a: task(["go"], work) });
    expect(await Promise.all([1, 2, 3].map(() => wf.run(1, { id: "x" })))).toEqual([
      "done",
      "done",
      "done",
    ]);
    expect(work).toHaveBeenCalledTimes(1);
  });

  test("a resumed step gets the same values as a fresh one", async () => {
    const start = processes();
    const value = {
      at: new Date(5),
      map: new Map([["k", new Set([1n])]]),
      none: undefined,
      text: "\0\ud800",
    };
    const steps = { a: task(["go"], () => value), b: task(["go"], () => {}) };
    await interrupt(start, steps);
    const wf = start({ ...steps, last: task(["a", "b"], (_, values) => values) });
    expect(await wf.run("input", { id: "x" })).toStrictEqual([value, undefined]);
    expect([wf.steps.a.runCount.get(), wf.steps.b.runCount.get()]).toEqual([0, 0]);
    expect(await wf.run("input", { id: "fresh" })).toStrictEqual([value, undefined]);
  });

  test("after steps are added, removed and renamed, saved ones are reused by name", async () => {
    const start = processes();
    const old = task(["go"], () => "old");
    await interrupt(start, { kept: old, removed: old, before: old });
    const fresh = (...deps) => task(deps, () => "new");
    const wf = start({
      added: fresh("go"),
      kept: fresh("added"),
      after: fresh("go"),
      last: task(["added", "kept", "after"], (_, values) => values),
    });
    expect(await wf.run("input", { id: "x" })).toEqual(["new", "old", "new"]);
  });

  test("another input or version is refused, and the run's worker is not disturbed", async () => {
    const start = processes();
    const work = manual();
    const steps = { a: task(["go"], work) };
    const running = start(steps, { version: 1 }).run({ a: 1, b: [2] }, { id: "x" });
    await called(work);
    const other = start(steps, { version: 1 });
    expect(await rejection(other.run({ a: 1, b: [3] }, { id: "x" }))).toMatchObject({
      code: "MILLRACE_RUN_MISMATCH",
      message: expect.stringContaining('Run "x" was started with a different input'),
    });
    const newer = start(steps, { version: 2 });
    await expect(newer.run({ a: 1, b: [2] }, { id: "x" })).rejects.toThrow("version 1, not 2");
    expect(await newer.recover()).toMatchObject([
      { id: "x", status: "failed", error: { code: "MILLRACE_RUN_MISMATCH" } },
    ]);
    work.calls[0].resolve("done");
    expect([await running, await other.run({ b: [2], a: 1 }, { id: "x" })]).toEqual([
      "done",
      "done",
    ]);
  });

  test("a failed run goes on from the failed step, item or child's step", async () => {
    const done = [];
    const failing = new Set(["item 1", "inner"]);
    const work = (name) => (failing.delete(name) ? failWith(name)() : done.push(name));
    const wf = processes()({
      each: forEach("go", (_, n) => work(`item ${n}`), { concurrency: 1 }),
      child: subPipeline(["each"], () => ({
        steps: {
          first: task([], () => work("first")),
          inner: task(["first"], () => work("inner")),
        },
      })),
    });
    const run = () => wf.run([0, 1, 2], { id: "x" });
    expect((await rejection(run())).path).toEqual(["each", 1]);
    expect((await rejection(run())).path).toEqual(["child", "inner"]);
    expect(await run()).toBe(5);
    expect(done).toEqual(["item 0", "item 1", "item 2", "first", "inner"]);
    expect(await wf.getRun("x")).toMatchObject({
      status: "completed",
      error: undefined,
      steps: { child: { steps: { inner: { status: "success", attempts: 2 } } } },
    });
  });

  test("getRun tells of each step, here and from elsewhere", async () => {
    const start = processes();
    const slow = manual();
    const steps = {
      ok: task(["go"], () => 1),
      bad: task(["ok"], slow, { retry: { maxRetries: 1, backoff: 0 } }),
      after: task(["bad"], () => 1),
    };
    const wf = start(steps);
    const running = rejection(wf.run(1, { id: "x" }));
    await called(slow);
    expect(await wf.getRun("x")).toMatchObject({
      status: "running",
      finishedAt: undefined,
      steps: {
        ok: { status: "success" },
        bad: { status: "running", attempts: 1 },
        after: { status: "idle" },
      },
    });
    slow.calls[0].reject(new Error("first"));
    await called(slow, 2);
    slow.calls[1].reject(new Error("boom", { cause: new AbortController() }));
    await running;
    expect(await start(steps).getRun("x")).toEqual({
      id: "x",
      status: "failed",
      startedAt: expect.closeTo(Date.now(), -6),
      finishedAt: expect.closeTo(Date.now(), -6),
      error: expect.objectContaining({ step: "bad", message: 'Step "bad" failed: boom' }),
      steps: {
        ok: { status: "success", attempts: 1, duration: expect.any(Number) },
        bad: {
          status: "error",
          attempts: 2,
          duration: expect.any(Number),
          error: new Error("boom"),
        },
        after: { status: "skipped", attempts: 0 },
      },
    });
    expect(await wf.getRun("unknown")).toBeUndefined();
  });

  test("recover resumes the unfinished runs, and only those of its own name", async () => {
    const start = processes();
    await interrupt(start, { a: task(["go"], () => "stored") });
    const steps = {
      a: task(["go"], () => "fresh"),
      last: task(["go", "a"], (_, values) => values),
    };
    const wf = start(steps);
    await wf.run("other", { id: "done" });
    expect(await start(steps, { name: "et" }).recover()).toEqual([]);
    expect(await wf.recover()).toEqual([
      { id: "x", status: "completed", output: ["input", "stored"] },
    ]);
    expect(await wf.recover()).toEqual([]);
  });

  test("an aborted run can be resumed at once", async () => {
    const [first, second] = [vi.fn(() => 1), manual()];
    const wf = processes()({ a: task(["go"], first), b: task(["a"], second) });
    for (const isEarly of [true, false]) {
      const controller = new AbortController();
      const running = rejection(wf.run(1, { id: "x", signal: controller.signal }));
      if (!isEarly) await called(second);
      controller.abort();
      await running;
    }
    const running = wf.run(1, { id: "x" });
    await called(second, 2);
    second.calls[1].resolve("done");
    expect([await running, first.mock.calls.length]).toEqual(["done", 1]);
  });

  test("listRuns pages from the newest, and keep removes the oldest finished", async () => {
    const hang = manual();
    const wf = processes()(
      {
        a: task(["go"], (signal, [id]) =>
          id === "hang" ? hang(signal) : id !== "c" || failWith("boom")(),
        ),
      },
      { keep: 3 },
    );
    const hanging = rejection(wf.run("hang", { id: "hang" }));
    await called(hang);
    for (const id of ["a", "b", "c", "d"]) await Promise.allSettled([wf.run(id, { id })]);
    expect(ids(await wf.listRuns())).toEqual(["d", "c", "b", "hang"]);
    expect(ids(await wf.listRuns({ after: "d", limit: 2 }))).toEqual(["c", "b"]);
    expect(ids(await wf.listRuns({ status: "completed" }))).toEqual(["d", "b"]);
    expect(await wf.listRuns({ after: "a" })).toEqual([]);
    expect(await wf.forget("hang")).toBe(true);
    expect((await hanging).message).toBe('Run "hang" was forgotten');
  });

  test("forget frees the id", async () => {
    const wf = processes()({ a: task(["go"], (_, [n]) => n) });
    await wf.run(1, { id: "x" });
    expect([await wf.forget("x"), await wf.forget("x"), await wf.listRuns()]).toEqual([
      true,
      false,
      [],
    ]);
    expect(await wf.run(2, { id: "x" })).toBe(2);
  });

  test.each([
    ["a result", (call) => call.resolve("stale")],
    ["a failure", (call) => call.reject(new Error("stale"))],
  ])("a worker that has lost the run cannot store %s, or undo anything", async (_, wake) => {
    const start = processes();
    const [frozen, taker, compensate] = [manual(), manual(), vi.fn()];
    const steps = (b, c) => ({
      a: task(["go"], () => 1, { compensate }),
      b: task(["a"], b),
      c: task(["b"], c),
    });
    const stale = rejection(start(steps(frozen, failWith("went on"))).run(1, { id: "x" }));
    await called(frozen);
    const wf = start(steps(() => "fresh", taker));
    const interrupted = rejection(wf.run(1, { id: "x" }));
    await called(taker);
    wake(frozen.calls[0]);
    expect((await stale).code).toBe("MILLRACE_RUN_TAKEN_OVER");
    wf.destroy();
    await interrupted;
    expect(
      await start(
        steps(
          () => "again",
          (_, [b]) => b,
        ),
      ).run(1, { id: "x" }),
    ).toBe("fresh");
    expect(compensate).not.toHaveBeenCalled();
  });

  test("undoing goes on after an interruption, and then the failure stands", async () => {
    const start = processes();
    const undone = [];
    const [hang, bad] = [manual(), vi.fn(failWith("boom"))];
    const undo = (_, result) => void undone.push(result);
    const steps = (undoInner) => ({
      a: task(["go"], () => "a", { compensate: undo }),
      each: forEach("go", (_, n) => n),
      child: subPipeline(["a", "each"], () => ({
        steps: { inner: task([], () => "inner", { compensate: undoInner }) },
      })),
      b: task(["child"], () => "b", { compensate: undo }),
      bad: task(["b"], bad),
    });
    const first = start(steps(hang));
    const interrupted = rejection(first.run([1], { id: "x" }));
    await called(hang);
    first.destroy();
    await interrupted;

    const stuck = start(steps(failWith("stuck")));
    expect((await rejection(stuck.run([1], { id: "x" }))).compensationErrors).toHaveLength(1);
    expect([(await stuck.getRun("x")).status, undone]).toEqual(["compensating", ["b", "a"]]);

    const wf = start(steps(undo));
    expect(await wf.recover()).toMatchObject([{ status: "failed", error: { step: "bad" } }]);
    expect((await rejection(wf.run([1], { id: "x" }))).cause.message).toBe("boom");
    expect([undone, bad.mock.calls.length]).toEqual([["b", "a", "inner"], 1]);
    expect(await wf.getRun("x")).toMatchObject({
      status: "failed",
      steps: { a: { status: "compensated", attempts: 1 }, bad: { status: "error" } },
    });
  });

  test("a stored step is undone though a new step above it fails; a removed one is reported", async () => {
    const start = processes();
    const compensate = vi.fn();
    const undoable = (dep) => task([dep], () => "made", { compensate });
    await interrupt(start, { kept: undoable("go"), removed: undoable("go") });
    const wf = start({ added: task(["go"], failWith("boom")), kept: undoable("added") });
    await expect(wf.run("input", { id: "x" })).rejects.toThrow(
      'Step "removed" could not be undone',
    );
    expect(compensate.mock.calls.map(([, result]) => result)).toEqual(["made"]);
  });

  test("what cannot be stored is refused with its path", async () => {
    const work = vi.fn(() => ({ rows: [() => {}] }));
    const wf = processes()({ a: task(["go"], work, { retry: 2 }) });
    await expect(wf.run({ done() {} })).rejects.toThrow("Cannot store a function, at value.done");
    expect(await wf.listRuns()).toEqual([]);
    await expect(wf.run(1)).rejects.toThrow(
      'Step "a" failed: Cannot store a function, at value.rows[0]',
    );
    expect(work).toHaveBeenCalledTimes(1);
  });

  test("any text serves as a name or an id", async () => {
    const odd = [
      "__proto__",
      "a\0b",
      "a\0c",
      "\ud800",
      "\ud801",
      "'; --",
      "../x",
      crypto.getRandomValues(new Uint32Array(400)).join(),
    ];
    const steps = Object.fromEntries(
      odd.map((name) => [name, task(["go"], (_, [input]) => input)]),
    );
    const wf = processes()(steps, { name: "\0\udc00:" });
    expect(await Promise.all(odd.map((id) => wf.run(id, { id })))).toEqual(odd);
    expect(ids(await wf.listRuns()).sort()).toEqual(odd.toSorted());
    expect(Object.keys((await wf.getRun("\ud800")).steps)).toEqual(odd);
  });

  test("making the pipeline starts nothing; a trigger is a stored run that replaces the last", async () => {
    const start = processes();
    const [config, hang] = [vi.fn(() => "config"), manual()];
    const steps = (last) => ({ config: task([], config), last: task(["go", "config"], last) });
    const wf = start(steps(hang));
    await flush();
    expect([config.mock.calls.length, wf.status.get()]).toEqual([0, "idle"]);
    wf.steps.go.fire("first");
    await called(hang);
    hang.calls[0].resolve();
    expect(await atRest(wf)).toBe("completed");
    wf.steps.go.fire("replaced");
    wf.steps.go.fire("last");
    await expect.poll(() => wf.runs.get().length).toBe(1);
    await expect
      .poll(async () => (await wf.listRuns()).map(({ status }) => status))
      .toEqual(["running", "completed"]);
    expect(await wf.recover()).toEqual([]);
    wf.destroy();
    expect(await start(steps((_, values) => values)).recover()).toMatchObject([
      { output: ["last", "config"] },
    ]);
  });
});
