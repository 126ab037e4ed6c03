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

test("a generator function may feed a fan-out", async () => {
  function* items() {
    yield* [1, 2];
  }
  const wf = build({ items: task([], items), each: forEach("items", (_, n) => n * 2) });
  expect(await wf.run()).toEqual([2, 4]);
});

test("an adapter whose load gives a callbag is refused", async () => {
  const persistence = { load: () => of(undefined).source, save() {}, clear() {} };
  const refusal = "the adapter's load gave a function";
  await expect(build({ a: task([], work) }, { persistence }).run()).rejects.toThrow(refusal);
  await expect(executionLog({ persistence }).ready).rejects.toThrow(refusal);
});

test("step takes the index that an array's map passes it", () => {
  const sources = [state(1), state(2)];
  expect(sources.map(step)).toEqual(sources.map((source) => step(source)));
});
