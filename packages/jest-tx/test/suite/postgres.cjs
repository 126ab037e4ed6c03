const pg = require("pg");
const Cursor = require("pg-cursor");
const { freshSchema } = require("./freshSchema.cjs");
const { failing, gate, messageOf, testThatTimesOut } = require("./helpers.cjs");

const add = (name) => `INSERT INTO t VALUES ('${name}')`;
const ALL = "SELECT name FROM t ORDER BY name";

/** Each script must give, query by query, what it gives on a connection with no test around it. */
const SCRIPTS = {
  "a unique violation that is caught": [add("a"), add("a"), add("b")],
  "every spelling": [
    ["begin", "commit", "rollback"],
    ["START TRANSACTION", "END", "ABORT"],
    ["/* a /* b */ */ Begin Work; -- c", ";COMMIT WORK;", "\nROLLBACK TRANSACTION AND NO CHAIN"],
    [
      "BEGIN ISOLATION LEVEL SERIALIZABLE, READ WRITE NOT DEFERRABLE",
      "end transaction",
      "abort work",
    ],
  ].flatMap(([begin, commit, rollback], n) => [begin, add(n), commit, begin, add("x"), rollback]),
  "misspelt control": ["BEGIN IMMEDIATE", add("a"), "COMMIT NOW", "ROLLBACK"],
  "a failed transaction": ["BEGIN", add("a"), add("a"), "SELECT 1", "SAVEPOINT s", "COMMIT"],
  "stray control": [add("a"), "COMMIT", "ROLLBACK", "SAVEPOINT s", "RELEASE s", "END AND CHAIN"],
  "BEGIN twice": ["BEGIN", add("a"), "BEGIN", add("b"), "ROLLBACK", add("c")],
  chains: [
    "BEGIN",
    add("a"),
    "COMMIT AND CHAIN",
    add("b"),
    "ROLLBACK AND CHAIN",
    add("c"),
    "ABORT",
  ],
  savepoints: [
    ...["BEGIN", 'SAVEPOINT "S"', add("a"), "SAVEPOINT S", add("a"), "RELEASE s", "ROLLBACK TO s"],
    ...[add("b"), "SAVEPOINT s", "RELEASE s", "ROLLBACK WORK TO SAVEPOINT s", "ROLLBACK TO none"],
    ...["ROLLBACK TO s", 'RELEASE SAVEPOINT "S"', "COMMIT"],
  ],
  "several statements in one query": [
    `BEGIN; ${add("a")}; COMMIT; ${add("b")}; ROLLBACK; SELECT 1 AS n`,
    `${add("c")}; BEGIN; ${add("d")}; ROLLBACK`,
    `BEGIN; ${add("e")}; COMMIT; ${add("f")}; ${add("e")}`,
    `${add("g")}; ${add("g")}`,
    `BEGIN; ${add("a")}; COMMIT`,
    "ROLLBACK",
    "",
  ],
  "control words that control nothing": [
    `BEGIN; ${add("; COMMIT; ''")}; INSERT INTO t VALUES (E'\\'; END;'), ($a$; END; $$ $a$); END`,
    `DO $$ BEGIN ${add("do")}; END $$; SELECT 1 AS "; END"`,
    `CREATE OR REPLACE FUNCTION one() RETURNS int LANGUAGE sql
      BEGIN ATOMIC SELECT 0; SELECT CASE WHEN true THEN 1 END; END; COMMIT; SELECT one()`,
  ],
  "read-only transactions": [
    ...["BEGIN READ ONLY", add("a"), "ROLLBACK", "BEGIN READ ONLY", "SELECT 1", "COMMIT", add("b")],
    ...["BEGIN", "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY", add("c"), "END"],
  ],
  "deferred constraints": [
    "INSERT INTO child VALUES ('a')",
    ...["BEGIN", "INSERT INTO child VALUES ('a')", "COMMIT"],
    ...["BEGIN", "INSERT INTO child VALUES ('a')", add("a"), "COMMIT"],
    ...["BEGIN", "INSERT INTO child VALUES ('b')", add("b"), "COMMIT", "TRUNCATE child"],
  ],
  "local settings": [
    "BEGIN",
    "SET LOCAL app.tenant = 'a'; SET LOCAL TIME ZONE 'Asia/Tokyo'; SET LOCAL ROLE pg_monitor",
    { text: "SELECT set_config($1, $2, true)", values: ["app.user", "b"] },
    "SELECT set_config('app.kept', 'c', false), current_setting('app.tenant')",
    "COMMIT",
    `SELECT current_setting('app.tenant') a, current_setting('app.user') b,
      current_setting('app.kept') c, current_setting('timezone') d, current_user`,
  ],
  "config objects": [
    { text: "BEGIN", name: "begin" },
    { text: "INSERT INTO t VALUES ($1) RETURNING name", values: ["a"], rowMode: "array" },
    { text: "COMMIT", values: [] },
    { text: "SELECT $1; COMMIT", values: [1] },
  ],
};

