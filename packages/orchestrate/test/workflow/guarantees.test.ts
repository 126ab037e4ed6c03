// Each is a way in which a workflow engine can lose or repeat work.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { jobQueue } from "@millrace/messaging";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { workflow } from "../../src/workflow/index.js";
import { deferred, failWith, flush, manual, rejection, useFakeTime } from "../support/helpers.js";
import { usePostgres } from "../support/storages.js";
import {
  called,
  DAY,
  databases,
  everywhere,
  outline,
  run,
  until,
  work,
  working,
} from "./support.js";

const postgres = await usePostgres();

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** Resolves once the clock has passed `time`. */
const past = (time: number) => expect.poll(() => Date.now()).toBeGreaterThan(time);

describe.each(everywhere(postgres.url))("on %s", (_, makeStorage) => {
  const options = () => ({ persistence: makeStorage()() });

  test("a run that sleeps, waits, backs off or has children holds no slot and no memory", async () => {
    const shared = options();
    const child = workflow("unworked", () => {}, shared);
    const ways = {
      sleep: (run) => run.sleep("long", DAY),
      message: (run) => run.waitFor("never"),
      backoff: (run) => run.step("failing", failWith("boom"), { retry: { backoff: DAY } }),
      children: (run) => run.all("many", child, [1, 2]),
    };
    const held: WeakRef<object>[] = [];
    const fn = async (_, way, run) => {
      const local = {};
      held.push(new WeakRef(local));
      await ways[way]?.(run);
      return local;
    };
    const wf = working("parked", fn, shared, { concurrency: 1 });
    for (const way of Object.keys(ways)) await until(wf, await wf.start(way), "waiting");
    await run(wf, "straight through");
    const alive = () => {
      collectGarbage();
      return held.slice(0, 4).filter((local) => local.deref()).length;
    };
    await expect.poll(alive).toBe(0);
  });

  test("no catch or finally sees a wait, and a run does not wait while a step is under way", async () => {
    const [seen, slow] = [[], manual()];
    const wf = working(
      "unseen",
      async (signal, __, run) => {
        seen.push("called");
        signal.addEventListener("abort", () => seen.push("abort"));
        try {
          await Promise.all([run.step("slow", slow), run.waitFor("go")]);
        } catch {
          seen.push("catch");
        } finally {
          seen.push("finally");
        }
      },
      options(),
    );
    const id = await wf.start();
    await until(wf, id, {
      status: "running",
      steps: [{ status: "running" }, { status: "waiting" }],
    });
    await called(slow);
    slow.calls[0].resolve();
    await until(wf, id, "waiting");
    expect(seen).toEqual(["called"]);
    await wf.send(id, "go");
    await wf.result(id);
    expect([seen, slow.calls.length]).toEqual([["called", "called", "finally"], 1]);
  });

  test("resuming neither resets nor skips a deadline, a backoff or the count of attempts", async () => {
    const failing = vi.fn(failWith("boom"));
    const wf = working(
      "stored",
      async (_, __, run) => {
        const pokes = async () => {
          for (;;) run.report((await run.waitFor("poke")).value);
        };
        const backoff = (attempt) => (attempt === 0 ? 0 : DAY);
        await Promise.race([
          run.sleep("sleep", DAY),
          run.waitFor("never", { timeout: DAY }),
          run.step("failing", failing, { retry: { backoff } }),
          pokes(),
        ]);
      },
      options(),
    );
    const id = await wf.start();
    const before = await until(wf, id, "waiting");
    await past(before.steps[2].wakeAt - DAY + 5);
    await wf.send(id, "poke", 1);
    const after = await until(wf, id, { status: "waiting", report: 1 });
    expect([after.wakeAt, after.steps.slice(0, 3)]).toEqual([
      before.wakeAt,
      before.steps.slice(0, 3),
    ]);
    expect([after.steps[2].attempts, failing.mock.calls.length]).toEqual([2, 2]);
  });

  test("messages are taken once and in order, be they sent before the wait or as it parks", async () => {
    const wf = workflow(
      "inbox",
      async (_, __, run) => {
        const values = [];
        while (values.length < 30) values.push((await run.waitFor(["odd", "even"])).value);
        return [values, await run.waitFor(["odd", "even"], { timeout: 0 })];
      },
      options(),
    );
    const id = await wf.start();
    for (let n = 0; n < 30; n++) {
      if (n === 3) work(wf);
      const send = () =>
        wf.send(id, n % 2 ? "odd" : "even", n, { key: n < 20 ? `${n}` : undefined });
      expect(await send()).toBe(true);
      if (n < 20) expect(await send()).toBe(true);
      await new Promise((resolve) => setTimeout(resolve, n % 7));
    }
    expect(await wf.result(id)).toEqual([Array.from({ length: 30 }, (_, n) => n), undefined]);
  });

  test("a message sent after a timeout stays for the next wait, though no worker saw it pass", async () => {
    const wf = workflow(
      "late",
      async (_, timeout: number, run) => [
        await run.waitFor("m", { timeout }),
        await run.waitFor("m"),
      ],
      options(),
    );
    const id = await wf.start(1500);
    const worker = work(wf);
    const [{ wakeAt }] = (await until(wf, id, { waitingFor: ["m"] })).steps;
    await worker.close();
    await past(wakeAt);
    await wf.send(id, "m", "late");
    work(wf);
    expect(await wf.result(id)).toEqual([undefined, { name: "m", value: "late" }]);
  });

  test("races give the same answers on resuming", async () => {
    const [first, second] = [manual(), manual()];
    const answers = [];
    const wf = working(
      "races",
      async (_, __, run) => {
        const order = [];
        const note = (name, promise, hops = 0) => {
          for (let hop = 0; hop < hops; hop++) promise = promise.then((value) => value);
          return promise.then(() => order.push(name) && name);
        };
        const all = [
          note("first", run.step("first", first)),
          note("message", run.waitFor("m")),
          note("second", run.step("second", second), 200),
          note("sleep", run.sleep("nap", 1), 100),
        ];
        const winner = await Promise.race(all);
        await Promise.all(all);
        answers.push([winner, order]);
        await run.waitFor("resume");
      },
      options(),
    );
    const id = await wf.start();
    const ended = (index) =>
      expect.poll(async () => (await wf.getRun(id)).steps[index]?.status).toBe("completed");
    await ended(3);
    await called(second);
    second.calls[0].resolve();
    await ended(2);
    await wf.send(id, "m");
    await ended(1);
    first.calls[0].resolve();
    await until(wf, id, { waitingFor: ["resume"] });
    await wf.send(id, "resume");
    await wf.result(id);
    expect(answers.length).toBeGreaterThan(1);
    for (const answer of answers)
      expect(answer).toEqual(["sleep", ["sleep", "second", "message", "first"]]);
  });

  test("a step gives the same value fresh as resumed, whatever was done to it", async () => {
    const [seen, undone] = [[], []];
    const source = { list: [1], when: new Date(0) };
    const wf = working(
      "copies",
      async (_, input, run) => {
        const value = await run.step("get", () => source, { compensate: (_, v) => undone.push(v) });
        const error = await run
          .step("fail", () => Promise.reject(new RangeError("x")))
          .catch((e) => e);
        seen.push(structuredClone([input, value, error.name, error.message]));
        for (const list of [input, value.list, source.list]) list.push("changed");
        error.message = "changed";
        await run.waitFor("resume");
        throw new Error("undo");
      },
      options(),
    );
    const id = await wf.start([0]);
    await until(wf, id, "waiting");
    await wf.send(id, "resume");
    await rejection(wf.result(id));
    const value = { list: [1], when: new Date(0) };
    expect([seen, undone]).toEqual([Array(2).fill([[0], value, "RangeError", "x"]), [value]]);
  });

  test("keep removes no unfinished run, and no child that its parent has not read", async () => {
    const shared = { ...options(), keep: 1 };
    const child = workflow(
      "child",
      (_, waits, run) => (waits ? run.waitFor("never") : "output"),
      shared,
    );
    const parent = workflow("parent", (_, __, run) => run.child("child", child, false), shared);
    const worker = work(parent);
    const id = await parent.start();
    const [{ id: childId }] = (await until(parent, id, "waiting")).steps[0].children;
    await worker.close();
    await child.start(true, { id: "unfinished" });
    work(child);
    await child.result(childId);
    const expectAfterRun = async (last, ...others) => {
      await past(Date.now());
      await child.result(await child.start(false, { id: last }));
      const ids = async () => (await child.listRuns()).map(({ id }) => id);
      await expect.poll(ids).toEqual([last, "unfinished", ...others]);
    };
    await expectAfterRun("a", childId);
    await expectAfterRun("b", childId);
    work(parent);
    expect(await parent.result(id)).toBe("output");
    await expectAfterRun("c");
  });

  test("steps may be added and removed, but a step that becomes a sleep fails the run", async () => {
    let code = "old";
    const wf = working(
      "changed",
      async (_, breaks, run) => {
        if (code === "old") await run.step("removed", () => 1);
        else await run.step("added", () => 2);
        const kept = await (code === "new" && breaks
          ? run.sleep("kept", 1).catch(() => {})
          : run.step("kept", () => code));
        await run.waitFor("go");
        return kept;
      },
      options(),
    );
    const ids = [await wf.start(false), await wf.start(true)];
    for (const id of ids) await until(wf, id, "waiting");
    code = "new";
    for (const id of ids) await wf.send(id, "go");
    expect(await wf.result(ids[0])).toBe("old");
    expect(outline(await wf.getRun(ids[0]))).toContain("added completed");
    await expect(wf.result(ids[1])).rejects.toThrow(
      '"kept" stored as a step, but it is now a sleep',
    );
  });
});

