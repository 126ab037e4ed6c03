import {
  batch,
  combine,
  debounce,
  derived,
  filter,
  fromIter,
  map,
  merge,
  of,
  pipe,
  scan,
  state,
  switchMap,
  take,
  throttle,
} from "@millrace/core";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { checkpoint, memoryAdapter, step, task, track } from "../src/index.js";
import {
  atRest,
  build,
  failWith,
  flush,
  manual,
  record,
  rejection,
  trigger,
  useFakeTime,
} from "./support/helpers.js";

beforeEach(useFakeTime);

const through = (dep, ...operators) => step([dep], (store) => pipe(store, ...operators));
const echo = (dep) => task([dep], (_, [value]) => value);
const collect = (...deps) => task(deps, (_, values) => values);
const isEven = (n) => n % 2 === 0;

// Before any task a raw step is wired to its sources; after one, the pipeline feeds it.
describe.each([
  [
    "before any task",
    () =>
      through(
        "go",
        map((n) => n),
      ),
  ],
  ["after a task", () => echo("go")],
])("a raw step %s", (_, above) => {
  const around = (raw, more = {}) =>
    build({ go: trigger(), above: above(), raw, below: echo("raw"), ...more });

  test("keeps its state from trigger to trigger, but not from run to run", async () => {
    const wf = around(
      through(
        "above",
        scan((sum, n) => sum + n, 0),
      ),
    );
    const values = record(wf.steps.below);
    wf.steps.go.fire(1);
    batch(() => {
      wf.steps.go.fire(2);
      wf.steps.go.fire(3);
    });
    expect([values, wf.steps.raw.get()]).toEqual([[1, 3, 6], 6]);
    expect(await Promise.all([wf.run(10), wf.run(20)])).toEqual([10, 20]);
  });

  test("a filter that drops a trigger skips a join, and the pipeline completes", async () => {
    const wf = around(through("above", filter(isEven)), { join: collect("go", "below") });
    const joins = record(wf.steps.join);
    for (const n of [1, 2, 3]) {
      wf.steps.go.fire(n);
      expect([wf.status.get(), wf.steps.join.status.get()]).toEqual([
        "completed",
        isEven(n) ? "success" : "skipped",
      ]);
    }
    expect(joins).toEqual([[2, 2]]);
    expect([await wf.run(4), await wf.run(5)]).toEqual([[4, 4], undefined]);
  });

  test("debounce keeps the pipeline active, and a join waits for it", async () => {
    const wf = around(through("above", debounce(50)), { join: collect("go", "below") });
    const [joins, statuses] = [record(wf.steps.join), record(wf.status)];
    for (const burst of [
      [1, 2],
      [3, 4],
    ]) {
      for (const n of burst) wf.steps.go.fire(n);
      await vi.advanceTimersByTimeAsync(50);
    }
    expect(joins).toEqual([
      [2, 2],
      [4, 4],
    ]);
    expect(statuses).toEqual(["active", "completed", "active", "completed"]);
    expect(await wf.run(5)).toEqual([5, 5]);
  });

  test.each([
    ["throttle", [throttle(50)]],
    ["a filter before debounce", [filter(isEven), debounce(5)]],
    ["a filter before switchMap", [filter(isEven), switchMap(async (n) => n)]],
    ["a take that has ended", [take(1)]],
  ])("%s that drops a trigger leaves the pipeline at rest", async (_, operators) => {
    const wf = around(through("above", ...operators), { join: collect("go", "below") });
    const values = record(wf.steps.below);
    for (const n of [2, 3]) {
      wf.steps.go.fire(n);
      await vi.advanceTimersByTimeAsync(10);
      expect(wf.status.get()).toBe("completed");
    }
    expect([values, wf.steps.join.status.get()]).toEqual([[2], "skipped"]);
  });

  test("each value that it emits triggers the steps below; a run takes the last of a burst", async () => {
    const wf = around(
      through(
        "above",
        switchMap((n) => of(n, n + 1)),
      ),
    );
    const values = record(wf.steps.below);
    wf.steps.go.fire(1);
    expect([values, wf.status.get()]).toEqual([[1, 2], "completed"]);
    expect(await wf.run(5)).toBe(6);
  });

  test("a derived store triggers even with an equal value, and recovers from a throw", async () => {
    const wf = around(step(["above"], (text) => derived([text], () => text.get().length)));
    const values = record(wf.steps.below);
    await flush();
    expect(wf.status.get()).toBe("idle");
    for (const text of ["ab", "cd", null]) wf.steps.go.fire(text);
    expect([wf.status.get(), wf.error.get().step]).toEqual(["errored", "raw"]);
    wf.steps.go.fire("abc");
    expect([values, wf.status.get()]).toEqual([[2, 2, 3], "completed"]);
    expect(await wf.run("abcd")).toBe(4);
  });

  test("an operator that throws fails the step", async () => {
    const wf = around(through("above", map(failWith("boom"))));
    wf.steps.go.fire(1);
    expect([wf.error.get().message, wf.steps.below.status.get()]).toEqual([
      'Step "raw" failed: boom',
      "skipped",
    ]);
    expect((await rejection(wf.run(1))).step).toBe("raw");
  });

  test("track and checkpoint keep their companions", () => {
    const adapter = memoryAdapter();
    const wf = around(through("above", checkpoint("seen", adapter), track()));
    wf.steps.go.fire("a");
    wf.steps.go.fire("b");
    expect([wf.steps.raw.meta.get().count, adapter.load("seen"), wf.steps.below.get()]).toEqual([
      2,
      "b",
      "b",
    ]);
  });

  test.each([
    ["at once", () => "saved"],
    ["later", async () => "saved"],
  ])("a checkpoint that loads %s starts the steps below it", async (_, load) => {
    const wf = around(through("above", checkpoint("seen", { load, save() {}, clear() {} })));
    await flush();
    expect(wf.steps.below.get()).toBe("saved");
    expect(await wf.run("input")).toBe("input");
  });

  test("a run inside a batch gets its own value", async () => {
    const wf = around(
      through(
        "above",
        map((n) => n * 2),
      ),
    );
    expect(await batch(() => wf.run(4))).toBe(8);
  });
});

