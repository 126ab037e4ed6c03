const { boom, messageOf } = require("./helpers.cjs");

module.exports = ({ test, expect, tx }) => {
  const setUp = () => {
    const db = { users: [{ name: "Ada" }] };
    const rename = () => {
      db.users[0].name = "Eve";
    };
    const halfway = () => {
      rename();
      throw boom;
    };
    return { db, rename, halfway };
  };

  test("toRollBack passes for a failure that leaves no trace", async () => {
    const { db, halfway } = setUp();
    const atomic = () => tx.transactional(halfway, db);
    await expect(atomic).toRollBack(db);
    expect(await messageOf(() => expect(atomic).not.toRollBack(db))).toMatch("left db as it was");
  });

  test("toRollBack shows what a failure left behind", async () => {
    const { db, halfway } = setUp();
    expect(await messageOf(() => expect(halfway).toRollBack(db))).toMatch(
      `fn failed with Error "boom" and left db changed:\n\n+ UPDATE db.users[0].name: 'Ada' → 'Eve'`,
    );
  });

  test("toRollBack fails when nothing failed", async () => {
    expect(await messageOf(() => expect(() => {}).toRollBack({}))).toMatch("but it succeeded");
  });

  test("toChange takes any order, dotted paths, omitted values and asymmetric matchers", async () => {
    const { db, rename } = setUp();
    await expect(async () => [rename(), db.users.push({ at: new Date() })]).toChange(db, [
      { op: "INSERT", path: ["users", 1], after: { at: expect.any(Date) } },
      { op: "UPDATE", path: "users.0.name", after: "Eve" },
    ]);
    expect(db.users).toHaveLength(2);
    await expect(() => {}).toChange(db, []);
    await expect(() => db.users.pop()).not.toChange(db, []);
  });

  test("toChange shows what is missing, what is extra and what was met", async () => {
    const { db, rename } = setUp();
    const check = () =>
      expect(() => [rename(), db.users.push(new Set([1]))]).toChange(db, [
        { op: "UPDATE", path: ["users", 0, "name"] },
        { op: "INSERT", path: ["users", 1], after: new Set([2]) },
      ]);
    expect(await messageOf(check)).toMatch(
      [
        "- INSERT db.users[1]: Set(1) { 2 }",
        "+ INSERT db.users[1]: Set(1) { 1 }",
        "  UPDATE db.users[0].name: 'Ada' → 'Eve'",
      ].join("\n"),
    );
  });

  test("toChange cuts a long list short, and passes on an error of fn", async () => {
    const { db, halfway } = setUp();
    const fill = () => db.users.push(...Array(60).keys());
    expect(await messageOf(() => expect(fill).toChange(db, []))).toMatch("… and 10 more");
    expect(await messageOf(() => expect(halfway).not.toChange(db, []))).toBe("boom");
  });

  test.each([
    [() => expect(1).toRollBack({}), "must be a function; got 1"],
    [() => expect(() => {}).toChange({}), "changes must be an array"],
    [() => expect(() => {}).not.toChange({}, [{ op: "ADD" }]), "changes[0].op must be one of"],
    [() => expect(() => {}).toRollBack({ begin() {}, commit() {}, rollback() {} }), "in-memory"],
  ])("bad input %# is named", async (check, message) => {
    expect(await messageOf(check)).toMatch(message);
  });
};
