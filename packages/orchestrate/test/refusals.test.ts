import { EventEmitter } from "node:events";
import { of, state } from "@millrace/core";
import { expect, test } from "vitest";
import {
  executionLog,
  forEach,
  pipeline,
  step,
  storageComponents,
  subPipeline,
  task,
} from "../src/index.js";
import { build, trigger } from "./support/helpers.js";

const work = () => 1;

test("an unknown option is refused by every function that could take it for one", async () => {
  const typo = { nmae: "x" };
  const wf = build({ go: trigger(), a: task(["go"], work) });
  const calls = {
    step: () => step(["go"], (go) => go, typo),
    task: () => task([], work, typo),
    forEach: () => forEach("go", work, typo),
    subPipeline: () => subPipeline([], work, typo),
    pipeline: () => pipeline({}, typo),
    executionLog: () => executionLog(typo),
    run: () => wf.run(1, typo),
    getRun: () => wf.getRun("x", typo),
    listRuns: () => wf.listRuns(typo),
    recover: () => wf.recover(typo),
    forget: () => wf.forget("x", typo),
    inspect: () => wf.inspect(typo),
    toMermaid: () => wf.toMermaid(typo),
  };
  for (const [name, call] of Object.entries(calls)) {
    await expect(async () => call()).rejects.toThrow(`${name}: unknown option nmae`);
  }
  expect(() => step(state(1), typo)).toThrow("step: unknown option nmae");
  expect(await Promise.all(["x", "y"].map(wf.forget))).toEqual([false, false]);
  expect(() => storageComponents({})).toThrow("connection must be");
});

test("step takes a name, as the others do", () => {
  const wf = build({
    a: step(state(1), { name: "Source" }),
    b: step(["a"], (a) => a, { name: "Raw" }),
  });
  expect(wf.inspect().nodes.map(({ label }) => label)).toEqual(["Source", "Raw"]);
});

test("a generator function whose body would never run is refused", () => {
  async function* stream() {}
  function* items() {}
  for (const make of [
    () => task([], stream),
    () => task([], stream.bind(null)),
    () => forEach("go", stream),
    () => subPipeline([], stream),
    () => task([], work, { fallback: stream }),
    () => task([], work, { skip: items }),
    () => task([], work, { compensate: items }),
    () => pipeline({ last: task([], items) }),
  ]) {
    expect(make).toThrow(/is a generator function.*body would never run/);
  }
});

test("a generator function may feed a fan-out, or be the named output", async () => {
  function* items() {
    yield* [1, 2];
  }
  const wf = build({ items: task([], items), each: forEach("items", (_, n) => n * 2) });
  expect(await wf.run()).toEqual([2, 4]);
  expect([...(await build({ items: task([], items) }, { output: "items" }).run())]).toEqual([1, 2]);
});

test("an adapter whose load gives a callbag is refused", async () => {
  const persistence = { load: () => of(undefined).source, save() {}, clear() {} };
  const refusal = "the adapter's load gave a function";
  await expect(build({ a: task([], work) }, { persistence }).run()).rejects.toThrow(refusal);
  await expect(executionLog({ persistence }).ready).rejects.toThrow(refusal);
});

test("step takes the index or key that a callback gets", () => {
  const sources = [state(1), state(2)];
  expect(sources.map(step)).toEqual(sources.map((source) => step(source)));
  expect(step(sources[0], "key", { key: sources[0] })).toEqual(step(sources[0]));
});

test("a pipeline's method may be a listener, and is then given no options", async () => {
  const wf = build({ go: trigger(), a: task(["go"], work) });
  const event = { attempt: 1 };
  expect(await Promise.resolve(event).then(wf.recover)).toEqual([]);
  expect([event].map(wf.toMermaid)).toEqual([wf.toMermaid()]);
  expect(new EventEmitter().on("tick", wf.inspect).emit("tick", event)).toBe(true);
});
