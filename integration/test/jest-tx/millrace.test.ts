// An application's data layer, queue and workflow, all on the one pool that jest-tx rolls back.
import { rollbackEach } from "@millrace/jest-tx";
import { jobQueue } from "@millrace/messaging";
import { workflow } from "@millrace/orchestrate/workflow";
import { shutdown } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { PrismaPg } from "@prisma/adapter-pg";
import { drizzle } from "drizzle-orm/node-postgres";
import knex from "knex";
import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import { DataSource } from "typeorm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { PrismaClient } from "../../generated/prisma/client.js";
import { createDatabase, query } from "../support/database.js";

const onPool = (transactionsOn) => (url) => {
  const pool = new pg.Pool({ connectionString: url });
  return { pool, transaction: transactionsOn(pool) };
};

const dataLayers = {
  Drizzle: onPool((pool) => (work) => drizzle(pool).transaction(work)),
  Kysely: onPool((pool) => {
    const db = new Kysely({ dialect: new PostgresDialect({ pool }) });
    return (work) => db.transaction().execute(work);
  }),
  Knex: onPool((pool) => {
    const db = knex({ client: "pg", connectionPool: pool });
    return (work) => db.transaction(work);
  }),
  Prisma: onPool((pool) => {
    const db = new PrismaClient({ adapter: new PrismaPg(pool) });
    return (work) => db.$transaction(work, { maxWait: 60_000, timeout: 60_000 });
  }),
  async TypeORM(url) {
    const source = await new DataSource({ type: "postgres", url }).initialize();
    return { pool: source.driver.master, transaction: (work) => source.transaction(work) };
  },
};

describe.each(Object.entries(dataLayers))("with %s", (_name, connect) => {
  let url;
  let layer;
  let persistence;
  let jobs;
  let order;
  const errors = [];

  beforeAll(async () => {
    url = await createDatabase();
    layer = await connect(url);
    persistence = postgresAdapter(layer.pool);
    jobs = jobQueue("jobs", (_signal, data) => data, { persistence });
    order = workflow(
      "order",
      async (_signal, input, run) => {
        await run.sleep("nap", 20);
        const { value } = await run.waitFor("reply");
        return run.step("join", () => `${input} ${value}`);
      },
      { persistence },
    );
    for (const each of [jobs, order]) each.on("error", (error) => errors.push(error));
    order.work();
  });
  rollbackEach(() => layer.pool);
  afterAll(async () => {
    expect(await shutdown(persistence)).toEqual({ timedOut: false, errors: [] });
    await layer.pool.end();
    expect(await query(url, "SELECT FROM millrace.millrace_jobs")).toEqual([]);
    expect(errors).toEqual([]);
  });

  test.each([1, 2])("test %i runs only the job and the run that it commits", async (n) => {
    const place = (data) => async (client) => {
      await order.start(data, { id: data, client });
      const seq = await jobs.add(data, { client });
      if (data === "dropped") throw new Error("out of stock");
      return seq;
    };
    await expect(layer.transaction(place("dropped"))).rejects.toThrow("out of stock");
    expect(await jobs.result(await layer.transaction(place("kept")))).toBe("kept");
    await order.send("kept", "reply", n);
    expect(await order.result("kept")).toBe(`kept ${n}`);
    expect(await jobs.list()).toMatchObject([{ data: "kept" }]);
    expect(await order.listRuns()).toMatchObject([{ id: "kept" }]);
  });
});
