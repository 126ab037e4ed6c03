const { failing, gate, messageOf, testThatTimesOut } = require("./helpers.cjs");

module.exports = (env) => {
  const { describe, test, expect, beforeAll, beforeEach, afterAll, tx } = env;

  describe("with several dbs", () => {
    const [rows, index] = [[], new Map()];
    tx.rollbackEach(rows, index);
    beforeAll(() => void rows.push("seed"));
    afterAll(() => expect([rows, index.size]).toEqual([["seed"], 0]));

    test.each([1, 2])("test %i starts from the seed", async (id) => {
      expect([rows, index.size]).toEqual([["seed"], 0]);
      await tx.transactional(() => rows.push(id), rows);
      await failing(env, rows, () => rows.pop());
      expect(rows).toEqual(["seed", id]);
      index.set(id, id);
      tx.beginTransaction(rows);
    });

    describe("and a nested describe", () => {
      beforeEach(() => void rows.push("fixture"));
      tx.rollbackEach(rows);
      test.each([1, 2])("test %i has the fixture once", (id) => {
        expect(rows).toEqual(["seed", "fixture"]);
        rows.push(id);
      });
    });
  });

  describe("with getters", () => {
    let db;
    const other = [];
    tx.rollbackEach(
      () => db,
      async () => other,
    );
    beforeAll(() => {
      db = { n: 0 };
    });
    test.each([1, 2])("test %i finds the db that beforeAll made", () => {
      expect([db.n++, other.push("a")]).toEqual([0, 1]);
    });
  });

  if (env.test.failing) {
    describe("with Jest's done callback", () => {
      const db = [];
      tx.rollbackEach(db);
      test.each([1, 2])("test %i is waited for", (id, done) => {
        expect(db).toEqual([]);
        setTimeout(() => tx.transactional(() => db.push(id), db).then(() => done(), done));
      });
    });
  }

  if (env.test.extend) {
    describe("with Vitest's fixtures", () => {
      const db = [];
      tx.rollbackEach(db);
      for (const id of [1, 2]) {
        test.extend({ row: id })(`test ${id} gets its fixture`, ({ row }) => {
          expect([db.push(row), row]).toEqual([1, id]);
        });
      }
    });
  }

  describe("after a test times out inside transactional", () => {
    const db = [];
    const wake = gate();
    let hung;
    let queued;
    let later;
    tx.rollbackEach(db);

    testThatTimesOut(env, "the test hangs", () => {
      hung = failing(env, db, () => db.push("hung") && wake);
      queued = messageOf(() => tx.transactional(() => db.push("queued"), db));
      later = wake.then(() => messageOf(() => tx.transactional(() => db.push("later"), db)));
      return hung;
    });

    test("the next is not kept waiting, undone, or written to", async () => {
      await tx.transactional(() => db.push("next"), db);
      wake.open();
      await hung;
      expect(await queued).toMatch("has ended");
      expect(await later).toMatch('"the test hangs", which has timed out');
      expect(db).toEqual(["next"]);
    });
  });

  describe("after a test that finished", () => {
    const db = [];
    const request = gate();
    let server;
    tx.rollbackEach(db);
    test("starts something that goes on", () => {
      server = request.then(() => tx.transactional(() => db.push("served"), db));
      expect(db).toEqual([]);
    });
    test("that thing works for the next test", async () => {
      request.open();
      await server;
      expect(db).toEqual(["served"]);
    });
  });
};
