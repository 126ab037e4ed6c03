// Bad input gets a clear error, and loses nothing.
import { memoryAdapter } from "@millrace/utils";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import {
  openWorkflow,
  type WorkflowRun,
  workflow,
  workflowNames,
} from "../../src/workflow/index.js";
import { deferred, flush, rejection } from "../support/helpers.js";
import { closing, usePostgres } from "../support/storages.js";
import { databases, everywhere, outline, run, until, work, working } from "./support.js";

const postgres = await usePostgres();

const messages = {
  decision: z.object({ approved: z.boolean(), note: z.string().default("none") }),
};
const decided = async (_, __, run) => (await run.waitFor("decision")).value;

describe.each(everywhere(postgres.url))("on %s", (_, makeStorage) => {
  test("an unknown run", async () => {
    const wf = workflow("empty", () => {}, { persistence: makeStorage()() });
    const calls = [wf.result("x"), wf.send("x", "m"), wf.cancel("x"), wf.retry("x")];
    for (const error of await Promise.all(calls.map(rejection))) {
      expect(error).toMatchObject({
        code: "MILLRACE_NO_RUN",
        message: expect.stringContaining('"empty": run "x" does not exist'),
      });
    }
    expect([await wf.getRun("x"), await wf.listRuns({ after: "x" })]).toEqual([undefined, []]);
  });

  test("an input or a message that fails its schema, or cannot be stored", async () => {
    const options = { persistence: makeStorage()(), schema: z.object({ any: z.any() }), messages };
    const wf = working("checked", decided, options);
    await expect(wf.start("text")).rejects.toThrow("expected object");
    await expect(wf.start({ any: () => {} })).rejects.toThrow(/the input cannot be stored.*any/);
    await expect(wf.schedule("s", { every: 1 }, "text")).rejects.toThrow("expected object");
    const id = await wf.start({ any: 1 });
    await expect(wf.send(id, "decision", { approved: "yes" }, { key: "k" })).rejects.toThrow(
      "approved",
    );
    await expect(wf.send(id, "toString", 1)).rejects.toThrow(
      'one of those in messages ("decision")',
    );
    await wf.send(id, "decision", { approved: true }, { key: "k" });
    expect([await wf.result(id), (await wf.listRuns()).length]).toEqual([
      { approved: true, note: "none" },
      1,
    ]);
  });
});

describe.each(databases(postgres.url))("on %s", (_, makeStorage) => {
  test("a message from a process without the schema is checked when it is taken", async () => {
    const connect = makeStorage();
    const persistence = connect();
    expect(await workflowNames(persistence)).toEqual([]);
    const wf = working("checked\0", decided, { persistence: connect(), messages, version: 3 });
    const id = await wf.start();
    expect(await workflowNames(persistence)).toEqual(["checked\0"]);
    const opened = openWorkflow("checked\0", { persistence });
    await opened.send(id, "decision", { approved: "yes" });
    const report = await until(opened, id, {
      status: "waiting",
      steps: [{}, { status: "failed" }],
    });
    expect(report.steps[1].error.message).toContain("approved");
    await opened.send(id, "decision", { approved: false });
    expect(await opened.result(id)).toEqual({ approved: false, note: "none" });
  });
});

test("a result that cannot be stored fails its step without a retry, and an output its run", async () => {
  const unstorable = vi.fn(() => ({ socket: new WeakMap() }));
  const wf = working("values", async (_, what, run) => {
    await run.step("kept", () => 1);
    if (what === "report") run.report(unstorable());
    if (what === "restart") await run.restart(unstorable());
    return what === "step" ? run.step("bad", unstorable, { retry: 3 }) : unstorable();
  });
  const errors = {
    step: 'the result of step "bad"',
    output: "the output",
    report: "the report",
    restart: "the input",
  };
  for (const [id, what] of Object.entries(errors)) {
    const { message } = await rejection(wf.result(await wf.start(id, { id })));
    expect(message).toMatch(new RegExp(`${what} cannot be stored.*socket`));
    expect(outline(await wf.getRun(id))[0]).toBe("kept completed");
  }
  expect(unstorable).toHaveBeenCalledTimes(4);
});