describe.each(databases(postgres.url))("on %s", (name, makeStorage) => {
  const sql = async ({ connection }, text) => {
    if (name === "SQLite") return connection.prepare(text.replaceAll("$.", "")).all();
    return (await connection.query(text.replaceAll("$.", `${connection.schema}.`))).rows;
  };
  /** Has the database refuse the rows that `condition` holds for, until the function given is called. */
  async function refuse(persistence, event, table, condition) {
    const { connection } = persistence;
    if (name === "SQLite") {
      connection.database.exec(
        `CREATE TRIGGER refuse BEFORE ${event} ON ${table} WHEN ${condition} BEGIN SELECT raise(ABORT, 'refused'); END`,
      );
      return () => connection.database.exec("DROP TRIGGER refuse");
    }
    await sql(
      persistence,
      `CREATE FUNCTION $.refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''refused''; END'`,
    );
    await sql(
      persistence,
      `CREATE TRIGGER refuse BEFORE ${event} ON $.${table} FOR EACH ROW WHEN (${condition}) EXECUTE FUNCTION $.refuse()`,
    );
    return () => sql(persistence, "DROP FUNCTION $.refuse CASCADE");
  }

  test("no run, message or wait is stored without the job that will wake it", async () => {
    const [persistence, errors, first] = [makeStorage()(), [], manual()];
    const fn = async (_, __, run) => {
      await run.step("first", first);
      return run.waitFor("m", { timeout: DAY });
    };
    const wf = workflow("atomic", fn, { persistence });
    work(wf, {}, errors);
    await wf.start(undefined, { id: "x" });
    await called(first);
    const allow = await refuse(persistence, "INSERT", "millrace_jobs", "true");
    await expect(wf.start(undefined, { id: "y" })).rejects.toThrow("refused");
    await expect(wf.send("x", "m", "lost")).rejects.toThrow("refused");
    await expect(wf.cancel("x")).rejects.toThrow("refused");
    first.calls[0].resolve();
    await expect.poll(() => errors.length).toBeGreaterThan(1);
    expect(await wf.listRuns()).toMatchObject([{ id: "x", status: "running" }]);
    await allow();
    const { wakeAt } = await until(wf, "x", "waiting");
    const queue = jobQueue("workflow:atomic", undefined, { persistence });
    onTestFinished(() => queue.close());
    const [job] = await queue.list({ status: "scheduled" });
    expect(Math.abs(job.runAt - wakeAt)).toBeLessThan(10_000);
  });

  test("a message is taken only by the commit that records it", async () => {
    const [persistence, errors] = [makeStorage()(), []];
    const wf = workflow("taken", (_, __, run) => run.waitFor("m"), { persistence });
    await wf.start(undefined, { id: "x" });
    await wf.send("x", "m", "precious");
    const allow = await refuse(
      persistence,
      "INSERT",
      "millrace_run_entries",
      "new.entry LIKE '%precious%'",
    );
    const worker = work(wf, {}, errors);
    await expect.poll(() => errors.length).toBeGreaterThan(0);
    await worker.close({ timeout: 0 });
    expect(await sql(persistence, "SELECT name FROM $.millrace_run_messages")).toHaveLength(1);
    await allow();
    work(wf, {}, errors);
    expect(await wf.result("x")).toEqual({ name: "m", value: "precious" });
    expect(await sql(persistence, "SELECT name FROM $.millrace_run_messages")).toEqual([]);
  });

  test("a worker that has lost its run stores nothing more", async () => {
    const connect = makeStorage();
    const [slow, next, errors] = [manual(), vi.fn(), []];
    const fn = async (_, __, run) => {
      const value = await run.step("slow", slow);
      await run.step("next", () => next(value));
      return value;
    };
    const persistence = connect();
    const wf = workflow("fenced", fn, { persistence });
    work(wf, {}, errors);
    const id = await wf.start();
    await called(slow);
    await sql(persistence, "UPDATE $.millrace_runs SET owner = 'another' RETURNING 1");
    slow.calls[0].resolve("stale");
    await called(slow, 2);
    slow.calls[1].resolve("fresh");
    expect([await wf.result(id), next.mock.calls]).toEqual(["fresh", [["fresh"]]]);
    expect(errors).toMatchObject([{ code: "MILLRACE_RUN_TAKEN_OVER" }]);
  });

  test("a worker takes only its own version's runs, and the others are shown as stranded", async () => {
    const connect = makeStorage();
    const version = (version) =>
      workflow("versioned", async (_, __, run) => (await run.waitFor("go")) && version, {
        persistence: connect(),
        version,
      });
    const [old, current] = [version(1), version("2")];
    work(current);
    await old.start(undefined, { id: "old" });
    await current.send("old", "go");
    await current.start(undefined, { id: "new" });
    await until(current, "new", "waiting");
    expect(await current.listRuns()).toMatchObject([
      { version: "2", isStranded: false },
      { version: "1", status: "queued", isStranded: true },
    ]);
    work(old);
    expect(await current.result("old")).toBe(1);
  });

  test("storage grows in proportion to the steps", async () => {
    const persistence = makeStorage()();
    const fn = async (_, steps, run) => {
      for (let n = 0; n < steps; n++) run.report(await run.step("turn", () => n));
    };
    const wf = working("loop", fn, { persistence });
    for (const steps of [40, 400]) await run(wf, steps);
    const sizes = await sql(
      persistence,
      "SELECT sum(length(entry)) AS size FROM $.millrace_run_entries GROUP BY run ORDER BY run",
    );
    expect(sizes[1].size / sizes[0].size).toBeLessThan(10.5);
  });
});

