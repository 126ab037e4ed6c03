// What each method does, on every storage.
import { RetryAfter, UnrecoverableError } from "@millrace/messaging";
import { describe, expect, test, vi } from "vitest";
import { task } from "../../src/index.js";
import { workflow } from "../../src/workflow/index.js";
import { build, failWith, manual, record, rejection, trigger } from "../support/helpers.js";
import { usePostgres } from "../support/storages.js";
import { called, DAY, everywhere, outline, run, until, work, working } from "./support.js";

const postgres = await usePostgres();

describe.each(everywhere(postgres.url))("on %s", (_, makeStorage) => {
  const options = () => ({ persistence: makeStorage()() });

  test("a run's report has its steps in order, with their times, attempts and results", async () => {
    const flaky = vi.fn().mockImplementationOnce(failWith("once")).mockReturnValue(new Date(5));
    const wf = working(
      "report",
      async (_, input, run) => {
        for (const n of [1, 2]) await run.step("add", () => input + n);
        run.report({ done: 2 });
        await run.step("flaky", flaky, { retry: { backoff: 1 } });
        await run.sleep("nap", 1);
        return (await run.waitFor(["yes", "no"], { timeout: DAY })).name + run.id;
      },
      options(),
    );
    expect(await wf.start(10, { id: 7 })).toBe("7");
    const waiting = await until(wf, 7, { status: "waiting", waitingFor: ["yes", "no"] });
    expect(waiting).toMatchObject({ input: 10, report: { done: 2 }, isStranded: false });
    expect(waiting.wakeAt).toBe(waiting.steps[4].wakeAt);
    expect(await wf.send(7, "no", 1n)).toBe(true);
    expect(await wf.result(7)).toBe("no7");
    const report = await wf.getRun(7);
    expect(report).toMatchObject({
      status: "completed",
      output: "no7",
      waitingFor: [],
      wakeAt: undefined,
    });
    expect(report.steps).toMatchObject([
      { name: "add", kind: "step", status: "completed", attempts: 1, result: 11 },
      { name: "add", result: 12 },
      { name: "flaky", attempts: 2, result: new Date(5), error: undefined },
      { name: "nap", kind: "sleep", status: "completed" },
      { name: "yes,no", kind: "wait", result: { name: "no", value: 1n } },
    ]);
    for (const step of report.steps) expect(step.finishedAt).toBeGreaterThanOrEqual(step.startedAt);
    expect([await wf.send(7, "no"), await wf.cancel(7), await wf.retry(7)]).toEqual([
      false,
      false,
      false,
    ]);
  });

  test("the same id and input start nothing more, and another input is refused", async () => {
    const fn = vi.fn((_, input) => input);
    const wf = working("once", fn, options());
    const id = "a'\0\ud800%";
    await Promise.all([wf.start({ a: 1, b: 2 }, { id }), wf.start({ b: 2, a: 1 }, { id })]);
    await wf.result(id);
    await wf.start({ a: 1, b: 2 }, { id });
    expect((await rejection(wf.start({ a: 2 }, { id }))).code).toBe("MILLRACE_RUN_MISMATCH");
    await run(wf, "later");
    expect(fn).toHaveBeenCalledTimes(2);
    expect((await wf.listRuns())[1].id).toBe(id);
  });

  test("priorities and groups are the queue's, and a message does not cut a delay short", async () => {
    const order = [];
    const wf = workflow("ordered", (_, name) => void order.push(name), options());
    await wf.start("delayed", { id: "delayed", delay: DAY });
    await wf.send("delayed", "early");
    await wf.start("later", { id: "later", priority: 2, group: "g" });
    await wf.start("sooner", { priority: 1, group: "g" });
    work(wf, { groups: { concurrency: 1 } });
    await wf.result("later");
    expect(order).toEqual(["sooner", "later"]);
    expect(await wf.getRun("delayed")).toMatchObject({
      status: "queued",
      wakeAt: expect.any(Number),
    });
  });

  test("a failure for good is stored and can be caught; timeouts and the queue's errors apply", async () => {
    const [slow, hopeless, limited] = [manual(), vi.fn(), vi.fn()];
    hopeless.mockRejectedValue(new UnrecoverableError("no such card"));
    limited.mockRejectedValueOnce(new RetryAfter(1)).mockReturnValue("ok");
    const wf = working(
      "failures",
      async (_, __, run) => {
        const caught = [
          await run
            .step("slow", slow, { timeout: 5, retry: { maxRetries: 1, backoff: 0 } })
            .catch((e) => e.name),
          await run.step("hopeless", hopeless, { retry: 5 }).catch((error) => error.message),
          await run.step("limited", limited),
        ];
        await run.waitFor("go");
        return caught;
      },
      options(),
    );
    const id = await wf.start();
    await until(wf, id, "waiting");
    await wf.send(id, "go");
    expect(await wf.result(id)).toEqual(["TimeoutError", "no such card", "ok"]);
    expect(slow.calls.map(({ signal }) => signal.aborted)).toEqual([true, true]);
    expect(hopeless).toHaveBeenCalledOnce();
  });

  test("a failure undoes the steps in reverse, past a compensation that fails", async () => {
    const undone = [];
    const compensate = (_, result) => void undone.push(result);
    const late = manual();
    const wf = working(
      "saga",
      async (_, __, run) => {
        await run.step("a", () => "a", { compensate });
        await run.step("b", () => "b", {
          compensate: failWith("stuck"),
          retry: { maxRetries: 1, backoff: 1100 },
        });
        await run.sleep("nap", 5);
        await Promise.all([
          run.step("late", late, { compensate }),
          run.step("c", failWith("boom")),
        ]);
      },
      options(),
    );
    const id = await wf.start();
    await expect.poll(() => late.calls[0]?.signal.aborted).toBe(true);
    late.calls[0].resolve("late");
    const error = await rejection(wf.result(id));
    expect(error.message).toBe('boom (undoing "b" failed too: stuck)');
    expect(undone).toEqual(["late", "a"]);
    expect(outline(await wf.getRun(id)).slice(5)).toEqual([
      "late completed",
      "b failed",
      "a completed",
    ]);
    expect((await rejection(wf.retry(id))).code).toBe("MILLRACE_RUN_UNDONE");
  });

  test("cancel aborts the steps, cancels the children, compensates, and is final", async () => {
    const shared = options();
    const [busy, release] = [manual(), vi.fn()];
    const child = working("child", (_, __, run) => run.sleep("long", DAY), shared);
    const wf = working(
      "parent",
      async (_, __, run) => {
        await run.step("hold", () => 1, { compensate: release });
        await Promise.all([
          run.all("many", child, [1, 2, 3], { concurrency: 2 }),
          run.step("busy", busy),
        ]);
      },
      shared,
    );
    const id = await wf.start();
    await expect.poll(() => child.listRuns({ status: "waiting" })).toHaveLength(2);
    await called(busy);
    expect([await wf.cancel(id, "changed my mind"), await wf.cancel(id).then(() => true)]).toEqual([
      true,
      true,
    ]);
    const error = await rejection(wf.result(id));
    expect(error).toMatchObject({
      code: "MILLRACE_CANCELLED",
      message: expect.stringMatching(/changed my mind/),
    });
    expect([busy.calls[0].signal.aborted, release.mock.calls.length]).toEqual([true, 1]);
    await expect.poll(() => child.listRuns({ status: "cancelled" })).toHaveLength(2);
    await wf.start(undefined, { id });
    expect([await wf.retry(id), (await wf.getRun(id)).status]).toEqual([false, "cancelled"]);
    expect(await child.listRuns()).toHaveLength(2);
  });

  test("a waiting run is cancelled without a worker, unless it has something to undo", async () => {
    const release = vi.fn();
    const wf = workflow(
      "idle",
      async (signal, holds, run) => {
        await run.step("first", () => 1);
        signal.throwIfAborted();
        await run.step("hold", () => 1, { compensate: holds ? release : undefined });
        await run.sleep("long", DAY);
      },
      options(),
    );
    const worker = work(wf);
    const [plain, holding] = [await wf.start(false), await wf.start(true)];
    for (const id of [plain, holding]) await until(wf, id, "waiting");
    await worker.close();
    for (const id of [plain, holding]) await wf.cancel(id);
    expect(await wf.listRuns()).toMatchObject([
      { status: "compensating" },
      { status: "cancelled" },
    ]);
    work(wf);
    expect(outline(await until(wf, holding, "cancelled"))).toEqual([
      "first completed",
      "hold completed",
      "long aborted",
      "hold completed",
    ]);
    expect(release).toHaveBeenCalledOnce();
  });

  test("retry goes on from the failed step, or from an earlier one", async () => {
    const calls = [];
    let failures = 2;
    const wf = working(
      "retried",
      async (_, __, run) => {
        const step = (name, fails = () => false) =>
          run.step(name, () => {
            calls.push(name);
            if (fails()) throw new Error(name);
          });
        await step("caught", () => true).catch(() => step("fallback"));
        await step("before");
        await step("broken", () => failures-- > 0).catch(async (cause) => {
          await step("alert");
          throw new Error("wrapped", { cause });
        });
      },
      options(),
    );
    const id = await wf.start();
    await rejection(wf.result(id));
    calls.length = 0;
    expect(await Promise.all([wf.retry(id), wf.retry(id)])).toContain(false);
    await rejection(wf.result(id));
    expect(calls.splice(0)).toEqual(["broken", "alert"]);
    await expect(wf.retry(id, { from: "nowhere" })).rejects.toThrow("one of the run's steps");
    expect(await wf.retry(id, { from: "before" })).toBe(true);
    await wf.result(id);
    expect(calls).toEqual(["before", "broken"]);
  });

  test("children give their outputs in order, a few at a time, and link both ways", async () => {
    const shared = options();
    const doubling = manual();
    const double = working(
      "double",
      (_, n, run) => run.step("do", (signal) => doubling(signal, n)),
      shared,
    );
    const wf = working(
      "fan",
      async (_, __, run) => [
        await run.all("none", double, []),
        await run.all("three", double, [1, 2, 3], { concurrency: 2 }),
        await run.child("one", double, 4),
      ],
      shared,
    );
    const id = await wf.start();
    const finish = (n) => doubling.calls.find(({ args }) => args[0] === n).resolve(n * 2);
    await called(doubling, 2);
    await until(wf, id, "waiting");
    expect(await double.listRuns()).toHaveLength(2);
    finish(2);
    await called(doubling, 3);
    for (const n of [3, 1]) finish(n);
    await called(doubling, 4);
    finish(4);
    expect(await wf.result(id)).toEqual([[], [2, 4, 6], 8]);
    const { children } = (await wf.getRun(id)).steps[1];
    expect(await double.getRun(children[2].id)).toMatchObject({
      input: 3,
      parent: { workflow: "fan", id },
    });
  });

  test("a child's failure cancels its siblings, and a retry keeps those that completed", async () => {
    const shared = options();
    const working3 = manual();
    const child = working(
      "item",
      (_, n, run) => run.step("do", (signal) => working3(signal, n)),
      shared,
    );
    const wf = working("batch", (_, __, run) => run.all("items", child, [0, 1, 2]), shared);
    const id = await wf.start();
    await called(working3, 3);
    const calls = working3.calls.splice(0).sort((a, b) => a.args[0] - b.args[0]);
    calls[0].resolve("first");
    await expect.poll(() => child.listRuns({ status: "completed" })).toHaveLength(1);
    calls[1].reject(new Error("bad item"));
    await expect(wf.result(id)).rejects.toThrow("bad item");
    await expect.poll(() => calls[2].signal.aborted).toBe(true);
    await wf.retry(id);
    await called(working3, 2);
    for (const call of working3.calls) call.resolve(call.args[0]);
    expect(await wf.result(id)).toEqual(["first", 1, 2]);
  });

  test("restart begins a new journal under the same id, and keeps unread messages", async () => {
    const wf = workflow(
      "counter",
      async (_, total: number, run) => {
        const { value } = await run.waitFor("add");
        return value === 0 ? total : run.restart(total + (value as number));
      },
      options(),
    );
    await wf.start(0, { id: "x" });
    for (const n of [1, 2, 3, 0]) await wf.send("x", "add", n);
    work(wf);
    expect(await wf.result("x")).toBe(6);
    expect(await wf.getRun("x")).toMatchObject({ input: 6, steps: [{ name: "add" }] });
    await wf.start(0, { id: "x" });
  });

  test("listRuns pages, and finds text in any letter case but no pattern", async () => {
    const wf = working(
      "listed",
      (_, text) => (text === "bad" ? failWith("Out of Stock")() : 1),
      options(),
    );
    for (const [id, text] of Object.entries({ a: 'Émile "[*]"', b: "bad", "C-9": "100%" })) {
      await wf.result(await wf.start(text, { id })).catch(() => {});
    }
    const ids = async (query) => (await wf.listRuns(query)).map(({ id }) => id).join();
    expect([
      await ids({ limit: 2 }),
      await ids({ after: "b" }),
      await ids({ status: "failed" }),
    ]).toEqual(["C-9,b", "a", "b"]);
    const searches = ['éMILE "[*]', "of stock", "c-9", "0%", "1.0", "_mile"];
    expect(await Promise.all(searches.map((search) => ids({ search })))).toEqual([
      "a",
      "b",
      "C-9",
      "C-9",
      "",
      "",
    ]);
  });

  test("watch shows a step while it runs, its reports, and the end", async () => {
    const slow = manual();
    const wf = working(
      "watched",
      (_, __, run) => run.step("slow", (signal) => slow(signal, run)),
      options(),
    );
    const store = wf.watch("x");
    record(store);
    await wf.start(undefined, { id: "x" });
    await expect
      .poll(() => store.get()?.steps)
      .toMatchObject([{ name: "slow", status: "running" }]);
    await called(slow);
    slow.calls[0].args[0].report(0.5);
    await expect.poll(() => store.get().report).toBe(0.5);
    slow.calls[0].resolve("done");
    await expect.poll(() => store.get()).toMatchObject({ status: "completed", output: "done" });
  });

  test("a schedule starts a run at each tick, until it is removed", async () => {
    const wf = workflow("ticks", (_, input) => input, options());
    await wf.schedule("often", { every: 20 }, new Date(1));
    work(wf);
    await expect
      .poll(async () => (await wf.listRuns({ status: "completed" })).length)
      .toBeGreaterThan(1);
    expect([await wf.unschedule("often"), await wf.unschedule("often")]).toEqual([true, false]);
    expect(await wf.result("often:1")).toEqual(new Date(1));
  });

  test("close hands a run back between two steps, or aborts its step at the timeout", async () => {
    const steps = manual();
    const wf = workflow(
      "closed",
      async (_, __, run) => [await run.step("a", steps), await run.step("b", steps)],
      options(),
    );
    const first = work(wf);
    const id = await wf.start();
    await called(steps);
    const closing = first.close();
    steps.calls[0].resolve("a");
    await closing;
    expect([steps.calls.length, (await wf.getRun(id)).status]).toEqual([1, "queued"]);
    const second = work(wf);
    await called(steps, 2);
    await second.close({ timeout: 0 });
    expect(steps.calls[1].signal.aborted).toBe(true);
    work(wf);
    await called(steps, 3);
    steps.calls[2].resolve("b");
    expect(await wf.result(id)).toEqual(["a", "b"]);
  });

  test("a pipeline's run is a step, and may share the workflow's name and id", async () => {
    const shared = options();
    const double = build(
      { go: trigger(), twice: task(["go"], (_, [n]) => n * 2) },
      { name: "same", ...shared },
    );
    const wf = working(
      "same",
      (_, n, run) => run.step("graph", (signal) => double.run(n, { id: run.id, signal })),
      shared,
    );
    expect(await run(wf, 4)).toBe(8);
    expect([(await wf.listRuns()).length, (await double.listRuns()).length]).toEqual([1, 1]);
  });
});
