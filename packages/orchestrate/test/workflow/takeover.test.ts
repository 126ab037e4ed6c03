// What a worker that stands still, and so loses its run, does when it goes on.
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue } from "@millrace/messaging";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { execute } from "../../src/workflow/execution/execute.js";
import { HANDOVER_MS } from "../../src/workflow/execution/Tenure.js";
import { workflow } from "../../src/workflow/index.js";
import { DEFINITION } from "../../src/workflow/runs/Definition.js";
import { deferred, manual } from "../support/helpers.js";
import { closing, usePostgres } from "../support/storages.js";
import { called, databases, run, until, work, working } from "./support.js";

const postgres = await usePostgres();

const standStill = () =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, HANDOVER_MS + 20);

/** Has `around` make the adapter's calls of one of the run store's functions. */
function intercept({ connection }, name: string, around) {
  const query = connection.query.bind(connection);
  connection.query = (sql, values) =>
    sql.includes(`millrace_run_${name}(`)
      ? around(() => query(sql, values), values[0])
      : query(sql, values);
}

const onPostgres = async () => closing(postgresAdapter(await postgres.createDatabase()));

describe("a worker that lost its run while it stood still begins no step", () => {
  /** Gives which calls of the function began the second step. */
  async function secondStepsOn(persistence, betweenSteps = () => {}) {
    const began = [];
    let stays = 0;
    const fn = async (_, __, run) => {
      const stay = ++stays;
      await run.step("first", () => "done");
      if (stay === 1) betweenSteps();
      await run.step("second", () => began.push(stay));
    };
    const wf = workflow("stalled", fn, { persistence });
    work(wf, {}, []);
    await run(wf);
    return began;
  }

  test("on SQLite", async () => {
    const persistence = closing(sqliteAdapter(":memory:"));
    const began = await secondStepsOn(persistence, () => {
      persistence.connection.database.exec("UPDATE millrace_runs SET owner = 'another'");
      standStill();
    });
    expect(began).toEqual([2]);
  });

  test("on PostgreSQL, with the answer to its last write on the way", async () => {
    const persistence = await onPostgres();
    intercept(persistence, "write", async (send, batch) => {
      const answer = await send();
      if (batch.includes("0:first") && batch.includes("endedAt")) {
        await persistence.connection.query("UPDATE millrace.millrace_runs SET owner = 'another'");
        standStill();
      }
      return answer;
    });
    expect(await secondStepsOn(persistence)).toEqual([2]);
  });
});

test("steps begin though every answer of the database is late", async () => {
  const persistence = await onPostgres();
  intercept(persistence, "write", (send) => sleep(HANDOVER_MS + 20).then(send));
  const fn = async (_, __, run) => [await run.step("a", () => 1), await run.step("b", () => 2)];
  expect(await run(working("far", fn, { persistence }))).toEqual([1, 2]);
});

test.each(databases(postgres.url))(
  "on %s, a run that is taken from its owner waits for as long as that may begin a step",
  async (_, makeStorage) => {
    const steps = manual();
    const fn = (_, __, run) => run.step("slow", (signal) => steps(signal, performance.now()));
    const wf = workflow("handed", fn, { persistence: makeStorage()() });
    const first = work(wf, {}, []);
    await wf.start();
    await called(steps);
    await first.close({ timeout: 0 });
    const before = performance.now();
    work(wf, {}, []);
    await called(steps, 2);
    expect(steps.calls[1].args[0] - before).toBeGreaterThan(HANDOVER_MS * 0.9);
  },
);

test("a child that a frozen worker was starting is cancelled with its parent", async () => {
  const url = await postgres.createDatabase();
  const [frozen, healthy] = [closing(postgresAdapter(url)), closing(postgresAdapter(url))];
  const define = (persistence) => {
    const child = workflow("child", () => {}, { persistence });
    const fn = (_, __, run) => run.child("only", child);
    return { child, parent: workflow("parent", fn, { persistence }) };
  };
  const { parent, child } = define(healthy);
  const id = await parent.start();

  const [uncommitted, thaw] = [deferred(), deferred()];
  onTestFinished(() => thaw.resolve());
  const transaction = frozen.connection.transaction.bind(frozen.connection);
  frozen.connection.transaction = (body) =>
    transaction(async (client) => {
      const result = await body(client);
      const children = "SELECT FROM millrace.millrace_runs WHERE parent IS NOT NULL";
      if ((await client.query(children)).rowCount === 0) return result;
      uncommitted.resolve();
      return thaw.promise.then(() => result);
    });
  const worker = work(define(frozen).parent, {}, []);
  await uncommitted.promise;
  await worker.close({ timeout: 0 });

  await parent.cancel(id);
  const takeovers = vi.fn((send) => send());
  intercept(healthy, "open", takeovers);
  work(parent, {}, []);
  const forced = () => takeovers.mock.calls.filter(([, batch]) => /"onlyIfIdle":false/.test(batch));
  await expect
    .poll(async () => forced().length > 1 || (await parent.getRun(id)).status === "cancelled")
    .toBe(true);
  thaw.resolve();
  await until(parent, id, "cancelled");
  expect(await child.listRuns()).toMatchObject([{ status: "compensating" }]);
});

test("a takeover that comes after its job was lost leaves no waiting run shown as running", async () => {
  const persistence = await onPostgres();
  const fn = (_, __, run) => run.waitFor("m");
  const wf = working("late", fn, { persistence });
  const id = await wf.start();
  await until(wf, id, "waiting");
  const job = new AbortController();
  job.abort(Object.assign(new Error("lost"), { code: "MILLRACE_LEASE_LOST" }));
  await expect(execute(wf[DEFINITION], id, job.signal, () => false)).rejects.toThrow("lost");
  await until(wf, id, { status: "waiting", waitingFor: ["m"] });
});

test("a run whose workers were lost before they came to its function does not fail for it", async () => {
  const persistence = await onPostgres();
  const wf = workflow("unlucky", (_, __, run) => run.step("only", () => "done"), { persistence });
  const id = await wf.start();
  const holding = manual();
  const holder = jobQueue("workflow:unlucky", holding, { persistence });
  holder.on("error", () => {});
  onTestFinished(() => holder.destroy());
  await called(holding);
  void holder.close();
  // Its last chance is now held by a worker that does not exist.
  await persistence.connection.query(
    "UPDATE millrace.millrace_jobs SET stalls = 4, rank = 1, worker = 1",
  );
  work(wf, { leaseMs: 600 }, []);
  expect(await wf.result(id)).toBe("done");
  const counted = jobQueue("workflow:unlucky", undefined, { persistence });
  onTestFinished(() => counted.close());
  expect((await counted.counts()).failed).toBe(1);
});