test("a value dropped before any task does not abort the one that runs", async () => {
  const slow = manual();
  const wf = build({
    go: trigger(),
    even: through("go", filter(isEven)),
    slow: task(["even"], slow),
  });
  wf.steps.go.fire(2);
  wf.steps.go.fire(3);
  slow.calls[0].resolve("done");
  expect([await atRest(wf), wf.steps.slow.get()]).toEqual(["completed", "done"]);
});

test("what a timed step emits for an older trigger is discarded", async () => {
  const slow = manual();
  const wf = build({
    go: trigger(),
    slow: task(["go"], slow),
    calm: through("slow", debounce(50)),
    join: collect("go", "calm"),
  });
  const joins = record(wf.steps.join);
  wf.steps.go.fire(1);
  slow.calls[0].resolve("one");
  await flush();
  wf.steps.go.fire(2);
  await vi.advanceTimersByTimeAsync(50);
  slow.calls[1].resolve("two");
  await vi.advanceTimersByTimeAsync(50);
  expect(joins).toEqual([[2, "two"]]);
});

test("a raw join waits for the slow arm", async () => {
  const wf = build({
    go: trigger(),
    fast: echo("go"),
    slow: task(["go"], async (_, [n]) => n),
    both: step(["fast", "slow"], combine),
  });
  const pairs = record(wf.steps.both);
  for (const n of [1, 2]) {
    wf.steps.go.fire(n);
    await atRest(wf);
  }
  expect(pairs).toEqual([
    [1, 1],
    [2, 2],
  ]);
});

test.each([
  ["merge", merge, ["even 2", "odd 3"]],
  [
    "combine",
    combine,
    [
      ["even 2", undefined],
      [undefined, "odd 3"],
    ],
  ],
])("%s joins branches of which one is skipped", async (_, join, expected) => {
  const wf = build({
    go: trigger(),
    evens: through("go", filter(isEven)),
    even: task(["evens"], (_, [n]) => `even ${n}`),
    odd: task(["go"], (_, [n]) => `odd ${n}`, { skip: ([n]) => isEven(n) }),
    either: step(["even", "odd"], join),
    last: echo("either"),
  });
  const values = record(wf.steps.last);
  wf.steps.go.fire(2);
  wf.steps.go.fire(3);
  expect(values).toEqual(expected);
  expect([await wf.run(2), await wf.run(3)]).toEqual(expected);
});

test("merge lets either of two triggers through, and repeats neither", () => {
  const wf = build({
    a: trigger(),
    b: trigger(),
    fromA: echo("a"),
    either: step(["fromA", "b"], merge),
    last: echo("either"),
  });
  const values = record(wf.steps.last);
  wf.steps.a.fire(1);
  wf.steps.b.fire(2);
  wf.steps.b.fire(3);
  expect(values).toEqual([1, 2, 3]);
});

test("a state's present value passes through raw steps, and overwrites no checkpoint", async () => {
  const adapter = memoryAdapter();
  adapter.save("n", 42);
  const wf = build({
    n: step(state(1)),
    double: through(
      "n",
      map((n) => n * 2),
      track(),
    ),
    saved: through("n", checkpoint("n", adapter)),
    both: collect("double", "saved"),
  });
  await atRest(wf);
  expect([wf.steps.both.get(), adapter.load("n"), wf.steps.double.meta.get().count]).toEqual([
    [2, 42],
    42,
    0,
  ]);
});

test("each value that a source emits on connecting is a trigger, ahead of later ones", async () => {
  const wf = build({
    first: step(of(1, 2, 3)),
    go: trigger(),
    n: step(["first", "go"], merge),
    last: echo("n"),
    single: step(of("once")),
    other: echo("single"),
  });
  const [values, others] = [record(wf.steps.last), record(wf.steps.other)];
  wf.steps.go.fire(4);
  expect([await atRest(wf), values, others]).toEqual(["completed", [1, 2, 3, 4], ["once"]]);
});

test("a pipeline of raw steps alone works too", async () => {
  const wf = build({
    n: step(fromIter([1, 2, 3])),
    sum: through(
      "n",
      scan((a, b) => a + b, 0),
    ),
  });
  expect([wf.steps.sum.get(), await atRest(wf)]).toEqual([6, "completed"]);
});
