const { memoryAdapter } = require("@millrace/utils");
const { failing, messageOf } = require("./helpers.cjs");

module.exports = (env) => {
  const { test, expect, tx, core } = env;
  const undo = (db, change) => failing(env, db, change);

  test("a store gets back its very value, restored deeply, and keeps its watchers", async () => {
    const rows = [{ id: 1 }];
    const db = { rows: core.state(rows) };
    const count = core.derived([db.rows], () => db.rows.get().length);
    const heard = [];
    let subscription;
    await undo(db, () => {
      subscription = core.subscribe(count, (value) => heard.push(value));
      rows[0].id = 2;
      db.rows.set([]);
    });
    expect(db.rows.get()).toBe(rows);
    expect(rows).toEqual([{ id: 1 }]);
    db.rows.set([1, 2]);
    expect(heard).toEqual([0, 1, 2]);
    subscription.unsubscribe();
  });

  test("a memoryAdapter comes back deeply, at the root or below, and lists its changes", async () => {
    const adapter = memoryAdapter();
    const user = { name: "Ada" };
    adapter.save("user", user);
    await undo({ adapter }, () => adapter.clear("user"));
    const transaction = tx.beginTransaction(adapter);
    adapter.load("user").name = "Grace";
    adapter.save("count", 1);
    expect(transaction.changes()).toEqual([
      { op: "UPDATE", path: ["user", "name"], before: "Ada", after: "Grace" },
      { op: "INSERT", path: ["count"], after: 1 },
    ]);
    transaction.rollback();
    expect([adapter.keys(), user]).toEqual([["user"], { name: "Ada" }]);
    expect(adapter.load("user")).toBe(user);
  });

  test("watchers hear once, when all is back, and nothing of untouched stores", async () => {
    const db = { a: core.state(1), b: core.state(1), idle: core.state(1), plain: 1 };
    const heard = [];
    const stops = [
      core.effect([db.a, db.b], () => void heard.push([db.a.get(), db.b.get(), db.plain])),
      core.effect([db.idle], () => void heard.push("idle")),
    ];
    await undo(db, () => {
      db.a.set(2);
      db.b.set(2);
      db.plain = 2;
      heard.length = 0;
    });
    expect(heard).toEqual([[1, 1, 1]]);
    for (const stop of stops) stop();
  });

  test("what a watcher writes to db during the rollback does not stay", async () => {
    const db = { count: core.state(0), audit: [] };
    const subscription = core.subscribe(db.count, (value) => db.audit.push(value));
    await undo(db, () => db.count.set(1));
    expect(db.audit).toEqual([]);
    subscription.unsubscribe();
  });

  test("a watcher that throws does not stop the restore, and is reported", async () => {
    const db = { count: core.state(0), plain: 0 };
    const transaction = tx.beginTransaction(db);
    db.count.set(++db.plain);
    const subscription = core.subscribe(db.count, () => {
      throw new Error("watcher");
    });
    expect(await messageOf(transaction.rollback)).toBe("watcher");
    expect([db.count.get(), db.plain]).toEqual([0, 0]);
    subscription.unsubscribe();
  });

  test("a store can be db itself, whatever its equals says", async () => {
    const db = core.state(1, { equals: (old, next) => next < old });
    await undo(db, () => db.set(2));
    expect(db.get()).toBe(1);
  });

  test("derived stores follow, and are not computed for the snapshot", async () => {
    const count = core.state(1);
    let runs = 0;
    const db = { count, double: core.derived([count], () => ++runs && count.get() * 2) };
    await undo(db, () => count.set(2));
    expect(runs).toBe(0);
    await undo(db, () => [count.set(2), db.double.get()]);
    expect(db.double.get()).toBe(2);
  });

  test("a producer and another library's store come back", async () => {
    let value = "a";
    const foreign = { get: () => value, set: (next) => (value = next), source() {} };
    const db = { foreign, producer: core.producer(undefined, { initial: 1 }) };
    await undo(db, () => [foreign.set("b"), db.producer.emit(2)]);
    expect([foreign.get(), db.producer.get()]).toEqual(["a", 1]);
  });

  test("a producer that has failed does not stop the snapshot", async () => {
    const db = { producer: core.producer(undefined, { initial: 1 }), n: 0 };
    core.subscribe(db.producer, () => {}, { onError() {} });
    db.producer.error(new Error("failed"));
    await undo(db, () => db.n++);
    expect(db.n).toBe(0);
  });

  test("a log gets back its entries, restored deeply", async () => {
    const db = { log: core.reactiveLog({ maxSize: 2 }) };
    db.log.appendMany([{ n: 1 }, { n: 2 }]);
    await undo(db, () => {
      db.log.get(1).value.n = 9;
      db.log.appendMany([{ n: 3 }, { n: 4 }]);
    });
    expect(db.log.toArray()).toEqual([
      { seq: 1, value: { n: 1 } },
      { seq: 2, value: { n: 2 } },
    ]);
  });

  test("changes() sees through a store, and lists a log's entries by seq", () => {
    const db = { count: core.state(0), rows: core.state([]), log: core.reactiveLog() };
    const transaction = tx.beginTransaction(db);
    db.count.set(1);
    db.rows.update((rows) => [...rows, "a"]);
    db.log.append("b");
    expect(transaction.changes()).toEqual([
      { op: "UPDATE", path: ["count"], before: 0, after: 1 },
      { op: "INSERT", path: ["rows", 0], after: "a" },
      { op: "INSERT", path: ["log", 1], after: "b" },
    ]);
    transaction.rollback();
  });
};
