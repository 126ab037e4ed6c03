const { runInNewContext } = require("node:vm");
const { boom, failing, messageOf } = require("./helpers.cjs");

module.exports = (env) => {
  const { test, expect, tx } = env;
  const undo = (db, change) => failing(env, db, change);

  test("keeps the changes and returns the value, sync or async", async () => {
    const db = { users: [] };
    expect(await tx.transactional(() => db.users.push("Ada"), db)).toBe(1);
    expect(await tx.transactional(async () => db.users.push("Bo"), db)).toBe(2);
    expect(db).toEqual({ users: ["Ada", "Bo"] });
  });

  test.each([[boom], ["text"], [undefined]])("rethrows %s as it is", async (thrown) => {
    const db = { n: 0 };
    const attempt = tx.transactional(() => {
      db.n = 1;
      throw thrown;
    }, db);
    expect(db.n).toBe(0);
    await expect(attempt).rejects.toBe(thrown);
  });

  test("restores in place, also an object that was changed after it was detached", async () => {
    const ada = { name: "Ada", tags: ["a"] };
    const users = [ada];
    const db = { users };
    await undo(db, () => {
      db.users = [];
      users.pop().tags.push("b");
      ada.name = "Eve";
    });
    expect(db.users).toBe(users);
    expect(users[0]).toBe(ada);
    expect(ada).toEqual({ name: "Ada", tags: ["a"] });
  });

  test("removes added keys and returns deleted ones in their order, symbols too", async () => {
    const [x, y] = [Symbol("x"), Symbol("y")];
    const db = { 2: 0, a: 1, b: undefined, c: -0, [x]: { n: 1 }, [y]: Number.NaN };
    await undo(db, () => {
      db[x].n = 2;
      for (const key of ["a", x, 2]) delete db[key];
      Object.assign(db, { a: 1, c: 0, d: 4, [Symbol("z")]: 1 });
    });
    expect(Reflect.ownKeys(db)).toEqual(["2", "a", "b", "c", x, y]);
    expect([db.c, db[x]]).toEqual([-0, { n: 1 }]);
  });

  test("treats __proto__ as a key, and restores prototypes", async () => {
    const db = { parsed: JSON.parse('{"__proto__":{"n":1}}'), bare: Object.create(null) };
    await undo(db, () => {
      Reflect.deleteProperty(db.parsed, "__proto__");
      Object.setPrototypeOf(db.bare, { inherited: 1 });
    });
    expect(JSON.stringify(db.parsed)).toBe('{"__proto__":{"n":1}}');
    expect(Object.getPrototypeOf(db.parsed)).toBe(Object.prototype);
    expect(Object.getPrototypeOf(db.bare)).toBe(null);
  });

  test("restores arrays with their holes, length and other properties", async () => {
    const sparse = Object.assign([], { 1: "b", 4000000000: "z", note: "n" });
    const db = { sparse, dense: [3, 1, 2] };
    await undo(db, () => {
      sparse.length = 1;
      sparse[0] = "a";
      delete sparse.note;
      db.dense.sort().push(4);
    });
    expect(Object.keys(sparse)).toEqual(["1", "4000000000", "note"]);
    expect(sparse.length).toBe(4000000001);
    expect(db.dense).toEqual([3, 1, 2]);
  });

  test.each([3, 1000])("restores the other properties of an array of %i", async (length) => {
    const make = () => Array.from({ length }, (_, index) => index);
    const symbol = Symbol("s");
    const db = { bare: make(), hidden: Object.defineProperty(make(), "meta", { value: { n: 1 } }) };
    db.tagged = Object.assign(make(), { [symbol]: 1 });
    await undo(db, () => {
      Object.defineProperty(db.bare, "added", { value: 1, configurable: true });
      delete db.bare[1];
      db.hidden.meta.n = db.tagged[symbol] = 2;
    });
    expect(Reflect.ownKeys(db.bare)).toEqual(Reflect.ownKeys(make()));
    expect([db.hidden.meta.n, db.tagged[symbol]]).toEqual([1, 1]);
  });

  test("restores a Map and a Set in order, with their keys and members", async () => {
    const [key, member] = [{ id: 1 }, { id: 2 }];
    const db = { map: new Map().set(key, { n: 1 }).set("b", 2), set: new Set([member, 1]) };
    await undo(db, () => {
      const value = db.map.get(key);
      key.id = member.id = value.n = 9;
      db.map.delete(key);
      db.map.set(key, value).set("c", 3);
      db.set.delete(member);
      db.set.add(member);
    });
    expect([...db.map].flat()).toEqual([{ id: 1 }, { n: 1 }, "b", 2]);
    expect([...db.set]).toEqual([{ id: 2 }, 1]);
    expect(db.map.has(key) && db.set.has(member)).toBe(true);
  });

  test("does not call the overrides of a Map's subclass", async () => {
    class Counting extends Map {
      sets = 0;
      set(key, value) {
        this.sets++;
        return super.set(key, value);
      }
    }
    const db = new Counting().set("a", 1);
    await undo(db, () => db.set("a", 2).set("b", 3));
    expect([db.sets, [...db]]).toEqual([1, [["a", 1]]]);
  });

  test("restores dates, patterns, errors and URLs", async () => {
    const db = {
      at: new Date(5),
      pattern: /a/g,
      error: new Error("a"),
      url: new URL("a://b/?c=1"),
    };
    db.query = new URLSearchParams("a=1&a=2");
    await undo(db, () => {
      db.at.setTime(Number.NaN);
      db.pattern.test("a");
      db.error.message = "b";
      db.url.searchParams.set("c", "2");
      db.query.set("a", "3");
    });
    expect([db.at.getTime(), db.pattern.lastIndex, db.error.message]).toEqual([5, 0, "a"]);
    expect([db.url.href, `${db.query}`]).toEqual(["a://b/?c=1", "a=1&a=2"]);
  });

  test("restores binary data, and no byte outside a view", async () => {
    const shared = Buffer.from([1, 2, 3, 4]);
    const growing = new ArrayBuffer(2, { maxByteLength: 8 });
    const db = {
      part: shared.subarray(0, 2),
      floats: Float64Array.of(1.5),
      view: new DataView(new ArrayBuffer(1)),
      tracking: new Uint8Array(growing).fill(7),
    };
    await undo(db, () => {
      shared.fill(9);
      db.floats[0] = 2;
      db.view.setInt8(0, 1);
      growing.resize(0);
    });
    expect([...shared]).toEqual([1, 2, 9, 9]);
    expect([db.floats[0], db.view.getInt8(0), [...db.tracking]]).toEqual([1.5, 0, [7, 7]]);
  });

  test.each([
    ["another context", () => runInNewContext("({ m: new Map(), d: new Date(1), a: [] })")],
    ["structuredClone", () => structuredClone({ m: new Map(), d: new Date(1), a: [] })],
  ])("knows the built-in types of %s", async (_name, make) => {
    const db = make();
    await undo(db, () => [db.m.set(1, 1), db.d.setTime(2), db.a.push(1)]);
    expect([db.m.size, db.d.getTime(), db.a.length]).toEqual([0, 1, 0]);
  });

  test("restores class instances and cycles", async () => {
    class Account {
      balance = 10;
      self = this;
      withdraw(amount) {
        this.balance -= amount;
        this.self = null;
      }
    }
    const db = new Account();
    await undo(db, () => db.withdraw(3));
    expect(db.balance).toBe(10);
    expect(db.self).toBe(db);
  });

  test("restores through a proxy", async () => {
    const bound = { get: (map, key) => map[key]?.bind?.(map) ?? map[key] };
    const db = new Proxy({ n: 1, map: new Proxy(new Map(), bound) }, {});
    await undo(db, () => [db.n++, db.map.set(1, 1)]);
    expect([db.n, db.map.size]).toEqual([1, 0]);
  });

  test("restores accessors and attributes without running a getter or setter", async () => {
    const explode = () => {
      throw new Error("ran an accessor");
    };
    const db = Object.defineProperties(
      { plain: 1, list: Object.defineProperty([], 0, { get: explode }) },
      {
        computed: { get: explode, set: explode, configurable: true },
        source: { get: explode },
        hidden: { value: 1, writable: true, configurable: true },
      },
    );
    const before = Object.getOwnPropertyDescriptors(db);
    await undo(db, () => {
      Object.defineProperties(db, { computed: { value: 2 }, plain: { get: explode } });
      Object.defineProperty(db, "hidden", { value: 2, enumerable: true });
    });
    for (const key of ["plain", "computed", "hidden"]) {
      expect(Object.getOwnPropertyDescriptor(db, key)).toEqual(before[key]);
    }
  });

  test("restores what frozen and sealed objects hold", async () => {
    const db = Object.freeze({ sealed: Object.seal({ n: 1 }), map: Object.freeze(new Map()) });
    await undo(db, () => [db.sealed.n++, db.map.set(1, 1)]);
    expect([db.sealed.n, db.map.size]).toEqual([1, 0]);
  });

  test("accepts an object that was frozen unchanged, or sealed with a new value", async () => {
    const db = { frozen: { list: [1] }, sealed: { n: 1 } };
    await undo(db, () => {
      Object.freeze(Object.freeze(db.frozen).list);
      Object.seal(db.sealed).n = 2;
    });
    expect(db).toEqual({ frozen: { list: [1] }, sealed: { n: 1 } });
  });

  test("names what was changed and then frozen, and restores the rest", async () => {
    const db = { users: [{ n: 1 }], count: 1 };
    const error = await tx
      .transactional(() => {
        db.users[0].n = db.count = 2;
        Object.freeze(db.users[0]);
        throw boom;
      }, db)
      .catch((thrown) => thrown);
    expect(error.message).toMatch(/^boom\nThen: .*db\.users\[0\]: it was changed and then frozen/);
    expect(error.cause).toBe(boom);
    expect(db.count).toBe(1);
  });

  test("says so when a buffer has been transferred", async () => {
    const db = { bytes: new Uint8Array(2) };
    const transaction = tx.beginTransaction(db);
    structuredClone(db.bytes.buffer, { transfer: [db.bytes.buffer] });
    expect(await messageOf(transaction.rollback)).toMatch(/db\.bytes: its buffer has been transf/);
  });

  test("leaves streams and timers running", async () => {
    const { PassThrough } = require("node:stream");
    const db = { out: new PassThrough(), timer: setTimeout(() => {}, 60_000) };
    await undo(db, () => [db.out.write("a"), db.timer.unref()]);
    expect([String(db.out.read()), db.timer.hasRef()]).toEqual(["a", false]);
    clearTimeout(db.timer);
  });

  test("handles a chain 100,000 deep", async () => {
    const last = { n: 1 };
    let db = last;
    for (let depth = 0; depth < 100_000; depth++) db = { next: db };
    const transaction = tx.beginTransaction(db);
    last.n = 2;
    expect(transaction.changes().map(({ path }) => path.length)).toEqual([100_001]);
    db.next = null;
    expect(transaction.changes()).toHaveLength(1);
    transaction.rollback();
    expect(last.n).toBe(1);
  });

  test("handles collections of 200,000", async () => {
    const list = Array.from({ length: 200_000 }, (_, index) => index);
    const db = { list, map: new Map(list.entries()), set: new Set(list) };
    await undo(db, () => [list.splice(0), db.map.clear(), db.set.clear()]);
    expect([list.length, db.map.size, db.set.size]).toEqual([200_000, 200_000, 200_000]);
    expect(list.every((value, index) => value === index)).toBe(true);
  });
};
