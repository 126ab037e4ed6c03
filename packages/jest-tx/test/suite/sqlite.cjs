const { failing, gate, messageOf, testThatTimesOut } = require("./helpers.cjs");

const drivers = [
  ["better-sqlite3", require("./betterSqlite.cjs")],
  ["@photostructure/sqlite", require("@photostructure/sqlite").DatabaseSync],
].filter(([, Database]) => Database);
const builtIn = process.getBuiltinModule?.("node:sqlite");
if (builtIn) drivers.push(["node:sqlite", builtIn.DatabaseSync]);

module.exports = (env) => {
  const { describe, test, expect, beforeAll, beforeEach, afterEach, afterAll, tx } = env;
  if (!builtIn) test.skip("node:sqlite (needs Node 22)", () => {});

  describe.each(drivers)("%s", (driver, Database) => {
    const open = () => {
      const opened = new Database(":memory:");
      opened.exec("CREATE TABLE t (name TEXT UNIQUE)");
      return opened;
    };
    const namesIn = (from) =>
      Array.from(from.prepare("SELECT name FROM t ORDER BY name").all(), (row) => row.name);
    const testIf = (condition) => (condition ? test : () => {});

    describe("transactional", () => {
      let db;
      const add = (name) => db.prepare("INSERT INTO t VALUES (?)").run(name);
      const names = () => namesIn(db);
      /** Checks what `work` leaves inside a transaction, and that none of it stays. */
      const leaves = async (expected, work) => {
        await failing(env, db, async () => {
          await work();
          expect(names()).toEqual(expected);
        });
        expect(names()).toEqual([]);
      };
      beforeEach(() => {
        db = open();
      });
      afterEach(() => void (db.open !== false && db.isOpen !== false && db.close()));

      test("commits, rolls back and nests, tables included", async () => {
        await tx.transactional(async () => {
          add("kept");
          await failing(env, db, () => db.exec("DROP TABLE t"));
        }, db);
        await failing(env, db, () => tx.transactional(() => add("inner"), db));
        expect(names()).toEqual(["kept"]);
      });

      test.each([
        ["BEGIN", "COMMIT", "ROLLBACK"],
        ["begin immediate;", "end;", "rollback;"],
        ["/* a */ Begin\nExclusive Transaction -- b", ";END TRANSACTION", "ROLLBACK TRANSACTION"],
        ['BEGIN DEFERRED TRANSACTION "a b"', "commit/**/transaction x", "\trollback transaction x"],
        ["SAVEPOINT a", 'RELEASE "A"', "ROLLBACK"],
        ["SAVEPOINT [a]", "COMMIT", "ROLLBACK"],
      ])("makes savepoints of %j, %j and %j", async (begin, commit, rollback) => {
        for (const run of [(sql) => db.exec(sql), (sql) => db.prepare(sql).run()]) {
          await leaves(["kept"], () => {
            for (const step of [begin, "INSERT INTO t VALUES ('kept')", commit]) run(step);
            for (const step of [begin, "INSERT INTO t VALUES ('dropped')", rollback]) run(step);
          });
        }
      });

      test("splits scripts, but not strings, comments or triggers", () =>
        leaves(["; COMMIT; '", "copy"], () =>
          db.exec(`BEGIN; CREATE TABLE [a; end] (b);
            CREATE TEMP TRIGGER copy AFTER INSERT ON [a; end] BEGIN
              SELECT CASE WHEN 1 THEN 2 END; INSERT INTO t VALUES ('copy');
            END; -- ; ROLLBACK;
            INSERT INTO "a; end" VALUES (1); /* ; ROLLBACK; */
            INSERT INTO t VALUES ('; COMMIT; '''); COMMIT`),
        ));

      test("the code's own savepoints work", () =>
        leaves(["a", "c"], () =>
          db.exec(`BEGIN; INSERT INTO t VALUES ('a'); SAVEPOINT s; INSERT INTO t VALUES ('b');
            ROLLBACK TRANSACTION TO SAVEPOINT s; INSERT INTO t VALUES ('c'); RELEASE s; COMMIT`),
        ));

      test("the code goes on after a unique violation", () =>
        leaves(["a", "b"], async () => {
          add("a");
          expect(await messageOf(() => add("a"))).toMatch("UNIQUE");
          add("b");
        }));

      test("a stray COMMIT ends nothing, and a second BEGIN fails as ever", () =>
        leaves(["a"], async () => {
          add("a");
          db.exec("COMMIT; ROLLBACK; BEGIN");
          expect(await messageOf(() => db.exec("BEGIN"))).toMatch("within a transaction");
          expect(await messageOf(() => db.exec("COMMIT WORK"))).toMatch("syntax error");
        }));

      test.each([
        ["DEFERRABLE INITIALLY DEFERRED", "SELECT 1"],
        ["", "PRAGMA defer_foreign_keys = ON"],
      ])("COMMIT checks a foreign key that is deferred by %j or %j", (clause, pragma) =>
        leaves(["parent"], async () => {
          db.exec(`CREATE TABLE child (parent REFERENCES t (name) ${clause})`);
          db.exec(`BEGIN; ${pragma}; INSERT INTO child VALUES ('parent')`);
          expect(await messageOf(() => db.exec("COMMIT"))).toBe("FOREIGN KEY constraint failed");
          add("parent");
          db.exec("COMMIT");
          expect(db.prepare("PRAGMA defer_foreign_keys").get().defer_foreign_keys).toBe(0);
        }),
      );

      test("nothing leaks after SQLite rolls back by itself, and a commit says so", async () => {
        const conflict = async () => {
          add("a");
          const insert = db.prepare("INSERT OR ROLLBACK INTO t VALUES ('a')");
          expect(await messageOf(() => insert.run())).toMatch("UNIQUE");
          add("b");
        };
        await leaves(["b"], conflict);
        expect(await messageOf(() => tx.transactional(conflict, db))).toMatch("SQLite itself");
        expect(names()).toEqual([]);
      });

      test("does not commit a transaction that the code left open", async () => {
        const attempt = () => tx.transactional(() => db.exec("BEGIN") || add("a"), db);
        expect(await messageOf(attempt)).toMatch("BEGIN without a COMMIT");
        expect(names()).toEqual([]);
      });

      test("stays inside a transaction that was open before", async () => {
        db.exec("BEGIN");
        await tx.transactional(() => add("a"), db);
        db.exec("ROLLBACK");
        expect(names()).toEqual([]);
      });

      test("afterwards the database and its statements are as before", async () => {
        const shape = () => [Reflect.ownKeys(db), db.exec, db.prepare, db.prepare("SELECT 1").run];
        const before = shape();
        let statements;
        await leaves([], () => {
          statements = ["BEGIN", "COMMIT"].map((sql) => db.prepare(sql));
        });
        expect(shape()).toEqual(before);
        statements[0].run();
        expect(db.inTransaction ?? db.isTransaction).toBe(true);
        statements[1].run();
        expect(await messageOf(() => db.exec("COMMIT"))).toMatch("no transaction is active");
      });

      test("a spy that puts our method back later breaks nothing", async () => {
        let exec;
        await leaves([], () => {
          exec = db.exec;
        });
        Object.defineProperty(db, "exec", { value: exec, configurable: true, writable: true });
        await leaves(["a"], () => db.exec("BEGIN; INSERT INTO t VALUES ('a'); COMMIT"));
      });

      test("a database that was closed has rolled back, and cannot commit", async () => {
        await failing(env, db, () => db.close());
        db = open();
        expect(await messageOf(() => tx.transactional(() => db.close(), db))).toMatch("closed");
      });

      const locksStatements = driver === "@photostructure/sqlite";

      testIf(!locksStatements)("covers statements prepared before, on this db only", async () => {
        const other = open();
        const prepare = (on) => ["BEGIN", "COMMIT", "ROLLBACK"].map((sql) => on.prepare(sql));
        const [[begin, commit, rollback], [otherBegin, otherCommit]] = [db, other].map(prepare);
        await leaves(["kept"], () => {
          begin.run();
          add("kept");
          otherBegin.run();
          otherCommit.run();
          commit.run();
          begin.run();
          add("dropped");
          rollback.run();
        });
        expect(other.inTransaction ?? other.isTransaction).toBe(false);
        other.close();
      });

      testIf(locksStatements)("reports a COMMIT that it could not reach", async () => {
        const commit = db.prepare("COMMIT");
        const transaction = tx.beginTransaction(db);
        commit.run();
        expect(await messageOf(transaction.rollback)).toMatch("may have been kept");
      });

      testIf(locksStatements)("isTransaction tells of the code's own transaction", () =>
        leaves([], () => {
          expect(db.isTransaction).toBe(false);
          db.exec("BEGIN");
          expect(db.isTransaction).toBe(true);
        }),
      );

      testIf(driver === "better-sqlite3")("db.transaction works, also if made before", () => {
        const addAll = db.transaction((...all) => all.map(add));
        return leaves(["a", "b"], async () => {
          addAll.immediate("a", "b");
          expect(await messageOf(() => addAll("c", "a"))).toMatch("UNIQUE");
        });
      });
    });

    describe("rollbackEach", () => {
      const db = open();
      const wake = gate();
      let begin;
      let commit;
      let late;
      tx.rollbackEach(db);
      beforeAll(() => {
        [begin, commit] = ["BEGIN", "COMMIT"].map((sql) => db.prepare(sql));
        db.exec("BEGIN; INSERT INTO t VALUES ('seed'); COMMIT");
      });
      afterAll(() => void db.close());

      test.each([1, 2])("test %i starts from the seed", () => {
        expect(namesIn(db)).toEqual(["seed"]);
        begin.run();
        db.exec("DELETE FROM t");
        commit.run();
        begin.run();
      });

      testThatTimesOut(env, "a test times out", () => {
        const insert = db.prepare("INSERT INTO t VALUES ('late')");
        const writes = [() => insert.run(), () => db.exec("DELETE FROM t")];
        late = wake.then(() => Promise.all(writes.map(messageOf)));
        return late;
      });

      test("and its late writes are refused", async () => {
        wake.open();
        for (const message of await late) expect(message).toMatch("has timed out");
        expect(namesIn(db)).toEqual(["seed"]);
      });
    });
  });
};
