import { batch, fromIter, fromPromise, of, producer, state, subscribe } from "@millrace/core";
import { describe, expect, test, vi } from "vitest";
import {
  forEach,
  fromTrigger,
  pipeline,
  StepError,
  step,
  subPipeline,
  task,
} from "../src/index.js";
import {
  atRest,
  build,
  deferred,
  failWith,
  flush,
  manual,
  record,
  trigger,
} from "./support/helpers.js";

describe("wiring", () => {
  test("steps may be declared in any order, and keep their own stores", async () => {
    const go = fromTrigger();
    const wf = build({
      last: task(["first"], async (_, [n]) => n + 1),
      first: task(["go"], async (_, [n]) => n * 2),
      go: step(go),
    });
    const statuses = record(wf.status);
    expect(wf.steps.go).toBe(go);
    await flush();
    expect(wf.status.get()).toBe("idle");
    wf.steps.go.fire(5);
    await atRest(wf);
    expect(wf.steps.last.get()).toBe(11);
    expect(statuses).toEqual(["active", "completed"]);
  });

  test("an unknown dependency or a cycle throws with the names", () => {
    const work = () => {};
    expect(() => pipeline({ a: task(["toString"], work) })).toThrow(
      'step "a" depends on unknown step "toString"; the steps are "a"',
    );
    expect(() =>
      pipeline({ top: task(["a"], work), a: task(["b"], work), b: task(["a"], work) }),
    ).toThrow('cycle: "a" -> "b" -> "a"');
    expect(() => pipeline({ a: task(["a"], work) })).toThrow('cycle: "a" -> "a"');
  });

  test.each([
    [() => pipeline(null), "steps must be an object; got null"],
    [() => pipeline({ a: state(1) }), "steps.a must be made by step()"],
    [() => pipeline({ a: trigger() }, { output: "b" }), 'output must be one of the steps ("a")'],
    [() => pipeline({}, { keep: -1 }), "keep must be a whole number of 0 or more"],
    [() => pipeline({}, { persistance: {} }), "unknown option persistance"],
    [() => pipeline({}, { persistence: {} }), "persistence must be an adapter"],
    [() => pipeline({ a: step([], () => 5) }), 'what step "a" returns must be a store'],
    [() => step(5), "step: store must be a store"],
    [() => step(["a"]), "step: build must be a function"],
    [() => task("a", () => {}), 'task: deps must be an array of step names; got "a"'],
    [() => task([], () => {}, { timeout: 0 }), "task: timeout must be"],
    [() => task([], () => {}, { retry: 1.5 }), "task: retry must be"],
    [() => task([], () => {}, { retry: { count: 2 } }), "unknown option retry.count"],
    [() => forEach(["a"], () => {}), "dep must be the name of one step"],
    [() => forEach("a", () => {}, { concurrency: 0 }), "concurrency must be"],
    [() => subPipeline([], {}), "subPipeline: build must be a function"],
  ])("bad input is refused: %#", (make, message) => {
    expect(make).toThrow(message);
  });

  test("one definition serves two pipelines, which share nothing", () => {
    const double = task(["go"], (_, [n]) => n * 2);
    const [first, second] = [1, 2].map(() => build({ go: trigger(), double }));
    first.steps.go.fire(2);
    expect([first.steps.double.get(), second.steps.double.get()]).toEqual([4, undefined]);
  });
});

