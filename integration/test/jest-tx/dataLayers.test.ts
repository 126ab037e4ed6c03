import { PGlite } from "@electric-sql/pglite";
import { beginTransaction, rollbackEach, transactional } from "@millrace/jest-tx";
import { PrismaPg } from "@prisma/adapter-pg";
import { drizzle as drizzleOnPg } from "drizzle-orm/node-postgres";
import { integer, pgTable } from "drizzle-orm/pg-core";
import { drizzle as drizzleOnPGlite } from "drizzle-orm/pglite";
import { drizzle as drizzleOnPostgresJs } from "drizzle-orm/postgres-js";
import knex from "knex";
import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import postgres4 from "postgres";
import postgres3 from "postgres3";
import { DataTypes, Sequelize } from "sequelize";
import { DataSource, EntitySchema } from "typeorm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PrismaClient } from "../../generated/prisma/client.js";
import { createDatabase, query } from "../support/database.js";

const TABLE = "CREATE TABLE orders (id integer PRIMARY KEY); INSERT INTO orders VALUES (0)";
const boom = new Error("boom");

// Each gives the handle for jest-tx, and the layer's own ways to write, read and transact.
function withDrizzle(handle, db, close) {
  const orders = pgTable("orders", { id: integer("id") });
  return {
    handle,
    close,
    add: (id, on = db) => on.insert(orders).values({ id }).execute(),
    all: () => db.select().from(orders),
    transaction: (work) => db.transaction(work),
    nested: (tx, work) => tx.transaction(work),
  };
}

const withPostgresJs = (postgres, options) => (url) => {
  const sql = postgres(url, options);
  return {
    handle: sql,
    close: () => sql.end(),
    add: (id, on = sql) => on`INSERT INTO ${on("orders")} ${on({ id })}`.execute(),
    all: () => sql`SELECT id FROM orders`,
    transaction: (work) => sql.begin("isolation level serializable", work),
    nested: (tx, work) => tx.savepoint(work),
  };
};

const withSequelize = (optionsFor) => (url) => {
  const sequelize = new Sequelize(url, { logging: false, ...optionsFor(new URL(url)) });
  const id = { type: DataTypes.INTEGER, primaryKey: true };
  const Order = sequelize.define("order", { id }, { timestamps: false });
  return {
    handle: sequelize,
    close: () => sequelize.close(),
    add: (id, transaction) => Order.create({ id }, { transaction }),
    all: () => Order.findAll(),
    transaction: (work) => sequelize.transaction({ isolationLevel: "SERIALIZABLE" }, work),
    nested: (transaction, work) => sequelize.transaction({ transaction }, work),
  };
};

const ON_A_SERVER = {
  Knex(url) {
    const pool = new pg.Pool({ connectionString: url });
    const db = knex({ client: "pg", connectionPool: pool });
    return {
      handle: pool,
      close: () => db.destroy().then(() => pool.end()),
      add: (id, on = db) => on("orders").insert({ id }).then(),
      all: () => db("orders"),
      transaction: (work) => db.transaction(work),
      nested: (tx, work) => tx.transaction(work),
    };
  },
  async TypeORM(url) {
    const Order = new EntitySchema({
      name: "orders",
      columns: { id: { type: Number, primary: true } },
    });
    const source = await new DataSource({ type: "postgres", url, entities: [Order] }).initialize();
    return {
      handle: source.driver.master,
      close: () => source.destroy(),
      add: (id, on = source.manager) => on.insert(Order, { id }),
      all: () => source.manager.find(Order),
      transaction: (work) => source.transaction("SERIALIZABLE", work),
      nested: (tx, work) => tx.transaction(work),
    };
  },
  Prisma(url) {
    const pool = new pg.Pool({ connectionString: url });
    const prisma = new PrismaClient({ adapter: new PrismaPg(pool) });
    return {
      handle: pool,
      close: () => prisma.$disconnect().then(() => pool.end()),
      add: (id, on = prisma) => on.order.create({ data: { id } }).then(),
      all: () => prisma.order.findMany(),
      transaction: (work) => prisma.$transaction(work, { maxWait: 60_000, timeout: 60_000 }),
    };
  },
  Kysely(url) {
    const pool = new pg.Pool({ connectionString: url });
    const db = new Kysely({ dialect: new PostgresDialect({ pool }) });
    return {
      handle: pool,
      close: () => db.destroy(),
      add: (id, on = db) => on.insertInto("orders").values({ id }).execute(),
      all: () => db.selectFrom("orders").select("id").execute(),
      transaction: (work) => db.transaction().execute(work),
    };
  },
  "Drizzle on pg"(url) {
    const pool = new pg.Pool({ connectionString: url });
    return withDrizzle(pool, drizzleOnPg(pool), () => pool.end());
  },
  "Drizzle on postgres.js"(url) {
    const sql = postgres4(url);
    return withDrizzle(sql, drizzleOnPostgresJs(sql), () => sql.end());
  },
  Sequelize: withSequelize(() => ({})),
  "Sequelize with a pool of one": withSequelize(() => ({ pool: { max: 1 } })),
  "Sequelize with a read replica": withSequelize(({ hostname: host, port }) => ({
    replication: { write: { host, port }, read: [{ host, port }] },
  })),
  "postgres.js 3": withPostgresJs(postgres3, {}),
  "postgres.js 3 with a pool of one": withPostgresJs(postgres3, { max: 1, fetch_types: false }),
  "postgres.js 4": withPostgresJs(postgres4, {}),
  "postgres.js 4 with a pool of one": withPostgresJs(postgres4, { max: 1, fetch_types: false }),
};

