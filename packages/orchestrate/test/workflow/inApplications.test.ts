// Workflows beside the rest of an application: its transactions, processes, telemetry and shutdown.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { instrument, STEP_CHANNEL } from "@millrace/messaging/telemetry";
import { shutdown } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { openWorkflow, workflow } from "../../src/workflow/index.js";
import { failWith, manual, record, rejection } from "../support/helpers.js";
import { closing, usePostgres } from "../support/storages.js";
import { called, DAY, databases, run, until, work, working } from "./support.js";

const postgres = await usePostgres();

const waiting = async (_, __, run) => (await run.waitFor("m", { timeout: DAY })).value;

async function inTransaction({ connection }, commits: boolean, use) {
  if (connection.dialect === "postgres") {
    const rollback = new Error("rollback");
    const body = (client) => use(client).then(() => commits || Promise.reject(rollback));
    await connection.transaction(body).catch((error) => expect(error).toBe(rollback));
    return;
  }
  connection.database.exec("BEGIN IMMEDIATE");
  await use(connection.database);
  connection.database.exec(commits ? "COMMIT" : "ROLLBACK");
}

describe.each(databases(postgres.url))("on %s", (_, makeStorage) => {
  test("start and send commit with the caller's transaction, or not at all", async () => {
    const persistence = makeStorage()();
    const wf = workflow("joined", waiting, { persistence });
    await inTransaction(persistence, false, (client) => wf.start(1, { id: "gone", client }));
    work(wf);
    await inTransaction(persistence, true, (client) => wf.start(1, { id: "kept", client }));
    await until(wf, "kept", "waiting");
    await inTransaction(persistence, false, (client) => wf.send("kept", "m", "gone", { client }));
    await inTransaction(persistence, true, (client) => wf.send("kept", "m", "kept", { client }));
    expect([await wf.result("kept"), await wf.getRun("gone")]).toEqual(["kept", undefined]);
  });

  test("the application's rollback undoes no step that ended meanwhile", async () => {
    const [persistence, slow] = [makeStorage()(), manual()];
    const wf = working("apart", (_, __, run) => run.step("slow", slow), { persistence });
    const id = await wf.start();
    await called(slow);
    await inTransaction(persistence, false, async () => {
      slow.calls[0].resolve("done");
      await new Promise((resolve) => setTimeout(resolve, 50));
    });
    expect([await wf.result(id), (await wf.getRun(id)).output, slow.calls.length]).toEqual([
      "done",
      "done",
      1,
    ]);
  });

  test("another process watches a run, reaches it while a step is under way, and cancels it", async () => {
    const connect = makeStorage();
    const endless = manual();
    const fn = (_, __, run) =>
      Promise.all([
        run.step("endless", endless),
        run.waitFor("m").then(({ value }) => run.report(value)),
      ]);
    const id = await working("remote", fn, { persistence: connect() }).start();
    const remote = openWorkflow("remote", { persistence: connect() });
    const store = remote.watch(id);
    record(store);
    const ended = rejection(remote.result(id));
    await called(endless);
    await remote.send(id, "m", "heard");
    await expect.poll(() => store.get()).toMatchObject({ status: "running", report: "heard" });
    await remote.cancel(id);
    expect([(await ended).code, endless.calls[0].signal.aborted]).toEqual([
      "MILLRACE_CANCELLED",
      true,
    ]);
    await expect.poll(() => store.get().status).toBe("cancelled");
  });

  test("shutdown lets a step end, hands its run on, and rejects who waits for it", async () => {
    const connect = makeStorage();
    const [persistence, first, second] = [connect(), manual(), vi.fn(() => "end")];
    const fn = (_, __, run) => run.step("first", first).then(() => run.step("second", second));
    const wf = working("deployed", fn, { persistence });
    const id = await wf.start();
    const waited = rejection(wf.result(id));
    await called(first);
    const closed = shutdown(persistence, { timeout: 50_000 });
    first.calls[0].resolve();
    expect(await closed).toMatchObject({ timedOut: false, errors: [] });
    expect([(await waited).code, second.mock.calls]).toEqual(["MILLRACE_CLOSED", []]);
    expect(await working("deployed", fn, { persistence: connect() }).result(id)).toBe("end");
    expect(first.calls).toHaveLength(1);
  });
});

test("PostgreSQL: an open transaction that has sent to a run holds up no other call", async () => {
  const persistence = closing(postgresAdapter(await postgres.createDatabase()));
  const wf = working(
    "locked",
    (signal, waits, run) => (waits ? waiting(signal, waits, run) : "free"),
    { persistence },
  );
  const id = await wf.start(true);
  await until(wf, id, "waiting");
  let behind: Promise<boolean>;
  await inTransaction(persistence, true, async (client) => {
    await wf.send(id, "m", "first", { client });
    behind = wf.send(id, "m", "second");
    expect(await run(wf, false)).toBe("free");
  });
  await behind;
  expect(await wf.result(id)).toBe("first");
});

test("PostgreSQL: a result that the database's encoding lacks is stored all the same", async () => {
  const { connection } = closing(postgresAdapter(postgres.url));
  await connection.query("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0");
  const persistence = closing(postgresAdapter(postgres.url.replace(/postgres$/, "latin")));
  const wf = working("latin", (_, __, run) => run.step("雪", () => "❄"), { persistence });
  const [refused, id] = await Promise.all([rejection(wf.start("❄")), wf.start("é")]);
  expect(refused.message).toContain("LATIN1");
  expect(await until(wf, id, "completed")).toMatchObject({ output: "❄", steps: [{ name: "雪" }] });
});

test("telemetry has each step from its start to its end, and no stored one", async () => {
  const heard = [];
  const listener = (message) => heard.push(message);
  subscribe(STEP_CHANNEL, listener);
  onTestFinished(() => void unsubscribe(STEP_CHANNEL, listener));
  const wf = working("traced", async (_, __, run) => {
    await run.step("hold", () => 1, { compensate() {} });
    await run.sleep("nap", 20);
    const never = () => new Promise(() => {});
    await Promise.all([
      run.step("pay", never),
      run.step("pay", failWith("no"), { retry: { maxRetries: 1, backoff: 1 } }),
    ]);
  });
  onTestFinished(instrument({ workflows: [wf] }));
  await rejection(wf.result(await wf.start(undefined, { id: "x" })));
  const executions = [...new Set(heard.map(({ execution }) => execution))];
  expect(
    heard.map(({ step, event, execution }) => `${step} ${event} ${executions.indexOf(execution)}`),
  ).toEqual([
    "hold started 0",
    "hold completed 0",
    "pay started 1",
    "pay started 2",
    "pay retrying 2",
    "pay failed 2",
    "pay aborted 1",
    "hold/compensate started 3",
    "hold/compensate completed 3",
  ]);
  expect(heard[5]).toMatchObject({
    pipeline: "traced",
    runId: "x",
    attempts: 2,
    error: { message: "no" },
  });
});
