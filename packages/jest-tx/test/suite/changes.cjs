module.exports = ({ test, expect, tx }) => {
  const changesOf = (db, change) => {
    const transaction = tx.beginTransaction(db);
    change(db);
    const changes = transaction.changes();
    transaction.rollback();
    expect(transaction.changes()).toEqual([]);
    return changes;
  };
  const brief = (db, change) =>
    changesOf(db, change).map(({ op, path }) => `${op} ${path.join(".")}`);

  test("lists inserts, updates and deletes", () => {
    const db = { users: [{ name: "Ada" }], gone: undefined };
    const changes = changesOf(db, () => {
      db.users[0].name = "Eve";
      db.users.push({ name: "Bo" });
      delete db.gone;
    });
    expect(changes).toStrictEqual([
      { op: "UPDATE", path: ["users", 0, "name"], before: "Ada", after: "Eve" },
      { op: "INSERT", path: ["users", 1], before: undefined, after: { name: "Bo" } },
      { op: "DELETE", path: ["gone"], before: undefined, after: undefined },
    ]);
  });

  test("lists nothing for a change that was reverted, or for an equal copy", () => {
    const db = { n: Number.NaN, m: 1, data: { at: new Date(1), tags: new Set([{ id: 1 }]) } };
    const changes = changesOf(db, () => {
      db.m = 2;
      db.m = 1;
      db.data = structuredClone(db.data);
    });
    expect(changes).toEqual([]);
  });

  test("follows rows as they move", () => {
    const rows = () => ({ rows: [{ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 }] });
    expect(brief(rows(), (db) => db.rows.shift())).toEqual(["DELETE rows.0"]);
    expect(brief(rows(), (db) => db.rows.splice(1, 0, {}))).toEqual(["INSERT rows.1"]);
    const filter = (db) => Object.assign(db, { rows: db.rows.filter((row) => row.id % 2) });
    expect(brief(rows(), filter)).toEqual(["DELETE rows.1", "DELETE rows.3"]);
    expect(brief(rows(), (db) => [db.rows.shift(), db.rows[2].id++])).toEqual([
      "DELETE rows.0",
      "UPDATE rows.2.id",
    ]);
  });

  test("lists each changed slot of an array of plain values", () => {
    expect(brief([1, 2, 3], (db) => db.reverse())).toEqual(["UPDATE 0", "UPDATE 2"]);
    expect(brief([0, 1, 0, 5], (db) => db.splice(0, 3, 1, 7, 1))).toEqual([
      "UPDATE 0",
      "UPDATE 1",
      "UPDATE 2",
    ]);
    expect(brief([1, 2, 3], (db) => delete db[1])).toEqual(["DELETE 1"]);
  });

  test("covers Map, Set, Date and bytes", () => {
    const db = { map: new Map([[1, "a"]]), set: new Set(["a"]), at: new Date(1) };
    db.bytes = Uint8Array.of(1);
    const changes = changesOf(db, () => {
      db.map.set(1, "b").set(2, "c");
      db.set.add("b").delete("a");
      db.at.setTime(2);
      db.bytes[0] = 2;
    });
    expect(changes).toEqual([
      { op: "UPDATE", path: ["map", 1], before: "a", after: "b" },
      { op: "INSERT", path: ["map", 2], after: "c" },
      { op: "DELETE", path: ["set", "a"], before: "a" },
      { op: "INSERT", path: ["set", "b"], after: "b" },
      { op: "UPDATE", path: ["at"], before: new Date(1), after: new Date(2) },
      { op: "UPDATE", path: ["bytes"], before: Uint8Array.of(1), after: Uint8Array.of(2) },
    ]);
  });

  test("gives values as they were, which neither later writes nor the rollback alter", () => {
    const db = { from: { tags: new Set([1]), at: new Date(1) } };
    const changes = changesOf(db, () => {
      db.to = db.from;
      delete db.from;
      db.to.tags.add(2);
    });
    expect(changes).toEqual([
      { op: "DELETE", path: ["from"], before: { tags: new Set([1]), at: new Date(1) } },
      { op: "INSERT", path: ["to"], after: { tags: new Set([1, 2]), at: new Date(1) } },
    ]);
  });

  test("lists a change in a shared or cyclic object once", () => {
    const shared = { n: 1 };
    const db = { a: shared, b: shared };
    shared.db = db;
    expect(brief(db, () => shared.n++)).toEqual(["UPDATE a.n"]);
  });

  test("lists a replacement whose content cannot be compared", () => {
    class Money {
      #cents;
      constructor(cents) {
        this.#cents = cents;
      }
      get cents() {
        return this.#cents;
      }
    }
    const [change] = changesOf({ price: new Money(1) }, (db) => {
      db.price = new Money(2);
    });
    expect([change.before.cents, change.after.cents]).toEqual([1, 2]);
    expect(brief({ a: /a/, b: {} }, (db) => Object.assign(db, { a: /b/, b: [] }))).toHaveLength(2);
  });
};
