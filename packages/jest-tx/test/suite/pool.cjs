const fc = require("fast-check");
const pg = require("pg");
const Cursor = require("pg-cursor");
const { freshSchema } = require("./freshSchema.cjs");
const { boom, failing, messageOf } = require("./helpers.cjs");

module.exports = (env) => {
  const { test, expect, afterAll, tx, timers } = env;
  const { config, observe } = freshSchema(
    env,
    `CREATE TABLE t (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, name text UNIQUE,
      token uuid DEFAULT gen_random_uuid(), n int DEFAULT 0, twice int GENERATED ALWAYS AS (n * 2) STORED);
    CREATE TABLE child (parent int REFERENCES t)`,
  );
  const pool = new pg.Pool(config);
  tx.rollbackEach(pool);
  afterAll(async () => {
    await pool.end();
    expect(await observe("SELECT * FROM t")).toEqual([]);
  });

  const add = async (on, name) =>
    (await on.query("INSERT INTO t (name) VALUES ($1) RETURNING *", [name])).rows[0];
  const rows = async () => (await pool.query("SELECT * FROM t ORDER BY name")).rows;
  const names = async () => (await rows()).map((row) => row.name);
  const begin = async () => {
    const client = await pool.connect();
    await client.query("BEGIN");
    return client;
  };
  const inTransaction = async (work) => {
    const client = await begin();
    try {
      await work(client);
      await client.query("COMMIT");
    } catch (error) {
      await client.query("ROLLBACK");
      throw error;
    } finally {
      client.release();
    }
  };

  test("of transactions that start together, only those that fail are undone", async () => {
    await add(pool, "counter");
    const increment = (index) => async (client) => {
      const { rows } = await client.query("SELECT n FROM t FOR UPDATE");
      await client.query("UPDATE t SET n = $1", [rows[0].n + 1]);
      if (index % 2) throw boom;
    };
    await Promise.allSettled(Array.from({ length: 40 }, (_, at) => inTransaction(increment(at))));
    expect((await rows())[0].n).toBe(20);
  });

  test.each([
    ["the first fails first", ["a ROLLBACK", "b COMMIT"], "b"],
    ["the first fails last", ["b COMMIT", "a ROLLBACK"], "b"],
    ["the second fails first", ["b ROLLBACK", "a COMMIT"], "a"],
    ["the second fails last", ["a COMMIT", "b ROLLBACK"], "a"],
  ])("interleaved transactions keep the survivor's very rows: %s", async (_name, ends, kept) => {
    const clients = { a: await begin(), b: await begin() };
    const made = { a: [], b: [] };
    for (const [index, name] of ["a", "b", "a", "b"].entries()) {
      const row = await add(clients[name], `${name}${index}`);
      await clients[name].query("INSERT INTO child VALUES ($1)", [row.id]);
      made[name].push(row);
    }
    for (const [name, sql] of ends.map((end) => end.split(" "))) await clients[name].query(sql);
    expect(await rows()).toEqual(made[kept]);
    expect((await pool.query("SELECT * FROM child")).rowCount).toBe(2);
  });

  test("a transaction may wait for the pool, also under fake timers", async () => {
    timers.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], doNotFake: ["nextTick"] });
    const attempt = inTransaction(async (client) => {
      await add(client, "dropped");
      await add(pool, "audit");
      await pool.query("UPDATE t SET n = n + 1 WHERE name = 'audit'");
      await add(client, "dropped");
    });
    expect(await messageOf(() => attempt.finally(() => timers.useRealTimers()))).toMatch("unique");
    expect(await rows()).toMatchObject([{ name: "audit", n: 1 }]);
  });

  test("says so when the other's work rested on what was rolled back", async () => {
    const level = await tx.beginTransaction(pool);
    const client = await begin();
    await add(client, "a");
    await pool.query("UPDATE t SET n = 1");
    await client.query("ROLLBACK");
    expect(await messageOf(level.rollback)).toMatch('"UPDATE t SET n = 1" could not be repeated');
  });

  test("any interleaving on separate rows ends as on separate connections", async () => {
    const ACTIONS = ["BEGIN", "COMMIT", "ROLLBACK", "SAVEPOINT s", "ROLLBACK TO s", "RELEASE s"];
    const action = fc.oneof(fc.constantFrom(...ACTIONS, "SELECT 1 / 0"), fc.constant("INSERT"));
    const steps = fc.array(fc.tuple(fc.nat(2), action), { minLength: 80, maxLength: 80 });
    const other = new pg.Pool(config);
    const play = async (on, plan) => {
      const clients = await Promise.all([on.connect(), on.connect(), on.connect()]);
      const outcomes = [];
      for (const client of clients) await client.query("BEGIN; SAVEPOINT s");
      for (const [index, [who, step]] of plan.entries()) {
        const sql = step === "INSERT" ? `INSERT INTO t (name) VALUES ('${index}')` : step;
        const outcome = await clients[who].query(sql).catch((error) => error);
        outcomes.push(outcome.code ?? outcome.command);
      }
      for (const client of clients) await client.query("COMMIT").then(() => client.release());
      return [outcomes, (await on.query("SELECT name FROM t ORDER BY name")).rows];
    };
    for (const plan of fc.sample(steps, { seed: 7, numRuns: 2 })) {
      const level = await tx.beginTransaction(pool);
      const inside = await play(pool, plan);
      await level.rollback();
      expect(inside).toEqual(await play(other, plan));
      await other.query("DELETE FROM t");
    }
    await other.end();
  });

  test("a client looks like pg's, and its release rolls back what it left open", async () => {
    const client = await begin();
    const notices = [];
    client.on("notice", (notice) => notices.push(notice.message));
    await client.query("DO $$ BEGIN RAISE NOTICE 'hello'; END $$");
    await add(client, "a");
    expect(client).toBeInstanceOf(pg.Client);
    expect([client.escapeLiteral("'"), client.getTransactionStatus()]).toEqual(["''''", "T"]);
    client.release(boom);
    expect(() => client.release()).toThrow("already been released");
    expect([notices, await names()]).toEqual([["hello"], []]);
  });

  test("a checked-out client can be db itself", async () => {
    const client = await pool.connect();
    await failing(env, client, () => add(client, "a"));
    await tx.transactional(() => add(client, "b"), client);
    client.release();
    expect(await names()).toEqual(["b"]);
  });

  test("a client kept past its transaction is refused, and a stuck one holds nothing up", async () => {
    const other = new pg.Pool(config);
    let client;
    await failing(env, other, async () => {
      client = await other.connect();
      await add(client, "a");
      await client.query(new Cursor("SELECT generate_series(1, 9)")).read(1);
    });
    expect(await messageOf(() => add(client, "b"))).toMatch("has ended");
    await other.end();
  });
};
