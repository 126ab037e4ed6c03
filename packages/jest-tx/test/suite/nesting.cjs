const { boom, failing, gate } = require("./helpers.cjs");

module.exports = (env) => {
  const { test, expect, tx } = env;
  const undo = (db, change) => failing(env, db, change);

  test("an inner failure undoes only the inner call", async () => {
    const db = [];
    await tx.transactional(async () => {
      db.push("before");
      await undo(db, () => db.push("inner"));
      db.push("after");
    }, db);
    expect(db).toEqual(["before", "after"]);
  });

  test("the outermost failure undoes inner successes, also after a timer", async () => {
    const db = [];
    await undo(db, async () => {
      await new Promise((resolve) => setTimeout(resolve));
      await tx.transactional(() => tx.transactional(() => db.push("inner"), db), db);
      expect(db).toEqual(["inner"]);
    });
    expect(db).toEqual([]);
  });

  const race = async (db) => {
    const slow = gate();
    const first = undo(db, async () => {
      db.push("first");
      await slow;
    });
    const second = tx.transactional(() => db.push("second"), db);
    await Promise.resolve();
    expect(db).toEqual(["first"]);
    slow.open();
    await Promise.all([first, second]);
    expect(db).toEqual(["second"]);
  };

  test("separate calls take turns, so a rollback never undoes another's commit", () => race([]));

  test("calls beside each other inside one call take turns too", async () => {
    const db = [];
    await tx.transactional(() => race(db), db);
  });

  test("many calls run in the order of their arrival", async () => {
    const db = [];
    const calls = Array.from({ length: 200 }, (_, index) =>
      tx.transactional(async () => {
        await db.push(index);
        if (index % 2) throw boom;
      }, db),
    );
    await Promise.allSettled(calls);
    expect(db).toEqual(Array.from({ length: 100 }, (_, index) => index * 2));
  });

  test("calls on different dbs neither wait for nor undo each other", async () => {
    const [a, b] = [[], []];
    await undo(a, async () => {
      await tx.transactional(async () => {
        b.push("b");
        await tx.transactional(() => a.push("a"), a);
      }, b);
    });
    expect([a, b]).toEqual([[], ["b"]]);
  });

  test("an outer failure waits for inner calls that still run, and undoes them", async () => {
    const db = [];
    let late;
    await undo(db, () => {
      late = tx.transactional(async () => {
        await new Promise((resolve) => setTimeout(resolve));
        db.push("late");
      }, db);
    });
    await late;
    expect(db).toEqual([]);
  });

  test("a call that was set off inside one that has ended is a separate call", async () => {
    const db = [];
    const [later, slow] = [gate(), gate()];
    let stray;
    await tx.transactional(() => {
      stray = later.then(() => tx.transactional(() => db.push("stray"), db));
    }, db);
    const other = undo(db, () => slow);
    later.open();
    await later;
    slow.open();
    await Promise.all([stray, other]);
    expect(db).toEqual(["stray"]);
  });

  test("beginTransaction nests, and mixes with transactional", async () => {
    const db = [];
    const outer = tx.beginTransaction(db);
    await tx.transactional(() => {
      const kept = tx.beginTransaction(db);
      db.push("kept");
      kept.commit();
      const dropped = tx.beginTransaction(db);
      db.push("dropped");
      dropped.rollback();
    }, db);
    expect(db).toEqual(["kept"]);
    outer.rollback();
    expect(db).toEqual([]);
  });

  test("a transaction that has ended cannot undo later work", () => {
    const db = [];
    const committed = tx.beginTransaction(db);
    committed.commit();
    const outer = tx.beginTransaction(db);
    const inner = tx.beginTransaction(db);
    outer.rollback();
    db.push("later");
    expect(() => committed.rollback()).toThrow("already committed");
    expect(() => inner.commit()).toThrow("already rolled back");
    inner.rollback();
    expect(db).toEqual(["later"]);
  });
};
