import { expect, test, vi } from "vitest";
import { subPipeline, task } from "../src/index.js";
import { atRest, build, failWith, flush, manual, rejection, trigger } from "./support/helpers.js";

function ledger() {
  const undone = [];
  const undoable = (deps, work, options?) =>
    task(deps, work, { compensate: (_, result) => void undone.push(result), ...options });
  return { undone, undoable };
}

test("finished steps are undone in the reverse of the order they finished, children too", async () => {
  const { undone, undoable } = ledger();
  const slow = manual();
  const wf = build({
    go: trigger(),
    slow: undoable(["go"], slow),
    first: undoable(["go"], () => "first"),
    child: subPipeline(["first"], () => ({ steps: { inner: undoable([], () => "inner") } })),
    standIn: undoable(["go"], failWith("never done"), { fallback: "fallback" }),
    bad: undoable(["child"], failWith("boom")),
    never: undoable(["bad"], () => "never"),
  });
  const running = rejection(wf.run(1, { id: "x" }));
  await flush();
  expect(undone).toEqual([]);
  slow.calls[0].resolve("slow");
  expect((await running).step).toBe("bad");
  expect(undone).toEqual(["slow", "inner", "first"]);
  expect((await wf.getRun("x")).steps.first.status).toBe("compensated");
});

test("a compensation gets a signal, the result and the values", async () => {
  const compensate = vi.fn();
  await rejection(
    build({
      go: trigger(),
      a: task(["go"], () => "result", { compensate }),
      b: task(["a"], failWith("boom")),
    }).run("input"),
  );
  expect(compensate).toHaveBeenCalledExactlyOnceWith(expect.any(AbortSignal), "result", ["input"]);
});

test("nothing is undone by a retry that succeeds, or by an abort", async () => {
  const { undone, undoable } = ledger();
  const work = manual();
  const wf = build({
    a: undoable([], () => "a"),
    b: task(["a"], work, { retry: { maxRetries: 1, backoff: 0 } }),
  });
  const running = wf.run();
  work.calls[0].reject(new Error("once"));
  await expect.poll(() => work.calls.length).toBe(2);
  work.calls[1].resolve();
  await running;
  const aborted = rejection(wf.run());
  wf.reset();
  await aborted;
  await flush();
  expect(undone).toEqual([]);
});

test("a compensation is retried like its task; if it fails, the others go on and it is reported", async () => {
  const { undone, undoable } = ledger();
  const compensate = vi.fn(failWith("stuck"));
  const wf = build({
    a: undoable([], () => "a"),
    b: task(["a"], () => "b", { compensate, retry: { maxRetries: 1, backoff: 0 } }),
    c: task(["b"], failWith("boom")),
  });
  const error = await rejection(wf.run());
  expect(error.message).toBe('Step "c" failed: boom. Step "b" could not be undone: stuck');
  expect(error.compensationErrors.map(({ cause }) => cause.message)).toEqual(["stuck"]);
  expect([undone, compensate.mock.calls.length]).toEqual([["a"], 2]);
});

test("a trigger that fails undoes its own steps, and the next one does them again", async () => {
  const { undone, undoable } = ledger();
  let sessions = 0;
  const wf = build({
    go: trigger(),
    session: undoable([], () => `session ${++sessions}`),
    book: undoable(["go", "session"], (_, [n, session]) => `${n} in ${session}`),
    pay: task(["go", "book"], (_, [n]) => n > 1 || failWith("declined")()),
  });
  for (const [n, status] of [
    [1, "errored"],
    [2, "completed"],
    [0, "errored"],
  ]) {
    wf.steps.go.fire(n);
    expect(await atRest(wf)).toBe(status);
  }
  expect(undone).toEqual(["1 in session 1", "session 1", "0 in session 2"]);
});