const ON_PGLITE = {
  PGlite: (db) => ({
    handle: db,
    add: (id, on = db) => on.sql`INSERT INTO orders VALUES (${id})`,
    all: async () => (await db.query("SELECT id FROM orders")).rows,
    transaction: (work) => db.transaction(work),
  }),
  "Drizzle on PGlite": (db) => withDrizzle(db, drizzleOnPGlite(db)),
};

function testLayer(open, { canOverlap }) {
  let layer;
  let committedRows;
  const ids = async () => Array.from(await layer.all(), (row) => row.id).sort();
  const addAndFail = (id) => async (tx) => {
    await layer.add(id, tx);
    throw boom;
  };

  beforeAll(async () => {
    [layer, committedRows] = await open();
  });
  afterAll(async () => {
    expect(await committedRows()).toEqual([{ id: 0 }]);
    await layer.close?.();
  });
  rollbackEach(() => layer.handle);

  test.each([1, 2])("test %i finds only the seed, commits, rolls back and recovers", async () => {
    expect(await ids()).toEqual([0]);
    await layer.add(1);
    await layer.transaction((tx) => layer.add(2, tx));
    await expect(layer.transaction(addAndFail(3))).rejects.toBe(boom);
    await expect(layer.add(1)).rejects.toThrow();
    await expect(layer.transaction((tx) => layer.add(2, tx))).rejects.toThrow();
    expect(await ids()).toEqual([0, 1, 2]);
  });

  test("of transactions that start together, only the one that fails is undone", async () => {
    const works = [(tx) => layer.add(1, tx), addAndFail(2), (tx) => layer.add(3, tx)];
    await Promise.allSettled([...works.map(layer.transaction), layer.add(4)]);
    expect(await ids()).toEqual([0, 1, 3, 4]);
  });

  test("a nested transaction is undone alone", async ({ skip }) => {
    if (!layer.nested) skip();
    await layer.transaction(async (tx) => {
      await layer.nested(tx, (inner) => layer.add(1, inner));
      await expect(layer.nested(tx, addAndFail(2))).rejects.toBe(boom);
      await expect(layer.nested(tx, (inner) => layer.add(1, inner))).rejects.toThrow();
      await layer.add(3, tx);
    });
    expect(await ids()).toEqual([0, 1, 3]);
  });

  test.runIf(canOverlap)("a write beside a transaction outlives its rollback", async () => {
    const failing = layer.transaction(async (tx) => {
      await layer.add(1, tx);
      await layer.add(2);
      throw boom;
    });
    await expect(failing).rejects.toBe(boom);
    expect(await ids()).toEqual([0, 2]);
  });

  describe("a test that times out", () => {
    let resume;
    let lateWrite;
    const writeLate = () => {
      lateWrite = new Promise((resolve) => (resume = resolve)).then(() => layer.add(9));
      return lateWrite.catch(() => {});
    };
    test.fails("is left behind", writeLate, 30);
    test("cannot write during the next", async () => {
      resume();
      await expect(lateWrite).rejects.toThrow();
      expect(await ids()).toEqual([0]);
    });
  });

  test("transactional and beginTransaction take the handle too", async () => {
    await transactional(() => layer.add(1), layer.handle);
    const level = await beginTransaction(layer.handle);
    await layer.transaction((tx) => layer.add(2, tx));
    await level.rollback();
    expect(await ids()).toEqual([0, 1]);
  });
}

