// This file is type-checked, which shows that `add` and `publish` accept each transaction's type.
import type { JobQueue, Topic } from "@millrace/messaging";
import { PrismaPg } from "@prisma/adapter-pg";
import { drizzle } from "drizzle-orm/node-postgres";
import { integer, pgTable } from "drizzle-orm/pg-core";
import { drizzle as drizzleOnPostgresJs } from "drizzle-orm/postgres-js";
import knex from "knex";
import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import postgres from "postgres";
import { Sequelize } from "sequelize";
import { DataSource } from "typeorm";
import { PrismaClient } from "../../generated/prisma/client.js";

type Client = NonNullable<Parameters<JobQueue<unknown, unknown, "async">["add"]>[1]>["client"] &
  NonNullable<Parameters<Topic<unknown, "async">["publish"]>[1]>["client"];

interface DataLayer {
  /** The object that begins transactions, which is easily passed in place of one. */
  root: object;
  /** Inserts an order in a transaction, then calls `inside`. It rolls back if that rejects. */
  placeOrder(id: number, inside: (client: Client) => Promise<void>): Promise<unknown>;
  close(): Promise<unknown>;
}

const orders = pgTable("orders", { id: integer().primaryKey() });

export const dataLayers: Record<string, (url: string) => DataLayer> = {
  pg(url) {
    const pool = new pg.Pool({ connectionString: url });
    return {
      root: pool,
      async placeOrder(id, inside) {
        const client = await pool.connect();
        try {
          await client.query("BEGIN");
          await client.query("INSERT INTO orders VALUES ($1)", [id]);
          await inside(client);
          await client.query("COMMIT");
        } catch (error) {
          await client.query("ROLLBACK");
          throw error;
        } finally {
          client.release();
        }
      },
      close: () => pool.end(),
    };
  },

  "Drizzle on pg"(url) {
    const db = drizzle(url);
    return {
      root: db,
      placeOrder: (id, inside) =>
        db.transaction(async (tx) => {
          await tx.insert(orders).values({ id });
          await inside(tx);
        }),
      close: () => db.$client.end(),
    };
  },

  "Drizzle on postgres.js"(url) {
    const db = drizzleOnPostgresJs(url);
    return {
      root: db,
      placeOrder: (id, inside) =>
        db.transaction(async (tx) => {
          await tx.insert(orders).values({ id });
          await inside(tx);
        }),
      close: () => db.$client.end(),
    };
  },

  Kysely(url) {
    const dialect = new PostgresDialect({ pool: new pg.Pool({ connectionString: url }) });
    const db = new Kysely<{ orders: { id: number } }>({ dialect });
    return {
      root: db,
      placeOrder: (id, inside) =>
        db.transaction().execute(async (tx) => {
          await tx.insertInto("orders").values({ id }).execute();
          await inside(tx);
        }),
      close: () => db.destroy(),
    };
  },

  Knex(url) {
    const db = knex({ client: "pg", connection: url });
    return {
      root: db,
      placeOrder: (id, inside) =>
        db.transaction(async (tx) => {
          await tx("orders").insert({ id });
          await inside(tx);
        }),
      close: () => db.destroy(),
    };
  },

  Prisma(url) {
    const db = new PrismaClient({ adapter: new PrismaPg({ connectionString: url }) });
    return {
      root: db,
      placeOrder: (id, inside) =>
        db.$transaction(
          async (tx) => {
            await tx.order.create({ data: { id } });
            await inside(tx);
          },
          { maxWait: 60_000, timeout: 60_000 },
        ),
      close: () => db.$disconnect(),
    };
  },

  Sequelize(url) {
    const db = new Sequelize(url, { logging: false });
    return {
      root: db,
      placeOrder: (id, inside) =>
        db.transaction(async (transaction) => {
          await db.query("INSERT INTO orders VALUES ($1)", { bind: [id], transaction });
          await inside(transaction);
        }),
      close: () => db.close(),
    };
  },

  TypeORM(url) {
    const source = new DataSource({ type: "postgres", url });
    const ready = source.initialize();
    return {
      root: source.manager,
      placeOrder: async (id, inside) =>
        (await ready).transaction(async (manager) => {
          await manager.query("INSERT INTO orders VALUES ($1)", [id]);
          await inside(manager);
        }),
      close: async () => (await ready).destroy(),
    };
  },

  "postgres.js"(url) {
    const sql = postgres(url);
    return {
      root: sql,
      placeOrder: (id, inside) =>
        sql.begin(async (tx) => {
          await tx`INSERT INTO orders VALUES (${id})`;
          await inside(tx);
        }),
      close: () => sql.end(),
    };
  },

  "postgres.js with camel-case columns"(url) {
    const sql = postgres(url, { transform: postgres.camel });
    return {
      root: sql,
      placeOrder: (id, inside) =>
        sql.begin(async (tx) => {
          await tx`INSERT INTO orders VALUES (${id})`;
          await inside(tx);
        }),
      close: () => sql.end(),
    };
  },
};
