import { batch } from "@millrace/core";
import { describe, expect, test, vi } from "vitest";
import { executionLog, memoryAdapter, subPipeline, task } from "../src/index.js";
import { build, failWith, rejection, trigger } from "./support/helpers.js";
import { storages, usePostgres, usersAdapter } from "./support/storages.js";

const postgres = await usePostgres();

const echo = (name) => build({ go: trigger(), echo: task(["go"], (_, [n]) => n) }, { name });
const values = (log) => log.toArray().map(({ value }) => value);
const event = (attempts) => ({ step: "a", path: ["a"], status: "retrying", attempts });
const attempts = (log) => values(log).map(({ attempts }) => attempts);
const range = (from, to) => Array.from({ length: to - from }, (_, n) => from + n);

test("it gathers the events of several pipelines, once each, until they are disconnected", async () => {
  const log = executionLog();
  const first = echo("first");
  const second = build(
    { go: trigger(), child: subPipeline(["go"], () => ({ steps: { echo: task([], () => 1) } })) },
    { name: "second" },
  );
  const disconnect = log.connect(first);
  log.connect(first);
  log.connect(second);
  batch(() => first.steps.go.fire(1));
  await second.run(1, { id: "x" });
  disconnect();
  await first.run(1);
  expect(log.forStep("echo")).toMatchObject([
    { pipeline: "first", status: "running" },
    { pipeline: "first", status: "success" },
  ]);
  expect(log.forStep("child/echo")).toMatchObject([{ runId: "x" }, { pipeline: "second" }]);
  expect(log.tail(1).get()).toMatchObject([{ seq: 6, value: { step: "child" } }]);
  log.destroy();
  await second.run(1);
  expect(second.error.get()).toBeUndefined();
  expect(() => log.connect(second)).toThrow("destroyed");
  expect(() => executionLog().connect({})).toThrow("made by pipeline()");
});

describe.each(storages(postgres.url))("on %s", (_, makeStorage) => {
  test("it outlasts a restart, ahead of what comes during the load", async () => {
    const connect = makeStorage();
    const before = executionLog({ persistence: connect() });
    const wf = build({ go: trigger(), bad: task(["go"], failWith("boom")) });
    before.connect(wf);
    await rejection(wf.run(1));
    await before.flush();
    const after = executionLog({ persistence: connect() });
    after.append(event(9));
    await after.ready;
    expect(values(after)).toStrictEqual([...values(before), event(9)]);
    expect(after.forStep("bad")[1].error.message).toBe("boom");
  });

  test("it keeps the newest maxSize, and clear removes them", async () => {
    const connect = makeStorage();
    const open = async () => {
      const log = executionLog({ maxSize: 40, persistence: connect() });
      await log.ready;
      return log;
    };
    for (const from of [0, 70]) {
      const log = await open();
      log.appendMany(range(from, from + 70).map(event));
      await log.flush();
    }
    const log = await open();
    expect(attempts(log)).toEqual(range(100, 140));
    log.clear();
    log.append(event(1));
    await log.flush();
    expect(attempts(await open())).toEqual([1]);
  });
});

test("on a synchronous adapter it needs no waiting, stays bounded, and logs may share an id", () => {
  const persistence = memoryAdapter();
  const open = (options?) => executionLog({ persistence, maxSize: 10, ...options });
  const [first, second] = [open(), open()];
  first.append(event(1));
  second.append(event(2));
  expect([attempts(open()).sort(), open({ id: "other" }).length]).toEqual([[1, 2], 0]);
  const log = open();
  for (const n of range(0, 1000)) log.append(event(n));
  expect(persistence.keys().length).toBeLessThanOrEqual(2);
});

test("a failed load or save is shown, stops no step, and loses no event", async () => {
  const sound = usersAdapter();
  const earlier = executionLog({ persistence: sound });
  earlier.append(event(9));
  await earlier.flush();
  const [load, save] = [vi.fn(sound.load), vi.fn(sound.save)];
  load.mockRejectedValueOnce(new Error("no load"));
  const log = executionLog({ persistence: { ...sound, load, save } });
  await expect(log.ready).rejects.toThrow("no load");
  save.mockImplementationOnce(sound.save).mockRejectedValue(new Error("no save"));
  const wf = echo("wf");
  log.connect(wf);
  expect(await wf.run(5)).toBe(5);
  await expect(log.flush()).rejects.toThrow("no save");
  expect(log.error.get().message).toBe("no save");
  save.mockImplementation(sound.save);
  await log.flush();
  const after = executionLog({ persistence: sound });
  await after.ready;
  expect([attempts(after), log.error.get()]).toEqual([[9, 1, 1], undefined]);
});

test("events of a newer format are refused untouched", async () => {
  const persistence = memoryAdapter();
  executionLog({ persistence }).append(event(1));
  const [key] = persistence.keys();
  persistence.save(key, persistence.load(key).replace('"format":1', '"format":2'));
  const log = executionLog({ persistence, maxSize: 1 });
  log.append(event(2));
  expect([log.error.get().code, persistence.keys()]).toEqual(["MILLRACE_NEWER_FORMAT", [key]]);
});