describe.each(Object.entries(ON_A_SERVER))("%s", (_name, connect) => {
  const open = async () => {
    const url = await createDatabase();
    await query(url, TABLE);
    return [await connect(url), () => query(url, "SELECT id FROM orders")];
  };
  testLayer(open, { canOverlap: true });
});

describe("in process", () => {
  let db;
  beforeAll(async () => {
    db = new PGlite();
    // It has not started yet, and queries itself as it does.
    await transactional(() => db.exec(TABLE), db);
  });
  afterAll(() => db.close());

  describe.each(Object.entries(ON_PGLITE))("%s", (_name, connect) => {
    const committedRows = async () => (await db.query("SELECT id FROM orders")).rows;
    testLayer(() => [connect(db), committedRows], { canOverlap: false });
  });

  /** What PGlite's own API gives, which must not depend on jest-tx. */
  async function observePGlite() {
    const seen = [
      await db.exec("BEGIN; INSERT INTO orders VALUES (1); SELECT 1 AS one; ROLLBACK"),
      await db.query("SELECT $1::int[] AS list", [[1, 2]], { rowMode: "array" }),
      await db.query("SELECT 1; COMMIT").catch((error) => error.code),
    ];
    let kept;
    let beside;
    await db.transaction(async (tx) => {
      kept = tx;
      beside = db.query("SELECT count(*)::int FROM orders");
      seen.push(await tx.exec("INSERT INTO orders VALUES (2)"), tx.closed);
      await tx.rollback();
    });
    seen.push(await beside, kept.closed, await kept.query("SELECT").catch(String));
    const swallowing = db.transaction((tx) => tx.query("SELECT 1 / 0").catch(() => {}));
    return [...seen, await swallowing.catch((error) => error.code)];
  }

  test("PGlite answers as it does outside a transaction of jest-tx", async () => {
    expect(await transactional(observePGlite, db)).toEqual(await observePGlite());
  });

  test("data that holds a PGlite is refused", () => {
    expect(() => beginTransaction({ db, rows: [] })).toThrow("db.db is a database handle");
  });
});

describe("what no rollback would reach is refused", () => {
  // None of these connects.
  const url = "postgres://127.0.0.1/unused";
  const sequelize = new Sequelize(url);
  const replicated = new Sequelize(url, { replication: { write: {}, read: [{}] } });
  const builder = knex({ client: "pg", connection: url });
  afterAll(() => Promise.all([sequelize.close(), replicated.close(), builder.destroy()]));

  test.each([
    ["Sequelize's empty pool", sequelize.connectionManager.pool, "pass the Sequelize instance"],
    ["its pool of replicas", replicated.connectionManager.pool, "pass the Sequelize instance"],
    ["its connection manager", sequelize.connectionManager, "pass the Sequelize instance"],
    ["data that holds Sequelize", { sequelize }, "db.sequelize is a database handle"],
    ["Sequelize on MySQL", new Sequelize({ dialect: "mysql", dialectModule: {} }), "on mysql"],
    ["Knex's empty pool", builder.client.pool, "a pool of connections"],
    ["Knex", builder, "a pg Client or Pool"],
    ["TypeORM", new DataSource({ type: "postgres", url }), "a pg Client or Pool"],
    ["Prisma", new PrismaClient({ adapter: new PrismaPg(url) }), "a pg Client or Pool"],
  ])("%s", async (_name, handle, message) => {
    await expect(transactional(() => {}, handle)).rejects.toThrow(message);
  });
});
