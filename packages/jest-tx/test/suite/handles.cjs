const { EventEmitter } = require("node:events");
const { fileAdapter } = require("@millrace/utils/file");
const { boom, failing, messageOf } = require("./helpers.cjs");

module.exports = (env) => {
  const { describe, test, expect, tx, core } = env;

  describe.each([
    ["synchronous", (work) => work()],
    ["asynchronous", (work) => new Promise((resolve) => setTimeout(resolve)).then(work)],
  ])("%s { begin, commit, rollback }", (_name, run) => {
    const controls = (broken) => {
      const db = { calls: [] };
      for (const name of ["begin", "commit", "rollback"]) {
        db[name] = function () {
          return run(() => {
            this.calls.push(name);
            if (name === broken) throw new Error(`${name} broke`);
          });
        };
      }
      return db;
    };

    test("is called around each level", async () => {
      const db = controls();
      await tx.transactional(() => failing(env, db, () => db.calls.push("work")), db);
      await (await tx.beginTransaction(db)).rollback();
      expect(db.calls.join(" ")).toBe("begin begin work rollback commit begin rollback");
    });

    test("a failed begin runs nothing, and keeps nobody waiting", async () => {
      const db = controls("begin");
      const attempt = () => tx.transactional(() => db.calls.push("work"), db);
      expect([await messageOf(attempt), await messageOf(attempt)]).toEqual([
        "begin broke",
        "begin broke",
      ]);
      expect(db.calls).toEqual(["begin", "begin"]);
    });

    test("a failed commit rolls back", async () => {
      const db = controls("commit");
      expect(await messageOf(() => tx.transactional(() => 1, db))).toBe("commit broke");
      expect(db.calls).toEqual(["begin", "commit", "rollback"]);
    });

    test("a failed rollback is reported with the error that called for it", async () => {
      const attempt = tx.transactional(() => Promise.reject(boom), controls("rollback"));
      expect(await messageOf(() => attempt)).toBe("boom\nThen: rollback broke");
    });

    test("has no changes to list", async () => {
      const transaction = await tx.beginTransaction(controls());
      expect(() => transaction.changes()).toThrow("only in-memory data");
      await transaction.commit();
    });
  });

  class Vault {
    name = "visible";
    #rows = [];
    add(row) {
      this.#rows.push(row);
    }
  }
  class Connection extends EventEmitter {
    query() {}
    end() {}
  }
  const hidden = new WeakMap();
  class Hidden {
    add(row) {
      hidden.set(this, row);
    }
  }

  test.each([
    ["nothing", undefined, "it is undefined"],
    ["a connection string", "postgres://", 'it is "postgres://"'],
    ["a promise", Promise.resolve({}), "an instance of Promise"],
    ["a WeakMap", new WeakMap(), "an instance of WeakMap"],
    ["private fields", new Vault(), "Vault, which keeps state in #private fields"],
    ["inherited private fields", new (class extends Vault {})(), "#private"],
    ["state in a WeakMap", new Hidden(), "methods but no data"],
    ["state in a closure", { add() {}, all() {} }, "methods but no data"],
    ["another driver", new Connection(), "Connection that looks like another driver"],
    ["a driver that is a function", Object.assign(() => {}, { unsafe() {}, end() {} }), "driver"],
    ["a driver that holds its settings", { config: { port: 1 }, query() {}, end() {} }, "driver"],
    ["a driver with parts", { hooks: [], link: new Hidden(), query() {}, end() {} }, "driver"],
    ["an adapter on files", fileAdapter(__dirname), "an adapter whose data is in files"],
    ["a read-only store", core.derived(() => 1), "read-only store"],
  ])("refuses %s, and says what to pass", async (_name, db, reason) => {
    let ran = false;
    const messages = [
      await messageOf(() => tx.transactional(() => (ran = true), db)),
      await messageOf(() => tx.beginTransaction(db)),
      await messageOf(() => tx.rollbackEach(db)),
    ];
    for (const message of messages) {
      expect(message).toMatch(reason);
      expect(message).toMatch(/Pass in-memory data, .* pg Client or Pool .* { begin, commit, roll/);
    }
    expect(ran).toBe(false);
  });

  test("refuses data that holds a driver's handle, and says where", async () => {
    const db = { services: new Map([["mail", { link: new Connection() }]]) };
    expect(await messageOf(() => tx.beginTransaction(db))).toMatch(
      "db.services.mail.link is a database handle",
    );
  });

  test("accepts a fake whose state is public, whatever else its source has", async () => {
    class Fake {
      static #made = 0;
      rows = [];
      id = ++Fake.#made;
      query() {
        // this.#comment
        return this.rows.push(this.#stamp(), "a.#string", `b.#template`);
      }
      #stamp() {
        return 1;
      }
    }
    const db = new Fake();
    await failing(env, db, () => db.query());
    expect(db.rows).toEqual([]);
  });

  test("accepts an in-memory fake that has a driver's methods", async () => {
    class FakeDatabase {
      tables = { users: [] };
      isOpen = true;
      query(row) {
        this.tables.users.push(row);
      }
      close() {
        this.isOpen = false;
      }
    }
    const db = new FakeDatabase();
    await failing(env, db, () => [db.query("Ada"), db.close()]);
    expect(db).toEqual(new FakeDatabase());
  });

  test("names a bad argument", async () => {
    expect(await messageOf(() => tx.transactional({}, () => {}))).toBe(
      "transactional: callback must be a function; got an object",
    );
    expect(() => tx.rollbackEach()).toThrow("at least one db");
  });
};
