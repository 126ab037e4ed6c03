import { startProxy, tempFolder } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { expect, onTestFinished, test, vi } from "vitest";
import { forEach, pipeline, subPipeline, task } from "../src/index.js";
import { postgresRunStore } from "../src/storage/postgresRunStore.js";
import { atRest, build, deferred, failWith, rejection, trigger } from "./support/helpers.js";
import { closing, usePostgres, usersAdapter } from "./support/storages.js";

const postgres = await usePostgres();

const double = { go: trigger(), double: task(["go"], (_, [n]) => n * 2) };

test("whichever storage call fails, the run rejects with that, undoes nothing, and resumes", async () => {
  const compensate = vi.fn();
  const steps = {
    go: trigger(),
    list: task(["go"], () => [1, 2], { compensate }),
    each: forEach("list", (_, n) => n * 2),
    child: subPipeline(["each"], (_, [list]) => ({
      steps: { sum: task([], () => list[0] + list[1]) },
    })),
  };
  let failures = 0;
  for (let failAt = 1, calls = failAt; calls >= failAt; failAt++) {
    calls = 0;
    const data = new Map();
    const sound = usersAdapter(data);
    const faulty =
      (method) =>
      (...args) =>
        ++calls === failAt ? failWith("down")() : sound[method](...args);
    const persistence = { save: faulty("save"), load: faulty("load"), clear: faulty("clear") };
    const wf = build(steps, { persistence, keep: Number.POSITIVE_INFINITY });
    const [first] = await Promise.allSettled([wf.run(1, { id: "x" })]);
    if (first.status === "fulfilled") break;
    failures++;
    expect([first.reason.message, wf.error.get().message]).toEqual(["down", "down"]);
    expect(await wf.run(1, { id: "x" })).toBe(6);
    await wf.forget("x");
    expect([...data.keys()]).toEqual([]);
  }
  expect(failures).toBeGreaterThan(15);
  expect(compensate).not.toHaveBeenCalled();
});

test("a storage failure under a trigger is reported, and the next trigger works", async () => {
  const sound = usersAdapter();
  const save = vi.fn(sound.save).mockRejectedValueOnce(new Error("down"));
  const wf = build(double, { persistence: { ...sound, save } });
  wf.steps.go.fire(1);
  expect([await atRest(wf), wf.error.get().message]).toEqual(["errored", "down"]);
  wf.steps.go.fire(() => {});
  expect(wf.error.get().message).toMatch("Cannot store a function");
  wf.steps.go.fire(2);
  expect([await atRest(wf), wf.steps.double.get()]).toEqual(["completed", 4]);
});

test("a write that is frozen past its check of the owner overwrites nothing", async () => {
  const sound = usersAdapter();
  const [frozen, thaw] = [deferred(), deferred()];
  const save = async (id, text) => {
    if (text.includes("stale")) {
      frozen.resolve();
      await thaw.promise;
    }
    await sound.save(id, text);
  };
  const start = (value, last) =>
    build(
      { a: task([], () => value), last: task(["a"], last) },
      { persistence: { ...sound, save } },
    );
  const stale = rejection(start("stale", () => {}).run(undefined, { id: "x" }));
  await frozen.promise;
  await rejection(start("fresh", failWith("later")).run(undefined, { id: "x" }));
  thaw.resolve();
  await stale;
  expect(await start("again", (_, [a]) => a).run(undefined, { id: "x" })).toBe("fresh");
});

test("a run of a newer format is refused untouched", async () => {
  const data = new Map();
  const wf = build(double, { persistence: usersAdapter(data) });
  await wf.run(1, { id: "x" });
  for (const [key, text] of data) data.set(key, text.replace('format\\":2', 'format\\":3'));
  const before = new Map(data);
  expect((await rejection(wf.run(1, { id: "x" }))).code).toBe("MILLRACE_NEWER_FORMAT");
  expect(data).toEqual(before);
});

test("SQLite: removing a run removes its steps, and newer tables are refused", async () => {
  const persistence = closing(sqliteAdapter(tempFolder(onTestFinished).file("runs.db")));
  const wf = build(double, { persistence, keep: 1 });
  for (const n of [1, 2, 3]) await wf.run(n);
  const { connection } = persistence;
  expect(connection.prepare("SELECT count(*) AS n FROM millrace_run_entries").get().n).toBe(1);
  connection.prepare("UPDATE millrace_formats SET version = 99 WHERE component = 'runs'").run();
  expect(() => pipeline(double, { persistence })).toThrow("upgrade Millrace");
});

test("SQLite: a pipeline made inside a transaction that rolls back still works", async () => {
  const persistence = closing(sqliteAdapter(tempFolder(onTestFinished).file("runs.db")));
  const { database } = persistence.connection;
  database.exec("BEGIN");
  const wf = build(double, { persistence });
  expect(await wf.run(1, { id: "x" })).toBe(2);
  database.exec("ROLLBACK");
  expect(await wf.run(2, { id: "x" })).toBe(4);
});

test("PostgreSQL: a run rejects while the database is away, and goes on when it returns", async () => {
  const proxy = await startProxy(postgres.port);
  onTestFinished(proxy.close);
  const persistence = closing(postgresAdapter(proxy.reroute(postgres.url), { schema: "away" }));
  const first = vi.fn(() => 1);
  const second = vi
    .fn(() => 2)
    .mockImplementationOnce(() => {
      proxy.refuse();
      proxy.cut();
    });
  const wf = build({ first: task([], first), second: task(["first"], second) }, { persistence });
  proxy.refuse();
  await rejection(wf.run(undefined, { id: "x" }));
  proxy.restore();
  expect((await rejection(wf.run(undefined, { id: "x" }))).name).not.toBe("StepError");
  proxy.restore();
  expect([await wf.run(undefined, { id: "x" }), first.mock.calls.length]).toEqual([2, 1]);
});

test("PostgreSQL: a write that meets a takeover in flight waits for it, and is refused", async () => {
  const { connection } = closing(postgresAdapter(postgres.url, { schema: "race" }));
  const store = postgresRunStore(connection, "etl");
  const ownership = { id: "x", owner: "old" };
  await store.create(ownership, "request");
  let writing: Promise<boolean>;
  await connection.transaction(async (takeover) => {
    await takeover.query("UPDATE race.millrace_runs SET owner = 'new'");
    writing = store.append(ownership, 0, "stale");
    await expect
      .poll(
        async () => (await connection.query("SELECT 1 FROM pg_locks WHERE NOT granted")).rowCount,
      )
      .toBe(1);
  });
  expect([await writing, await store.entries("x")]).toEqual([false, []]);
});

test("PostgreSQL: concurrent runs share their statements", async () => {
  const persistence = closing(postgresAdapter(postgres.url, { schema: "shared" }));
  const wf = build(double, { persistence });
  await wf.run(0);
  const query = vi.spyOn(persistence.connection, "query");
  const inputs = Array.from({ length: 50 }, (_, n) => n);
  expect(await Promise.all(inputs.map((n) => wf.run(n)))).toEqual(inputs.map((n) => n * 2));
  expect(query.mock.calls.length).toBeLessThan(10);
});