test("a run has up to 100,000 steps, and the error beyond points to restart", async () => {
  const child = workflow("child", () => {});
  const wf = working("long", async (_, children, run) => {
    await run.step("one", () => {});
    void run.all("many", child, Array(children), { concurrency: 1 }).catch(() => {});
  });
  await run(wf, 99_999);
  expect(await rejection(run(wf, 100_000))).toMatchObject({
    code: "MILLRACE_TOO_MANY_STEPS",
    message: expect.stringMatching(/100000 steps; call run.restart/),
  });
});

describe("under fake timers", () => {
  test("a week of waiting passes at once, and counts toward no step's timeout", async () => {
    useFakeTime();
    const attempts = [];
    const flaky = () => (attempts.push(Date.now()) < 3 ? failWith("not yet")() : "paid");
    const wf = working("week", async (_, __, run) => {
      const decision = await run.waitFor("decision", { timeout: 7 * DAY });
      await run.sleep("cooling off", 3 * DAY);
      return [decision, await run.step("pay", flaky, { timeout: 1000, retry: { backoff: DAY } })];
    });
    const start = Date.now();
    const id = await wf.start();
    await vi.advanceTimersByTimeAsync(12 * DAY);
    expect(await wf.result(id)).toEqual([undefined, "paid"]);
    expect(attempts.map((at) => (at - start) / DAY)).toEqual([10, 11, 12]);
  });

  test("a hundred waiting runs have no more timers than one", async () => {
    useFakeTime();
    const wf = working("timers", (_, days, run) => run.sleep("long", days * DAY));
    await until(wf, await wf.start(1), "waiting");
    const timers = vi.getTimerCount();
    for (let days = 2; days <= 100; days++) await wf.start(days);
    await expect.poll(() => wf.listRuns({ status: "waiting" })).toHaveLength(100);
    expect(vi.getTimerCount()).toBe(timers);
  });
});

test("a loop on synchronous storage lets timers run, and so can be cancelled", async () => {
  const began = deferred();
  const wf = working("endless", async (_, __, run) => {
    for (;;) await run.step("turn", () => began.resolve());
  });
  const id = await wf.start();
  await began.promise;
  await flush();
  await wf.cancel(id);
  expect((await rejection(wf.result(id))).code).toBe("MILLRACE_CANCELLED");
});
