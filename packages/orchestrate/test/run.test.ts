import { getEventListeners } from "node:events";
import { state } from "@millrace/core";
import { expect, test, vi } from "vitest";
import { memoryAdapter, StepError, step, task } from "../src/index.js";
import {
  atRest,
  build,
  failWith,
  flush,
  manual,
  record,
  rejection,
  trigger,
} from "./support/helpers.js";

const around = (work, options?) => build({ go: trigger(), it: task(["go"], work) }, options);

test("gives the last step's value, or that of output", async () => {
  const steps = {
    go: trigger(),
    a: task(["go"], (_, [n]) => n + 1),
    b: task(["a"], (_, [n]) => n * 2),
  };
  expect(await build(steps).run(1)).toBe(4);
  expect(await build(steps, { output: "a" }).run(1)).toBe(2);
  expect(await build({}).run()).toBeUndefined();
});

test("rejects with the step's name and its cause", async () => {
  const cause = new RangeError("boom");
  const wf = around(() => Promise.reject(cause));
  const error = await rejection(wf.run(1));
  expect(error).toBeInstanceOf(StepError);
  expect([error.step, error.message, wf.status.get()]).toEqual([
    "it",
    'Step "it" failed: boom',
    "errored",
  ]);
  expect(error.cause).toBe(cause);
  expect(wf.error.get()).toBe(error);
});

test("runs and triggers go on side by side, and all show on the stores", async () => {
  const work = manual();
  const wf = around(work);
  const [values, underWay] = [record(wf.steps.it), record(wf.runs)];
  const first = wf.run(1, { id: "a" });
  const second = rejection(wf.run(2, { id: "b" }));
  wf.steps.go.fire(3);
  work.calls[1].reject(new Error("boom"));
  work.calls[2].resolve("three");
  await second;
  expect([wf.status.get(), wf.steps.it.status.get(), wf.steps.it.runCount.get()]).toEqual([
    "active",
    "running",
    3,
  ]);
  work.calls[0].resolve("one");
  expect(await first).toBe("one");
  expect(values).toEqual(["three", "one"]);
  expect(underWay.map((runs) => runs.map(({ id }) => id).join())).toEqual(["a", "a,b", "a", ""]);
  expect(work.calls.some(({ signal }) => signal.aborted)).toBe(false);
});

test("each run does the tasks without dependencies, and the pipeline does not do them besides", async () => {
  const work = vi.fn(() => "made");
  const wf = build({ it: task([], work) });
  expect(await Promise.all([wf.run(), wf.run()])).toEqual(["made", "made"]);
  await flush();
  expect([work.mock.calls.length, wf.status.get()]).toEqual([2, "completed"]);
});

test("other sources give their present value; with no trigger, the only source takes the input", async () => {
  const rate = state(2);
  const wf = build({
    go: trigger(),
    rate: step(rate),
    it: task(["go", "rate"], (_, [a, b]) => a * b),
  });
  rate.set(3);
  expect(await wf.run(5)).toBe(15);
  const plain = build({ rate: step(rate), it: task(["rate"], (_, [n]) => n) });
  expect([await plain.run(9), await plain.run(), rate.get()]).toEqual([9, 3, 3]);
});

test("with several triggers, the run must name one", async () => {
  const wf = build({ a: trigger(), b: trigger(), it: task(["b"], (_, [n]) => n) });
  await expect(wf.run(1)).rejects.toThrow('any of "a", "b"; name one with the trigger option');
  await expect(wf.run(1, { trigger: "it" })).rejects.toThrow("the name of a source step");
  expect(await wf.run(1, { trigger: "b" })).toBe(1);
});

