const fc = require("fast-check");

const MAKERS = [
  () => ({}),
  () => Object.create(null),
  () => [],
  () => new Map(),
  () => new Set(),
  () => new Date(0),
  () => new Uint8Array(3),
];
const KEYS = ["a", "b", "c", "__proto__", 0, 1, 5, Symbol("s"), Symbol("t")];
const PLAIN = [undefined, null, 0, -0, Number.NaN, "", 1n];

/** One random write to one of `objects`, which may make it hold any other. */
function write(objects, [at, action, keyAt, valueAt]) {
  const target = objects[at % objects.length];
  const values = [...PLAIN, ...objects];
  const [key, value] = [KEYS[keyAt % KEYS.length], values[valueAt % values.length]];
  const define = (descriptor) =>
    Object.defineProperty(target, key, { configurable: true, ...descriptor });
  if (target instanceof Uint8Array) target[keyAt % 3] = valueAt;
  else if (action === 0) Reflect.deleteProperty(target, key);
  else if (action === 1) define({ get: () => value });
  else if (action === 2) define({ value, writable: false, enumerable: false });
  else if (action > 4 && target instanceof Date) target.setTime(valueAt);
  else if (action > 4 && target instanceof Set) target.delete(value) || target.add(value);
  else if (action > 4 && target instanceof Map) target.delete(key) || target.set(key, value);
  else if (action === 5 && Array.isArray(target)) target.length = keyAt % 7;
  else define({ value, writable: true, enumerable: true });
}

/** All that can be seen of the objects, as a flat list to compare by identity. */
function observe(objects) {
  return objects.flatMap((target) => [
    ...Reflect.ownKeys(target).flatMap((key) => [
      key,
      ...Object.entries(Object.getOwnPropertyDescriptor(target, key)).flat(),
    ]),
    ...(target instanceof Map || target instanceof Set ? [...target.entries()].flat() : []),
    target instanceof Date ? target.getTime() : "end",
  ]);
}

const same = (a, b) => a.length === b.length && a.every((item, at) => Object.is(item, b[at]));

module.exports = ({ test, expect, tx }) => {
  const small = fc.nat(40);
  const writes = fc.array(fc.tuple(small, fc.nat(6), small, small), { maxLength: 30, size: "max" });
  const options = { seed: 20_240_229, numRuns: 300 };

  test("any graph comes back exactly from any writes, level by level", () => {
    const makers = fc.array(fc.constantFrom(...MAKERS), { minLength: 1, maxLength: 8 });
    const levels = fc.array(fc.tuple(writes, fc.boolean()), { minLength: 1, maxLength: 4 });
    const restores = fc.property(makers, writes, levels, (kinds, seeding, plan) => {
      const db = kinds.map((make) => make());
      for (const step of seeding) write(db, step);
      const open = plan.map(([steps, keeps]) => {
        const level = { seen: observe(db), transaction: tx.beginTransaction(db), keeps };
        for (const step of steps) write(db, step);
        return level;
      });
      for (const { seen, transaction, keeps } of open.reverse()) {
        const expected = keeps ? observe(db) : seen;
        if (keeps) transaction.commit();
        else transaction.rollback();
        expect(same(observe(db), expected)).toBe(true);
        if (!keeps) expect(transaction.changes()).toEqual([]);
      }
    });
    fc.assert(restores, options);
  });

  test("applying an array's changes to the old array gives the new one", () => {
    const list = fc.array(fc.nat(5), { maxLength: 8 });
    const applies = fc.property(list, list, (before, after) => {
      const db = [...before];
      const transaction = tx.beginTransaction(db);
      db.splice(0, db.length, ...after);
      const changes = transaction.changes();
      transaction.rollback();
      const deleted = changes.filter(({ op }) => op === "DELETE").map(({ path }) => path[0]);
      const rebuilt = before.filter((_, index) => !deleted.includes(index));
      for (const { op, path, after: value } of changes) {
        if (op !== "DELETE") rebuilt.splice(path[0], op === "UPDATE" ? 1 : 0, value);
      }
      expect(rebuilt).toEqual(after);
    });
    fc.assert(applies, options);
  });
};
