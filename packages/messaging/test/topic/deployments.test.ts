import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import pg from "pg";
import { describe, expect, inject, it, onTestFinished, vi } from "vitest";
import { postgresTopics } from "../../src/topic/store/postgres/migrations.js";
import { sqliteTopics } from "../../src/topic/store/sqlite/migrations.js";
import { link } from "../support/bridges.js";
import { startProgram } from "../support/programs.js";
import { range } from "../support/queues.js";
import { closedAfterTest, newSchema, postgres, sqlite, sqliteFile } from "../support/storages.js";
import {
  nextOf,
  openSubscription,
  openTopic,
  publishAll,
  until,
  values,
} from "../support/topics.js";

const HOUR = 3_600_000;

async function connect(url = inject("postgresUrl")) {
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

async function newDatabase(options = "") {
  const name = newSchema();
  await (await connect()).query(`CREATE DATABASE ${name} ${options}`);
  return Object.assign(new URL(inject("postgresUrl")), { pathname: name }).href;
}

const topicAt = (target, options = {}, topicOptions = {}) =>
  openTopic({ persistence: closedAfterTest(postgresAdapter(target, options)), ...topicOptions });

/** Inserts into, updates and deletes from each of the topics' tables. */
async function useEveryTable(events, value = "a") {
  const other = openTopic();
  other.publish(value, { key: value });
  await link({ events: { topic: events } }, { events: { topic: other } });
  const consumer = openSubscription(events, { name: undefined, retry: { backoff: () => 0 } });
  await consumer.nack((await nextOf(consumer)).seq);
  const message = await nextOf(consumer);
  expect(message).toMatchObject({ value, key: value, attempts: 2 });
  expect([await consumer.extend(message.seq), await consumer.ack(message.seq)]).toEqual([
    true,
    true,
  ]);
  await publishAll(events, range(3));
  other.publish("last");
  await until(events.latest, (latest) => latest?.value === "last");
  await consumer.seek("latest");
  await consumer.destroy();
}

describe("a topic on PostgreSQL as it is set up", () => {
  it("works under a publication of all tables, and names its tables with our prefix", async () => {
    const url = await newDatabase();
    const admin = await connect(url);
    await admin.query("CREATE PUBLICATION everything FOR ALL TABLES");
    await useEveryTable(topicAt(url, { schema: "public" }, { maxSize: 2 }));
    const { rows } = await admin.query(`
      SELECT relname AS name FROM pg_class WHERE relnamespace = 'public'::regnamespace
      UNION SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace`);
    expect(rows.filter(({ name }) => !name.startsWith("millrace_"))).toEqual([]);
  });

  it.each(["repeatable read", "serializable"])(
    "rejects no concurrent call at %s",
    async (level) => {
      const url = new URL(inject("postgresUrl"));
      url.searchParams.set(
        "options",
        `-c default_transaction_isolation=${level.replace(" ", "\\ ")}`,
      );
      const schema = newSchema();
      const taken = await Promise.all(
        range(4).map(async () => {
          const events = topicAt(url.href, { schema });
          const consumer = openSubscription(events);
          const seqs = [];
          for (const i of range(15)) {
            await events.publish(i);
            const [{ seq }] = await consumer.pull();
            await consumer.ack(seq);
            seqs.push(seq);
          }
          return seqs;
        }),
      );
      expect(taken.flat().sort((a, b) => a - b)).toEqual(range(60, 1));
    },
  );

  it("gives a serialization error to a transaction that is older than the topic", async () => {
    const client = await connect();
    await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
    const events = openTopic({ persistence: postgres.create()() });
    await expect(events.publish("a", { client })).rejects.toMatchObject({ code: "40001" });
    await client.query("ROLLBACK; BEGIN ISOLATION LEVEL REPEATABLE READ");
    await events.publish("a", { client });
    await client.query("COMMIT");
    expect(values(await events.slice())).toEqual(["a"]);
  });

  it("stays in its own schema after a rename", async () => {
    const [url, before, after] = [inject("postgresUrl"), newSchema(), newSchema()];
    const first = topicAt(url, { schema: before });
    await first.publish("old");
    await first.destroy();
    await (await connect()).query(`ALTER SCHEMA ${before} RENAME TO ${after}`);
    const [fresh, renamed] = [before, after].map((schema) => topicAt(url, { schema }));
    await Promise.all([fresh.publish("fresh"), renamed.publish("renamed")]);
    expect(values(await openSubscription(fresh).pull(9))).toEqual(["fresh"]);
    expect(values(await openSubscription(renamed).pull(9))).toEqual(["old", "renamed"]);
  });

  it("needs only to read and write rows, once it is migrated", async () => {
    const [url, schema, role] = [inject("postgresUrl"), newSchema(), newSchema()];
    await openTopic({ persistence: closedAfterTest(postgresAdapter(url, { schema })) }, "other")
      .ready;
    await (await connect()).query(`
      CREATE ROLE ${role} LOGIN PASSWORD 'rows';
      GRANT USAGE ON SCHEMA ${schema} TO ${role};
      GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA ${schema} TO ${role}`);
    const limited = Object.assign(new URL(url), { username: role, password: "rows" });
    await useEveryTable(topicAt(limited.href, { schema }, { maxSize: 2 }));
  });

  it("keeps any text in a WIN1252 database", async () => {
    const url = await newDatabase(
      "ENCODING 'WIN1252' LC_COLLATE 'C' LC_CTYPE 'C' TEMPLATE template0",
    );
    const events = topicAt(url);
    await useEveryTable(events, "é \\✓ 😀");
    const rich = new Map([["✓", new Date(1)]]);
    expect((await events.get(await events.publish(rich))).value).toEqual(rich);
  });

  it("takes a first publish in the transaction that holds a pool of one", async () => {
    const pool = new pg.Pool({ connectionString: inject("postgresUrl"), max: 1 });
    onTestFinished(() => pool.end());
    const client = await pool.connect();
    await client.query("BEGIN");
    const events = topicAt(pool, { schema: newSchema() });
    const consumer = openSubscription(events, { initialPosition: "latest" });
    await consumer.ready;
    expect(await events.publish("a", { client })).toBe(1);
    await client.query("COMMIT");
    client.release();
    expect(await nextOf(consumer)).toMatchObject({ value: "a" });
    await expect(events.publish("b", { client: {} })).rejects.toThrow("client");
  });

  it("moves its times back with the database's clock", async () => {
    const schema = newSchema();
    const events = topicAt(inject("postgresUrl"), { schema });
    const consumer = openSubscription(events, { retry: { backoff: () => 100 } });
    await events.publish("a");
    await consumer.nack((await nextOf(consumer)).seq);
    await (await connect()).query(`
      UPDATE ${schema}.millrace_subscriptions SET written_at = written_at + ${24 * HOUR};
      UPDATE ${schema}.millrace_deliveries SET due_at = due_at + ${24 * HOUR}`);
    expect(await nextOf(consumer)).toMatchObject({ attempts: 2 });
  });
});

describe("a topic on SQLite", () => {
  it.each(["publish", "pull", "nack"])(
    "waits for the lock in a %s after a plain BEGIN",
    async (use) => {
      const file = sqliteFile();
      const persistence = closedAfterTest(sqliteAdapter(file));
      const { database } = persistence.connection;
      const events = openTopic({ persistence });
      const consumer = openSubscription(events);
      await publishAll(events, [1, 2]);
      consumer.pull();
      const { child, exited } = startProgram(`
      import { topic } from "@millrace/messaging";
      import { sqliteAdapter } from "@millrace/utils/sqlite";
      const persistence = sqliteAdapter(${JSON.stringify(file)});
      const events = topic("events", { persistence });
      persistence.connection.transaction(() => {
        events.publish(3);
        console.log("locked");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
      });`);
      await once(child.stdout, "data");
      database.exec("BEGIN");
      if (use === "publish") expect(events.publish(4, { client: database })).toBe(4);
      else if (use === "pull") expect(values(consumer.pull(9))).toEqual([2, 3]);
      else expect(consumer.nack(1)).toBe(true);
      database.exec("COMMIT");
      expect(await exited).toBe(0);
    },
  );
});

describe("the cost of a topic", () => {
  it.each([
    { storage: sqlite, method: "prepare", most: 50 },
    { storage: postgres, method: "query", most: 3 },
  ])("is one poll for all that are idle on $storage.name", async ({ storage, method, most }) => {
    const connect = storage.create();
    const persistence = connect();
    const waiting = range(30).map((i) =>
      nextOf(openSubscription(openTopic({ persistence }, `t${i}`))),
    );
    const statements = vi.spyOn(persistence.connection, method);
    const inOneSecond = async () => {
      statements.mockClear();
      await sleep(1000);
      return statements.mock.calls.length;
    };
    await sleep(1500);
    await expect.poll(inOneSecond).toBeLessThan(most);
    await openTopic({ persistence: connect() }, "t7").publish("a");
    expect(await waiting[7]).toMatchObject({ value: "a" });
  });

  it("finds others' messages and returns by that poll, with no notifications", async () => {
    const options = { schema: newSchema(), listen: false };
    const [here, there] = range(2).map(() => topicAt(inject("postgresUrl"), options));
    const [consumer, twin] = [here, there].map((events) => openSubscription(events));
    const waiting = nextOf(consumer);
    await sleep(500);
    await there.publish("a");
    await waiting;
    const returned = nextOf(twin);
    await sleep(500);
    await consumer.destroy();
    expect(await returned).toMatchObject({ value: "a", attempts: 1 });
  });

  it.each([
    ["due", "0, 'gone'"],
    ["postponed", "1e15, NULL"],
    ["leased", "1e15, 'other'"],
  ])("does not grow with 40,000 deliveries that are %s, on PostgreSQL", async (kind, fields) => {
    const schema = newSchema();
    const events = topicAt(inject("postgresUrl"), { schema });
    const consumer = openSubscription(events);
    await Promise.all([consumer.ready, publishAll(events, range(100))]);
    const client = await connect();
    const rowsRead = async () => {
      const read = `
        SELECT sum(pg_stat_get_xact_tuples_returned(oid))::int AS n FROM pg_class
        WHERE relnamespace = '${schema}'::regnamespace`;
      await client.query("BEGIN");
      const before = (await client.query(read)).rows[0].n;
      for (const _ of range(10)) {
        const claim = `SELECT * FROM ${schema}.millrace_v2_cursor_claim($1, 1, 'me', 1, 1e6, 0) line`;
        const [, [seq]] = JSON.parse((await client.query(claim, [schema])).rows[1].line);
        await client.query(`SELECT ${schema}.millrace_v2_cursor_ack($1, 1, $2)`, [schema, [seq]]);
      }
      const after = (await client.query(read)).rows[0].n;
      await client.query("COMMIT");
      return after - before;
    };
    // This also makes the plans, while the tables are nearly empty.
    expect(await rowsRead()).toBeGreaterThan(0);
    await client.query(`
      SET search_path = ${schema};
      INSERT INTO millrace_messages (topic, seq, published_at, value)
      SELECT 1, seq, 0, '1j0' FROM generate_series(101, 40200) seq;
      INSERT INTO millrace_deliveries SELECT 1, seq, 1, ${fields} FROM generate_series(101, 40100) seq;
      UPDATE millrace_topics SET last_seq = 40200;
      UPDATE millrace_subscriptions SET next_seq = 40101, unsettled = 40000`);
    expect(await rowsRead()).toBeLessThan(2000);
    await client.query("ANALYZE millrace_deliveries");
    expect(await rowsRead()).toBeLessThan(2000);
    await consumer.pull(0);
    const unsettled = kind === "due" ? 39_980 : 40_000;
    expect(consumer.pending.get()).toBe(kind === "leased" ? unsettled : 0);
  });

  it.each([sqlite, postgres])(
    "counts exactly when both kinds are many, on $name",
    async (storage) => {
      const events = openTopic({ persistence: storage.create()() });
      const consumer = openSubscription(events, { retry: { backoff: () => HOUR } });
      await publishAll(events, range(200));
      await consumer.pull(200);
      for (const seq of range(30, 1)) await consumer.nack(seq);
      expect([consumer.backlog.get(), consumer.pending.get()]).toEqual([30, 170]);
    },
  );
});

describe("format 2", () => {
  it("leaves format 1's functions working beside it, on PostgreSQL", async () => {
    const persistence = postgres.create()();
    const db = persistence.connection;
    const format1 = () => db.migrate("topics", postgresTopics(db.schema).scripts.slice(0, 1));
    const call = async (sql) =>
      (await db.query(`SELECT ${db.schema}.millrace_${sql} AS line`)).rows;
    const publish = (n) =>
      call(`topic_append(1, '[[0,0,"1j${n}",null,null,null,null]]', 9, null, null)`);
    await format1();
    await call("topic_open('events', 'id')");
    await call("cursor_open(1, 'audit', 'earliest')");
    await publish(1);
    await call("cursor_claim(1, 'old', 1, 1e6)");

    const events = openTopic({ persistence });
    await events.publish(2);
    await format1();
    await publish(3);
    await call("cursor_claim(1, 'old', 1, 1e6)");
    await call("cursor_ack(1, '{1}')");
    const consumer = openSubscription(events);
    expect([values(await consumer.pull(9)), consumer.pending.get()]).toEqual([[3], 2]);
  });

  it("leaves format 1's inserts working, on SQLite", () => {
    const persistence = sqlite.create()();
    const db = persistence.connection;
    const format1 = () => {
      db.migrate("topics", sqliteTopics.scripts.slice(0, 1));
      db.database.exec(`
        INSERT OR REPLACE INTO millrace_sources VALUES (1, 'peer', 5, 0);
        INSERT OR REPLACE INTO millrace_deliveries VALUES (9, 1, 1, 0, NULL)`);
    };
    format1();
    expect(openTopic({ persistence }).publish("a")).toBe(1);
    expect(format1).not.toThrow();
  });
});