describe("triggers", () => {
  test("a task that returns nothing lets its dependants run", async () => {
    const wf = build({
      go: trigger(),
      quiet: task(["go"], async () => {}),
      after: task(["quiet"], (_, values) => values),
    });
    wf.steps.go.fire(undefined);
    expect(await atRest(wf)).toBe("completed");
    expect(wf.steps.after.get()).toEqual([undefined]);
  });

  test("the same value triggers again, and each trigger is seen on status", () => {
    const wf = build({ go: trigger(), same: task(["go"], () => "same") });
    const [values, statuses] = [record(wf.steps.same), record(wf.status)];
    wf.steps.go.fire(1);
    wf.steps.go.fire(1);
    expect(values).toEqual(["same", "same"]);
    expect(statuses).toEqual(["active", "completed", "active", "completed"]);
  });

  //      go
  //     /  \
  //  fast  slow
  //     \  /
  //     join
  test("a diamond triggered twice quickly never mixes the two", async () => {
    const slow = manual();
    const join = vi.fn((_, values) => values);
    const wf = build({
      go: trigger(),
      fast: task(["go"], (_, [n]) => `fast ${n}`),
      slow: task(["go"], slow),
      join: task(["fast", "slow"], join),
    });
    wf.steps.go.fire(1);
    wf.steps.go.fire(2);
    expect(slow.calls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    slow.calls[0].resolve("slow 1");
    await flush();
    expect([wf.steps.slow.get(), wf.status.get()]).toEqual([undefined, "active"]);
    slow.calls[1].resolve("slow 2");
    await atRest(wf);
    wf.steps.go.fire(3);
    expect(wf.steps.join.status.get()).toBe("idle");
    expect(join.mock.calls.map(([, values]) => values)).toEqual([["fast 2", "slow 2"]]);
  });

  test("a trigger starts again only what lies below it", async () => {
    const left = manual();
    const wf = build({
      a: trigger(),
      b: trigger(),
      left: task(["a"], left),
      right: task(["b"], (_, [n]) => n),
      join: task(["left", "right"], (_, values) => values),
    });
    wf.steps.b.fire(1);
    expect([wf.steps.join.status.get(), wf.status.get()]).toEqual(["idle", "idle"]);
    wf.steps.a.fire("a");
    wf.steps.b.fire(2);
    left.calls[0].resolve("left");
    expect(await atRest(wf)).toBe("completed");
    wf.steps.b.fire(3);
    expect(wf.steps.join.get()).toEqual(["left", 3]);
    expect([left.calls.length, wf.steps.join.runCount.get()]).toEqual([1, 2]);
  });

  test("one trigger's failure does not count against another", () => {
    const wf = build({
      a: trigger(),
      b: trigger(),
      bad: task(["a"], failWith("boom")),
      good: task(["b"], () => 1),
    });
    wf.steps.a.fire(1);
    wf.steps.b.fire(1);
    expect([wf.status.get(), wf.error.get()]).toEqual(["completed", undefined]);
  });

  test("sources that change in one batch are one trigger", async () => {
    const [a, b] = [state(1), state(10)];
    const seen = [];
    build({ a: step(a), b: step(b), sum: task(["a", "b"], (_, values) => seen.push(values)) });
    await flush();
    batch(() => {
      a.set(2);
      b.set(20);
    });
    expect(seen).toEqual([
      [1, 10],
      [2, 20],
    ]);
  });

  test("a task with no dependencies runs once, at the start", async () => {
    const wf = build({
      go: trigger(),
      config: task([], async () => "config"),
      use: task(["go", "config"], (_, values) => values),
    });
    const configs = record(wf.steps.config);
    expect(wf.status.get()).toBe("active");
    expect(await atRest(wf)).toBe("idle");
    wf.steps.go.fire(1);
    wf.steps.go.fire(2);
    expect(wf.steps.use.get()).toEqual([2, "config"]);
    expect(configs).toEqual(["config"]);
  });

  test.each([
    ["state", () => state(3)],
    ["of", () => of(3)],
    ["fromIter", () => fromIter([1, 2, 3])],
    ["fromPromise", () => fromPromise(Promise.resolve(3))],
  ])("%s starts a pipeline by itself", async (_, source) => {
    const wf = build({ n: step(source()), double: task(["n"], async (_, [n]) => n * 2) });
    const values = record(wf.steps.double);
    await flush();
    expect([values, wf.status.get()]).toEqual([[6], "completed"]);
  });

  test("a source that fails is named", async () => {
    const wf = build({
      feed: step(fromPromise(Promise.reject(new Error("down")))),
      use: task(["feed"], () => 1),
    });
    await flush();
    expect(wf.error.get().message).toBe('Step "feed" failed: down');
    expect([wf.status.get(), wf.steps.use.status.get()]).toEqual(["errored", "skipped"]);
  });

  test("a watcher or a task may fire the next trigger", async () => {
    const wf = build({
      go: trigger(),
      count: task(["go"], async (_, [n]) => {
        if (n === 2) wf.steps.go.fire(3);
        return n;
      }),
    });
    const values = record(wf.steps.count);
    subscribe(wf.steps.count, (n) => n === 1 && wf.steps.go.fire(2));
    wf.steps.go.fire(1);
    expect(await atRest(wf)).toBe("completed");
    expect(values).toEqual([1, 3]);
  });

  test("a watcher that throws is reported, and stops no step", async () => {
    const wf = build({ go: trigger(), a: task(["go"], async () => 1), b: task(["a"], () => 2) });
    subscribe(wf.steps.a, failWith("watcher"));
    wf.steps.go.fire(1);
    expect(await atRest(wf)).toBe("completed");
    expect([wf.steps.b.get(), wf.error.get().message]).toEqual([2, "watcher"]);
  });
});

test("a failure skips its dependants, spares the rest, and the next trigger clears it", async () => {
  const cause = new Error("boom");
  const other = deferred();
  const wf = build({
    go: trigger(),
    risky: task(["go"], async (_, [ok]) => (ok ? 1 : Promise.reject(cause))),
    next: task(["risky"], () => 2),
    last: task(["next"], () => 3),
    other: task(["go"], () => other.promise),
  });
  wf.steps.go.fire(false);
  await flush();
  expect(wf.error.get()).toBeInstanceOf(StepError);
  expect(wf.error.get()).toMatchObject({
    message: 'Step "risky" failed: boom',
    step: "risky",
    cause,
  });
  other.resolve();
  expect(await atRest(wf)).toBe("errored");
  const statuses = wf.inspect().nodes.map(({ status }) => status);
  expect(statuses).toEqual([undefined, "error", "skipped", "skipped", "success"]);
  expect(wf.steps.risky.error.get()).toBe(cause);
  wf.steps.go.fire(true);
  expect(await atRest(wf)).toBe("completed");
  expect([wf.error.get(), wf.steps.risky.error.get()]).toEqual([undefined, undefined]);
});

describe("reset and destroy", () => {
  test("reset aborts, discards late results, and leaves the pipeline usable", async () => {
    const slow = manual();
    const wf = build({ go: trigger(), fast: task(["go"], () => 1), slow: task(["fast"], slow) });
    wf.steps.go.fire(1);
    wf.reset();
    slow.calls[0].resolve("late");
    await flush();
    expect(slow.calls[0].signal.reason.message).toMatch("was reset");
    expect(wf.status.get()).toBe("idle");
    for (const store of [wf.steps.fast, wf.steps.slow]) {
      expect([store.get(), store.status.get(), store.runCount.get()]).toEqual([
        undefined,
        "idle",
        0,
      ]);
    }
    wf.steps.go.fire(2);
    slow.calls[1].resolve("fresh");
    await atRest(wf);
    expect(wf.steps.slow.get()).toBe("fresh");
  });

  test("reset forgets what triggers fired, but not what a state holds", () => {
    const wf = build({
      a: trigger(),
      b: trigger(),
      c: step(state("c")),
      join: task(["a", "b", "c"], (_, values) => values),
    });
    wf.steps.a.fire("old");
    wf.reset();
    wf.steps.b.fire("b");
    expect(wf.steps.join.runCount.get()).toBe(0);
    wf.steps.a.fire("a");
    expect(wf.steps.join.get()).toEqual(["a", "b", "c"]);
  });

  test("destroy aborts, lets go of sources, and refuses further use", async () => {
    const cleanup = vi.fn();
    const source = producer(() => cleanup);
    const slow = manual();
    const wf = build({ source: step(source), slow: task(["source"], slow) }, { name: "etl" });
    source.emit(1);
    wf.destroy();
    wf.destroy();
    source.emit(2);
    slow.calls[0].reject(new Error("late"));
    await flush();
    expect(slow.calls.map(({ signal }) => signal.aborted)).toEqual([true]);
    expect(cleanup).toHaveBeenCalledTimes(1);
    expect([wf.status.get(), wf.error.get()]).toEqual(["idle", undefined]);
    await expect(wf.run(1)).rejects.toThrow('pipeline "etl" cannot be used after destroy()');
    expect(() => wf.reset()).toThrow("after destroy()");
  });

  test.each(["reset", "destroy"])("%s from inside a task stops what follows", async (method) => {
    const next = vi.fn();
    const wf = build({ go: trigger(), a: task(["go"], () => wf[method]()), b: task(["a"], next) });
    wf.steps.go.fire(1);
    await flush();
    expect(next).not.toHaveBeenCalled();
    expect([wf.status.get(), wf.steps.a.status.get()]).toEqual(["idle", "idle"]);
  });

  test("a pipeline destroyed before its start runs nothing", async () => {
    const work = vi.fn();
    pipeline({ a: task([], work) }).destroy();
    await flush();
    expect(work).not.toHaveBeenCalled();
  });
});

describe("looking inside", () => {
  test("the log has each step's events, and is bounded", () => {
    const wf = build(
      { go: trigger(), a: task(["go"], () => 1), b: task(["a"], failWith("boom")) },
      { logSize: 6 },
    );
    wf.steps.go.fire(1);
    expect(wf.log.toArray().map(({ value }) => `${value.step} ${value.status}`)).toEqual([
      "a running",
      "a success",
      "b running",
      "b error",
    ]);
    wf.steps.go.fire(2);
    expect(wf.log.length).toBe(6);
  });

  test("inspect and toMermaid give the DAG, with any name as text", () => {
    const odd = 'x"] --> y\n';
    const wf = build(
      {
        go: trigger(),
        end: task(["go"], () => [1], { name: "The end" }),
        [odd]: forEach("end", () => 1),
      },
      { name: "etl" },
    );
    wf.steps.go.fire(1);
    expect(wf.inspect()).toMatchObject({
      name: "etl",
      status: "active",
      nodes: [
        { name: "go", kind: "source", deps: [] },
        { name: "end", label: "The end", kind: "task", status: "success", runCount: 1 },
        { name: odd, kind: "forEach", status: "running", progress: 0 },
      ],
      edges: [
        { from: "go", to: "end" },
        { from: "end", to: odd },
      ],
    });
    expect(wf.toMermaid().split("\n")).toEqual([
      "flowchart TD",
      '  go(["go"])',
      '  step_1["The end (success)"]',
      '  step_2[/"x#34;#93; --#62; y#10; (running)"/]',
      "  go --> step_1",
      "  step_1 --> step_2",
    ]);
  });
});
