import { jobQueue, topic } from "@millrace/messaging";
import { tempFolder } from "@millrace/testing";
import { hasBetterSqlite } from "@millrace/testing/buildBetterSqlite";
import { shutdown } from "@millrace/utils";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import Database from "better-sqlite3";
import { sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/better-sqlite3";
import knex from "knex";
import { Kysely, SqliteDialect } from "kysely";
import { describe, expect, onTestFinished, test } from "vitest";

/** Each gives the database that its transactions run on, as the guide says to get it. */
const dataLayers = {
  Drizzle(file) {
    const db = drizzle(file);
    return {
      database: db.$client,
      placeOrder: async (inside) =>
        db.transaction((tx) => {
          tx.run(sql`INSERT INTO orders VALUES (1)`);
          inside(tx);
        }),
      close: () => db.$client.close(),
    };
  },

  Kysely(file) {
    const database = new Database(file);
    const db = new Kysely({ dialect: new SqliteDialect({ database }) });
    return {
      database,
      placeOrder: (inside) =>
        db.transaction().execute(async (tx) => {
          await tx.insertInto("orders").values({ id: 1 }).execute();
          inside(tx);
        }),
      close: () => db.destroy(),
    };
  },

  async Knex(filename) {
    const db = knex({ client: "better-sqlite3", connection: { filename }, useNullAsDefault: true });
    const database = await db.client.acquireConnection();
    await db.client.releaseConnection(database);
    return {
      database,
      placeOrder: (inside) =>
        db.transaction(async (tx) => {
          await tx("orders").insert({ id: 1 });
          inside(tx);
        }),
      close: () => db.destroy(),
    };
  },
};

describe.runIf(hasBetterSqlite()).each(Object.keys(dataLayers))("%s on SQLite", (name) => {
  async function openShop({ sharesDatabase }) {
    const file = tempFolder(onTestFinished).file("shop.db");
    const { database, placeOrder, close } = await dataLayers[name](file);
    database.exec("CREATE TABLE orders (id integer PRIMARY KEY)");
    const persistence = sqliteAdapter(sharesDatabase ? database : file);
    onTestFinished(() => shutdown(persistence).then(close));
    const jobs = jobQueue("jobs", (_signal, given) => given, { persistence });
    const events = topic("events", { persistence });
    const stored = () =>
      [database.prepare("SELECT * FROM orders").all(), jobs.list(), events.slice()].map(
        (rows) => rows.length,
      );
    return { placeOrder, jobs, events, stored };
  }

  test("a job and a message roll back and commit with the order", async () => {
    const { placeOrder, jobs, events, stored } = await openShop({ sharesDatabase: true });
    const announce = (outcome) => (client) => {
      jobs.add(outcome, { client });
      events.publish(outcome, { client });
      if (outcome === "dropped") throw new Error("out of stock");
    };
    await expect(placeOrder(announce("dropped"))).rejects.toThrow("out of stock");
    expect(stored()).toEqual([0, 0, 0]);
    await placeOrder(announce("kept"));
    expect(stored()).toEqual([1, 1, 1]);
    expect(await jobs.result(1)).toBe("kept");
  });

  test("a transaction on another connection to the file is refused", async () => {
    const { placeOrder, jobs, stored } = await openShop({ sharesDatabase: false });
    await expect(placeOrder((client) => jobs.add(1, { client }))).rejects.toThrow(
      `give ${name} and sqliteAdapter the same open database`,
    );
    expect(stored()).toEqual([0, 0, 0]);
  });
});