async function play(client, script) {
  const facts = ({ command, rowCount, rows }) => ({ command, rowCount, rows });
  const outcomes = [];
  for (const query of [...script, ALL]) {
    const outcome = await client.query(query).then(
      (result) => (Array.isArray(result) ? result.map(facts) : facts(result)),
      (error) => error.code,
    );
    outcomes.push([query, outcome]);
  }
  return outcomes;
}

module.exports = (env) => {
  const { describe, test, expect, beforeAll, beforeEach, afterEach, afterAll, tx } = env;
  const { config, observe } = freshSchema(
    env,
    `CREATE TABLE t (name text UNIQUE);
    CREATE TABLE child (parent text REFERENCES t (name) DEFERRABLE INITIALLY DEFERRED)`,
  );
  const committed = async () => (await observe(ALL)).map((row) => row.name);
  const namesIn = async (db) => (await db.query(ALL)).rows.map((row) => row.name);

  describe.each(["Client", "Pool"])("a %s", (kind) => {
    const make = (extra) => new pg[kind]({ ...config, ...extra });
    const connect = (db) => (kind === "Client" ? db.connect().then(() => {}) : undefined);

    describe("transactional", () => {
      let db;
      const checkOut = () => (kind === "Pool" ? db.connect() : db);
      beforeEach(() => {
        db = make({ max: 1 });
        return connect(db);
      });
      afterEach(async () => {
        if (!db.ending) await db.end();
        await observe("DELETE FROM child; DELETE FROM t");
      });

      test.each(Object.keys(SCRIPTS))("behaves as it does outside a test: %s", async (name) => {
        let inside;
        await failing(env, db, async () => {
          inside = await play(await checkOut(), SCRIPTS[name]);
        });
        expect(await committed()).toEqual([]);
        const plain = new pg.Client(config);
        await plain.connect();
        const outside = await play(plain, SCRIPTS[name]);
        await plain.end();
        expect(inside).toEqual(outside);
      });

      test("commits at the end, and nests", async () => {
        await tx.transactional(async () => {
          await tx.transactional(() => db.query(add("a")), db);
          await failing(env, db, () => db.query(`BEGIN; ${add("b")}; COMMIT; DROP TABLE child`));
          expect([await namesIn(db), await committed()]).toEqual([["a"], []]);
        }, db);
        expect(await committed()).toEqual(["a"]);
      });

      test("separate calls take turns, and a query that nobody awaits is included", async () => {
        await Promise.all([
          failing(env, db, () => void db.query(add("a"))),
          tx.transactional(() => void db.query(add("b")), db),
        ]);
        expect(await committed()).toEqual(["b"]);
      });

      test("beginTransaction works awaited or not", async () => {
        const first = tx.beginTransaction(db);
        await db.query(add("a"));
        const ended = first.rollback();
        const second = await tx.beginTransaction(db);
        await db.query(add("b"));
        await Promise.all([ended, second.commit()]);
        expect(await committed()).toEqual(["b"]);
      });

      test("callbacks and cursors work, and their errors spoil nothing", () =>
        failing(env, db, async () => {
          const viaCallback = (call) => new Promise((done) => call((...args) => done(args)));
          const [, result] = await viaCallback((done) => db.query("SELECT $1::int n", [1], done));
          expect(result.rows).toEqual([{ n: 1 }]);
          const client = await checkOut();
          const [error] = await viaCallback((callback) => client.query({ text: "no", callback }));
          expect(error.code).toBe("42601");
          const cursor = client.query(new Cursor("SELECT generate_series(1, 3) n"));
          expect(await cursor.read(2)).toEqual([{ n: 1 }, { n: 2 }]);
          await cursor.close();
          const broken = client.query(new Cursor("SELECT 1 / 0"));
          expect(await messageOf(() => broken.read(1))).toBe("division by zero");
          const commit = client.query(new Cursor("COMMIT"));
          expect(await messageOf(() => commit.read(1))).toMatch("as text");
          expect(await messageOf(() => client.query("PREPARE TRANSACTION 'a'"))).toMatch("cannot");
          expect(await namesIn(client)).toEqual([]);
        }));

      test("does not commit a transaction that the code left open", async () => {
        const work = async () => (await checkOut()).query(`BEGIN; ${add("a")}`);
        expect(await messageOf(() => tx.transactional(work, db))).toMatch("BEGIN without a COMMIT");
        expect(await namesIn(db)).toEqual([]);
      });

      test("afterwards it is as before", async () => {
        const methods = () => ["query", "connect", "end"].map((key) => Object.hasOwn(db, key));
        await failing(env, db, () => db.query(add("a")));
        expect(methods()).toEqual([false, false, false]);
        await db.query(`BEGIN; ${add("b")}; COMMIT`);
        expect(await committed()).toEqual(["b"]);
      });

      test("a lost connection has rolled back, and cannot commit", async () => {
        const lose = async () => {
          db.on("error", () => {});
          await db.query(add("a"));
          await messageOf(() => db.query("SELECT pg_terminate_backend(pg_backend_pid())"));
        };
        await failing(env, db, lose);
        await db.end();
        db = make();
        await connect(db);
        expect(await messageOf(() => tx.transactional(lose, db))).toMatch(/connection/i);
        expect(await committed()).toEqual([]);
      });

      test("the code may end it", async () => {
        await failing(env, db, () => db.query(add("a")).then(() => db.end()));
        expect(await committed()).toEqual([]);
      });

      test("a failure to connect is reported, and the callback does not run", async () => {
        const broken = make({ options: "-c no_such_setting=1" });
        const attempt = () => tx.transactional(() => observe(add("a")), broken);
        for (const message of [await messageOf(attempt), await messageOf(attempt)]) {
          expect(message).toMatch(kind === "Pool" ? "no_such_setting" : "not connected");
        }
        expect(await committed()).toEqual([]);
        await broken.end();
      });

      if (kind === "Client") {
        test.each([true, false])("stays inside an open transaction (new pg: %s)", async (isNew) => {
          if (!isNew) db.getTransactionStatus = undefined;
          await db.query(`BEGIN; ${add("a")}`);
          await failing(env, db, () => db.query(add("b")));
          await tx.transactional(() => db.query(add("c")), db);
          expect([await namesIn(db), await committed()]).toEqual([["a", "c"], []]);
          await db.query("ROLLBACK");
          await tx.transactional(() => db.query(add("d")), db);
          expect(await committed()).toEqual(["d"]);
        });

        test("reports a COMMIT that it could not reach", async () => {
          const query = db.query.bind(db);
          const transaction = await tx.beginTransaction(db);
          await query("COMMIT");
          expect(await messageOf(transaction.rollback)).toMatch("may have been kept");
        });
      }
    });

    describe("rollbackEach", () => {
      const db = make();
      const [wake, wakeAfterAll] = [gate(), gate()];
      let late;
      let later;
      beforeAll(() => connect(db));
      afterAll(() => db.end());

      describe("in its describe", () => {
        tx.rollbackEach(db);

        test.each([1, 2])("test %i starts empty", async () => {
          await db.query(`BEGIN; ${add("a")}; COMMIT`);
          expect(await namesIn(db)).toEqual(["a"]);
        });

        testThatTimesOut(env, "a test times out", () => {
          const write = () => messageOf(() => db.query(add("late")));
          [late, later] = [wake.then(write), wakeAfterAll.then(write)];
          return late;
        });

        test("and its write during the next test is refused", async () => {
          wake.open();
          expect(await late).toMatch("has timed out");
          expect(await namesIn(db)).toEqual([]);
        });
      });

      describe("after its describe", () => {
        test("such a write is still refused, and other queries are not", async () => {
          wakeAfterAll.open();
          expect(await later).toMatch("has timed out");
          expect(await namesIn(db)).toEqual([]);
        });
      });
    });
  });
};
