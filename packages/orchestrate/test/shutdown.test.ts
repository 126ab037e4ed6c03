import { shutdown } from "@millrace/utils";
import { describe, expect, test } from "vitest";
import { executionLog, task } from "../src/index.js";
import { build, flush, manual, rejection, trigger } from "./support/helpers.js";
import { storages, usePostgres } from "./support/storages.js";

const postgres = await usePostgres();

const called = (work, times = 1) => expect.poll(() => work.calls.length).toBe(times);
const databases = storages(postgres.url).filter(([name]) => /SQL/.test(name));

describe.each(databases)("shutdown on %s", (_, makeStorage) => {
  const start = (persistence, work) =>
    build({ go: trigger(), a: task(["go"], work) }, { name: "etl", persistence, maxRecoveries: 1 });

  test("waits for runs, triggers and the log, and for a run that starts meanwhile", async () => {
    const connect = makeStorage();
    const [persistence, work] = [connect(), manual()];
    const wf = start(persistence, work);
    executionLog({ persistence }).connect(wf);
    const first = wf.run(1);
    wf.steps.go.fire(2);
    await called(work, 2);
    const closing = shutdown(persistence, { timeout: 50_000 });
    await flush();
    const late = wf.run(3);
    await called(work, 3);
    for (const call of work.calls) call.resolve("done");
    expect(await closing).toMatchObject({ timedOut: false, errors: [] });
    expect([await first, await late]).toEqual(["done", "done"]);
    expect(await start(connect(), work).listRuns({ status: "completed" })).toHaveLength(3);
    const log = executionLog({ persistence: connect() });
    await log.ready;
    expect(log.length).toBe(6);
  });

  test("aborts a run that outlasts it, which is not counted as a crash", async () => {
    const connect = makeStorage();
    const work = manual();
    const first = start(connect(), work);
    const running = rejection(first.run(1, { id: "x" }));
    await called(work);
    first.destroy();
    await running;

    const persistence = connect();
    const recovering = start(persistence, work).recover();
    await called(work, 2);
    await shutdown(persistence, { timeout: 3000 });
    expect(await recovering).toMatchObject([{ error: { name: "AbortError" } }]);
    expect(work.calls[1].signal.aborted).toBe(true);
    expect(await start(connect(), () => "done").recover()).toMatchObject([{ output: "done" }]);
  });
});