test("a signal rejects with its reason and aborts the steps", async () => {
  const work = manual();
  const wf = around(work);
  const controller = new AbortController();
  const running = rejection(wf.run(1, { signal: controller.signal }));
  controller.abort("enough");
  expect([await running, work.calls[0].signal.reason]).toEqual(["enough", "enough"]);
  expect(await rejection(wf.run(1, { signal: controller.signal }))).toBe("enough");
  expect([work.calls.length, wf.status.get(), wf.runs.get()]).toEqual([1, "idle", []]);
});

test("a finished run leaves no listener on its signal", async () => {
  const { signal } = new AbortController();
  await around(() => 1).run(1, { signal });
  await rejection(around(failWith("boom")).run(1, { signal }));
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test("the same id joins, and one caller's abort does not stop the other's run", async () => {
  const work = manual();
  const wf = around(work);
  const controller = new AbortController();
  const first = rejection(wf.run({ a: 1, b: 2 }, { id: "x", signal: controller.signal }));
  const second = wf.run({ b: 2, a: 1 }, { id: "x" });
  await expect(wf.run({ a: 2 }, { id: "x" })).rejects.toThrow("a different input");
  controller.abort();
  await first;
  work.calls[0].resolve("done");
  expect([await second, work.calls.length]).toEqual(["done", 1]);
});

test.each(["reset", "destroy"])("%s rejects the runs under way", async (method) => {
  const wf = around(manual());
  const running = rejection(wf.run(1));
  wf[method]();
  expect((await running).name).toBe("AbortError");
});

test("without persistence, values may be anything, and a history is kept up to keep", async () => {
  const wf = around((_, [work]) => work(), { keep: 2 });
  const value = new AbortController();
  for (const id of ["a", "b", "a"]) expect(await wf.run(() => value, { id })).toBe(value);
  await rejection(wf.run(failWith("boom"), { id: "c" }));
  expect(await wf.listRuns()).toMatchObject([
    { id: "c", status: "failed" },
    { id: "a", status: "completed" },
  ]);
  expect((await wf.getRun("c")).steps).toMatchObject({
    it: { status: "error", attempts: 1, error: { message: "boom" } },
  });
  expect([await wf.forget("a"), await wf.forget("a"), await wf.getRun("a")]).toEqual([
    true,
    false,
    undefined,
  ]);
  expect(await wf.recover()).toEqual([]);
});

test("bad options reject", async () => {
  const wf = around(() => 1);
  await expect(wf.run(1, { id: 0.5 })).rejects.toThrow(
    "run: id must be a string that is not empty, or a whole number; got 0.5",
  );
  await expect(wf.run(1, { signal: {} })).rejects.toThrow("signal must be an AbortSignal");
  await expect(wf.listRuns({ status: "done" })).rejects.toThrow("status must be one of");
  await expect(wf.getRun()).rejects.toThrow("getRun: id must be");
});

test("a number is an id, the same as its digits", async () => {
  const work = vi.fn(() => "done");
  const wf = around(work, { persistence: memoryAdapter() });
  await wf.run(1, { id: 7 });
  await wf.run(1, { id: "7" });
  expect(work).toHaveBeenCalledOnce();
  expect([(await wf.getRun(7))?.id, await wf.forget(7)]).toEqual(["7", true]);
  await expect(wf.run(1, { id: Number.NaN })).rejects.toThrow("id must be");
});

test("forget stops the stored run of a trigger, and the next trigger starts afresh", async () => {
  const signals: AbortSignal[] = [];
  const work = (signal) => (signals.push(signal) === 1 ? new Promise(() => {}) : "done");
  const wf = around(work, { persistence: memoryAdapter() });
  wf.steps.go.fire(1);
  expect(await wf.forget(wf.runs.get()[0].id)).toBe(true);
  expect([signals[0].aborted, wf.status.get(), wf.runs.get()]).toEqual([true, "idle", []]);
  expect(await wf.listRuns()).toEqual([]);
  wf.steps.go.fire(2);
  await atRest(wf);
  expect([wf.status.get(), wf.steps.it.get()]).toEqual(["completed", "done"]);
});
