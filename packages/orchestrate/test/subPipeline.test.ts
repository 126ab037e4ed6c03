import { fromPromise, map, of, pipe, producer, state } from "@millrace/core";
import { expect, test, vi } from "vitest";
import { fromTrigger, step, subPipeline, task } from "../src/index.js";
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

const withChild = (makeChild) => build({ go: trigger(), child: subPipeline(["go"], makeChild) });

function firedEarly(value) {
  const source = fromTrigger();
  source.fire(value);
  return source;
}

function firedLater(value) {
  const source = fromTrigger();
  setImmediate(() => source.fire(value));
  return source;
}

test.each([
  ["a state", state],
  ["of", of],
  ["fromPromise", (n) => fromPromise(Promise.resolve(n))],
  [
    "a mapped state",
    (n) =>
      pipe(
        state(n),
        map((same) => same),
      ),
  ],
  ["a trigger that has fired", firedEarly],
  ["a trigger that fires later", firedLater],
])("a child whose source is %s gives its last step's value", async (_, source) => {
  const wf = withChild((_, [n]) => ({
    steps: { n: step(source(n)), double: task(["n"], async (_, [value]) => value * 2) },
  }));
  const values = record(wf.steps.child);
  for (const n of [1, 2]) {
    wf.steps.go.fire(n);
    expect([wf.status.get(), wf.steps.child.status.get()]).toEqual(["active", "running"]);
    expect(await atRest(wf)).toBe("completed");
  }
  expect(values).toEqual([2, 4]);
  expect(await wf.run(5)).toBe(10);
});

test("output picks the step, but the child is done only when all its steps are", async () => {
  const slow = manual();
  const wf = withChild(async () => ({
    steps: { first: task([], () => "first"), slow: task(["first"], slow) },
    output: "first",
  }));
  wf.steps.go.fire(1);
  await flush();
  expect(wf.steps.child.status.get()).toBe("running");
  slow.calls[0].resolve();
  await atRest(wf);
  expect(wf.steps.child.get()).toBe("first");
});

test("when a child fails, the parent settles and names the child's step", async () => {
  const wf = withChild(() => ({
    steps: { inner: subPipeline([], () => ({ steps: { deep: task([], failWith("boom")) } })) },
  }));
  wf.steps.go.fire(1);
  expect(await atRest(wf)).toBe("errored");
  const expected = {
    message: 'Step "child/inner/deep" failed: boom',
    path: ["child", "inner", "deep"],
    cause: { message: "boom" },
  };
  expect(wf.error.get()).toMatchObject(expected);
  expect(await rejection(wf.run(1))).toMatchObject(expected);
});

test.each([
  [failWith("no plan"), "no plan"],
  [() => undefined, "the result of build must be { steps, output? }"],
  [() => ({ steps: { a: task(["b"], () => {}) } }), 'unknown step "b"'],
  [() => ({ steps: {}, output: "x" }), "output must be one of the steps"],
])("a child that cannot be built fails its step: %#", async (makeChild, message) => {
  const error = await rejection(withChild(makeChild).run(1));
  expect(error.step).toBe("child");
  expect(error.message).toContain(message);
});

test("a child whose output is skipped is skipped", async () => {
  const wf = withChild(() => ({ steps: { only: task([], () => 1, { skip: true }) } }));
  wf.steps.go.fire(1);
  expect([await atRest(wf), wf.steps.child.status.get()]).toEqual(["completed", "skipped"]);
});

test.each([
  ["when done", (_, slow) => slow.calls[0].resolve(), false],
  ["when it fails", (_, slow) => slow.calls[0].reject(new Error("boom")), false],
  ["on a new trigger", (wf) => wf.steps.go.fire(2), true],
  ["on a reset", (wf) => wf.reset(), true],
  ["with its parent", (wf) => wf.destroy(), true],
])("a child is destroyed exactly once: %s", async (_, end, isAborted) => {
  const cleanups = [];
  const slow = manual();
  const wf = withChild(() => {
    const cleanup = vi.fn();
    cleanups.push(cleanup);
    return { steps: { silent: step(producer(() => cleanup)), slow: task([], slow) } };
  });
  wf.steps.go.fire(1);
  await flush();
  expect(cleanups[0]).not.toHaveBeenCalled();
  end(wf, slow);
  await flush();
  expect(cleanups[0]).toHaveBeenCalledTimes(1);
  expect(slow.calls[0].signal.aborted).toBe(isAborted);
  wf.destroy();
  for (const cleanup of cleanups) expect(cleanup).toHaveBeenCalledTimes(1);
});

test("children may nest deeply, but not without end", async () => {
  const countDown = (n) => ({
    steps: { next: n === 0 ? task([], () => "bottom") : subPipeline([], () => countDown(n - 1)) },
  });
  const wf = withChild((_, [n]) => countDown(n));
  expect(await wf.run(400)).toBe("bottom");
  expect((await rejection(wf.run(-1))).cause.message).toMatch("nested more than 500 deep");
});