test.each([
  ["at once", async () => {}],
  ["after I/O", flush],
])("run used inside a step, %s", async (when, pause) => {
  const inner = vi.fn();
  const wf = working("nested", (_, __, run) =>
    run.step("outer", () => {
      const nest = () => run.step("inner", inner);
      return when === "at once" ? nest() : pause().then(nest);
    }),
  );
  await expect(run(wf)).rejects.toThrow("called run.step inside a step");
  expect(inner).not.toHaveBeenCalled();
});

test("run used after the end", async () => {
  let leaked: WorkflowRun;
  const wf = working("leak", (_, __, run) => {
    leaked = run;
  });
  await run(wf);
  await expect(leaked.sleep("late", 1)).rejects.toThrow("called run.sleep after its end");
  expect(() => leaked.report(1)).toThrow("called run.report after its end");
});

test("a function that goes on by itself while its run waits is reported", async () => {
  const [errors, foreign] = [[], deferred()];
  const wf = workflow("foreign", async (_, __, run) => {
    await Promise.race([run.waitFor("m"), foreign.promise]);
    await run.step("next", () => {});
  });
  work(wf, {}, errors);
  await until(wf, await wf.start(), "waiting");
  foreign.resolve();
  await expect
    .poll(() => errors[0]?.message)
    .toMatch(/not one of run's promises.*do that in a step/);
});

const other = workflow("other", () => {});

test.each<[string, (run) => unknown]>([
  ["run.step: name must be", (run) => run.step(() => {})],
  ["run.step: work must be a function", (run) => run.step("a", Promise.resolve())],
  ["run.step: unknown option retries", (run) => run.step("a", () => {}, { retries: 1 })],
  ["until must be a Date, or a finite number", (run) => run.sleep("a", "3 days")],
  ["until must be a Date, or a finite number", (run) => run.sleep("a", new Date(Number.NaN))],
  ["at least one name", (run) => run.waitFor([])],
  ["timeout must be a number", (run) => run.waitFor("a", { timeout: "1h" })],
  ["workflow must be what workflow() returns", (run) => run.child("a", "other", 1)],
  ["inputs must be an array", (run) => run.all("a", other, new Set())],
  ["concurrency must be", (run) => run.all("a", other, [], { concurrency: 0 })],
  [
    "must have the same persistence as its parent",
    (run) =>
      run.child(
        "a",
        workflow("far", () => {}, { persistence: closing(sqliteAdapter(":memory:")) }),
      ),
  ],
])("%s", async (message, call) => {
  await expect(run(working("calls", (_, __, run) => call(run)))).rejects.toThrow(message);
});

test.each<[string, () => unknown]>([
  ["name must be a string of 1 to 180", () => workflow("x".repeat(181), () => {})],
  ["not a generator", () => workflow("a", async function* () {})],
  [
    "a postgresAdapter, or left out for memory",
    () => workflow("a", () => {}, { persistence: memoryAdapter() }),
  ],
  [
    "messages.m must be a Standard Schema",
    () => workflow("a", () => {}, { messages: { m: "text" } }),
  ],
  ["version must be", () => workflow("a", () => {}, { version: "/".repeat(30) })],
  ["id must be a string of 1 to 256", () => other.start(undefined, { id: 1.5 })],
  ["left out when runAt is given", () => other.start(undefined, { delay: 1, runAt: 1 })],
  ["client must be left out without persistence", () => other.start(undefined, { client: {} })],
  ["concurrency must be", () => other.work({ concurrency: 0 })],
  ["status must be", () => other.listRuns({ status: "sleeping" })],
  ["a cron pattern", () => other.schedule("s", { cron: "often" })],
  ["persistence must be a sqliteAdapter", () => openWorkflow("a", {})],
])("%s", async (message, call) => {
  await expect(async () => call()).rejects.toThrow(message);
  expect(await other.listRuns()).toEqual([]);
});
