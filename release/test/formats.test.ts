import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { jobQueue, subscription, topic } from "@millrace/messaging";
import { hasRedis, startPostgres, startRedis, tempFolder } from "@millrace/testing";
import { decode } from "@millrace/utils/codec";
import { fileAdapter } from "@millrace/utils/file";
import { postgresAdapter } from "@millrace/utils/postgres";
import { redisAdapter } from "@millrace/utils/redis";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { Redis } from "ioredis";
import pg from "pg";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { CENTURY, ENTRIES, FAR_FUTURE, LARGE_TEXT, orders } from "../src/fixtures/sample.js";
import { repository } from "../src/workspace.js";

vi.setConfig({ testTimeout: 60_000 });

const fixtures = join(repository, "release/fixtures");
const server = await startPostgres({ settings: { fsync: "off" } });
afterAll(server.close);

function closing(adapter) {
  onTestFinished(() => adapter.close());
  return adapter;
}

function destroying(thing) {
  onTestFinished(() => thing.destroy());
  return thing;
}

describe.each(readdirSync(fixtures))("what release %s stored", (release) => {
  const read = (file) => readFileSync(join(fixtures, release, file), "utf8");
  function copy(file) {
    const path = tempFolder(onTestFinished).file(file);
    cpSync(join(fixtures, release, file), path, { recursive: true });
    return path;
  }

  const open = {
    files: () => fileAdapter(copy("files")),
    sqlite: () => closing(sqliteAdapter(copy("sqlite.db"))),
    adapter() {
      const records = new Map(Object.entries(JSON.parse(read("adapter.json"))));
      return {
        save: (id, value) => void records.set(id, value),
        load: (id) => records.get(id),
        clear: (id) => void records.delete(id),
      };
    },
    async postgres() {
      const url = await server.createDatabase();
      const client = new pg.Client(url);
      await client.connect();
      await client.query(read("postgres.sql")).finally(() => client.end());
      return closing(postgresAdapter(url));
    },
    async redis() {
      const { url, close } = await startRedis();
      onTestFinished(close);
      const client = new Redis(url);
      onTestFinished(() => client.disconnect());
      for (const { key, value, expiresIn } of JSON.parse(read("redis.json"))) {
        await client.set(key, value);
        // The stale entry expired a moment after it was saved.
        if (expiresIn > 0) await client.pexpire(key, expiresIn - 1);
      }
      return redisAdapter(client);
    },
  };

  test("the codec's text decodes", () => {
    const texts = JSON.parse(read("codec.json"));
    for (const [id, value] of ENTRIES) expect(decode(texts[id])).toStrictEqual(value);
  });

  test.for(["files", "sqlite", "postgres", "redis"])(
    "entries load from %s",
    async (kind, { skip }) => {
      skip(kind === "redis" && !hasRedis(), "redis-server is not installed");
      const adapter = await open[kind]();
      for (const [id, value] of ENTRIES) expect(await adapter.load(id)).toStrictEqual(value);
      expect(await adapter.keys("")).toEqual([...ENTRIES.map(([id]) => id), "expiring"].sort());

      const { value, ttl } = await adapter.loadEntry("expiring");
      expect([value, ttl > 0, ttl <= CENTURY]).toEqual(["not yet", true, true]);
      expect(await adapter.load("stale")).toBeUndefined();
      expect(await adapter.loadEntry("stale")).toMatchObject({ value: "long since" });
    },
  );

  describe.each(["adapter", "sqlite", "postgres"])("on %s", (kind) => {
    test("a queue has every job, and finishes those that were left", async () => {
      const ran = [];
      const persistence = await open[kind]();
      const reader = jobQueue("emails", undefined, { persistence });
      expect(await reader.list()).toMatchObject([
        {
          seq: 1,
          status: "completed",
          data: new Map([["to", "ada"]]),
          result: { sentAt: new Date(1000) },
        },
        { seq: 2, status: "failed", attempts: 1, error: { message: "no such address" } },
        { seq: 3, status: "scheduled", attempts: 1, error: { message: "try later" } },
        { seq: 4, data: "hangs" },
        { seq: 5, status: "waiting", data: LARGE_TEXT, group: "acme", dedupeKey: "once" },
        { seq: 6, status: "waiting", data: "urgent" },
        { seq: 7, status: "scheduled", data: "later", runAt: FAR_FUTURE },
      ]);
      expect(await reader.add("again", { dedupeKey: "once" })).toBe(5);
      expect(await reader.add("new")).toBeGreaterThan(7);
      await reader.close();

      const worker = destroying(jobQueue("emails", (_, data) => ran.push(data), { persistence }));
      await Promise.all([worker.result(4), worker.result(5)]);
      expect(ran.filter((data) => data !== "hangs")).toEqual(["urgent", "new", LARGE_TEXT]);
      expect(await worker.counts()).toEqual({
        waiting: 0,
        scheduled: 2,
        active: 0,
        completed: 5,
        failed: 1,
      });
    });

    test.skipIf(release === "0.1")(
      "a queue has its ids, history, logs, limits and letters",
      async () => {
        const ran = [];
        const deadLetterTopic = topic("dead");
        const options = { persistence: await open[kind](), deadLetterTopic, concurrency: 2 };
        const queue = destroying(jobQueue("invoices", (_, data) => ran.push(data), options));
        const failure = { error: { message: "no funds" }, startedAt: expect.any(Number) };
        expect(await queue.getJob({ id: "first" })).toMatchObject({
          status: "failed",
          finishedAt: expect.any(Number),
          history: [failure, failure],
          logs: [{ text: "attempt 1" }, { text: "attempt 2" }],
        });
        expect(await queue.limits()).toEqual({
          concurrency: 5,
          groups: { acme: { rateLimit: { max: 1, windowMs: CENTURY } } },
        });
        expect(await queue.schedules()).toMatchObject([{ overlap: "skip" }]);
        await queue.result(3);
        expect(ran).toEqual(["hangs", "follows"]);
        await expect
          .poll(() => deadLetterTopic.slice(), { timeout: 30_000 })
          .toMatchObject([{ value: "fails" }]);
      },
    );

    test("a queue has its schedules", async () => {
      const queue = destroying(jobQueue("reports", undefined, { persistence: await open[kind]() }));
      expect(await queue.schedules()).toMatchObject([
        { id: "leap", cron: "0 9 29 2 *", timezone: "Europe/Paris", data: "sales" },
        { id: "rare", every: CENTURY, data: 7n },
      ]);
    });

    test("a topic has its messages, and a subscription gets those that it had not acked", async () => {
      const events = destroying(topic("events", { persistence: await open[kind]() }));
      expect(await events.slice()).toMatchObject([
        { seq: 1, value: new Set([1]), key: "first", headers: { trace: "abc" } },
        { seq: 2, value: "in hand" },
        { seq: 3, value: "acked" },
        { seq: 4, value: "unread" },
      ]);
      const audit = subscription(events, { name: "audit" });
      const delivered = [];
      for await (const { seq, value } of audit) {
        await audit.ack(seq);
        if (delivered.push(value) === 2) break;
      }
      expect(delivered.sort()).toEqual(["in hand", "unread"]);
      expect(await audit.pull(10)).toEqual([]);
      expect(await events.publish("new")).toBe(5);
    });

    test.each([
      ["completed", []],
      ["killed at price lamp", ["price lamp", "packed", "sent"]],
      ["killed at sent", ["sent"]],
    ])("the run that was %s does only what was left", async (id, left) => {
      const ran = [];
      const workflow = destroying(orders(await open[kind](), (name) => ran.push(name)));
      const output = await workflow.run({ items: ["pen", "lamp"] }, { id });
      expect(output).toEqual({ prices: [3n, 4n], packed: new Date(1000) });
      expect(ran).toEqual(left);
    });

    test("the run that was undone keeps its failure", async () => {
      const workflow = destroying(orders(await open[kind](), expect.unreachable));
      expect(await workflow.listRuns()).toHaveLength(4);
      expect(await workflow.getRun("undone")).toMatchObject({
        status: "failed",
        error: { message: expect.stringContaining("no box") },
        steps: { items: { status: "compensated" } },
      });
    });
  });
});
