import { hasRedis, startRedis } from "@millrace/testing";
import { Redis } from "ioredis";
import { createClient } from "redis";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { cascadingCache, memoryAdapter } from "../src/index.js";
import { redisAdapter, redisBus } from "../src/redis/index.js";
import { adapterSuite } from "./support/adapterSuite.js";
import { busSuite } from "./support/busSuite.js";
import { startNode } from "./support/runNode.js";

// Lost connections are staged here, and each command that they fail says so itself.
const ignore = () => {};

const clients = {
  ioredis: {
    async connect(url: string, keyPrefix?: string) {
      const client = new Redis(url, { keyPrefix }).on("error", ignore);
      onTestFinished(() => client.disconnect());
      return client;
    },
    program: (url: string) => `
      import { Redis } from "ioredis";
      const client = new Redis("${url}");
      const close = () => client.quit();`,
  },
  "node-redis": {
    async connect(url: string, keyPrefix?: string) {
      const client = await createClient({ url, keyPrefix }).on("error", ignore).connect();
      onTestFinished(() => client.destroy());
      return client;
    },
    program: (url: string) => `
      import { createClient } from "redis";
      const client = await createClient({ url: "${url}" }).connect();
      const close = () => client.close();`,
  },
};

test("what is not a client is refused, without quoting a URL", () => {
  for (const make of [redisAdapter, redisBus]) {
    expect(() => make("redis://:secret@127.0.0.1" as never)).toThrow(
      /^(?!.*secret).*client must be/,
    );
  }
});

const server = hasRedis() ? await startRedis() : undefined;
afterAll(() => server?.close());
if (!server) console.warn("SKIPPED: the Redis tests need redis-server on the PATH.");

describe.skipIf(!server).each(Object.entries(clients))("with %s", (_, { connect, program }) => {
  const { url = "", port = 0 } = server ?? {};
  const newPrefix = () => `[odd*\\${crypto.randomUUID()}:`;
  const imports = 'import { redisAdapter, redisBus } from "@millrace/utils/redis";';

  adapterSuite(async () => redisAdapter(await connect(url, "app?:"), { prefix: newPrefix() }));

  test("clients with different keyPrefixes, or with none, share nothing", async () => {
    const prefix = newPrefix();
    const [staging, prod, bare] = await Promise.all(
      ["staging:", "prod:", undefined].map(async (each) =>
        redisAdapter(await connect(url, each), { prefix }),
      ),
    );
    await Promise.all([staging.save("a", 1), bare.save("b", 2)]);
    await prod.clear("b");
    expect([await prod.load("a"), await staging.load("b")]).toEqual([undefined, undefined]);
    expect([await staging.keys(), await prod.keys(), await bare.keys()]).toEqual([
      ["a"],
      [],
      ["b"],
    ]);
  });

  busSuite({
    port,
    async newUrl() {
      await (await clients.ioredis.connect(url)).flushall();
      return url;
    },
    async open(url) {
      const client = await connect(url);
      return { adapter: redisAdapter(client), bus: redisBus(client, { heartbeat: 1000 }) };
    },
    program: (url) =>
      `${imports} ${program(url)} const [adapter, bus] = [redisAdapter(client), redisBus(client)];`,
  });

  test("keys finds every id of a large store, and nobody else's keys", async () => {
    const [prefix, raw] = [newPrefix(), await clients.ioredis.connect(url)];
    const adapter = redisAdapter(await connect(url), { prefix });
    await Promise.all([raw.set(`${prefix}foreign`, "x"), raw.lpush(`${prefix}list`, "x")]);
    await Promise.all(Array.from({ length: 3000 }, (_, n) => adapter.save(`${n}`, n)));
    expect(await adapter.keys()).toHaveLength(3000);
    await expect(adapter.load("foreign")).rejects.toThrow("not ours");
  });

  test("the first format always opens, and a newer one is refused untouched", async () => {
    const raw = await clients.ioredis.connect(url);
    const adapter = redisAdapter(await connect(url));
    await raw.mset("millrace:first", "millrace1 0 1j[1]", "millrace:newer", "millrace2 ?");
    expect(await adapter.load("first")).toEqual([1]);
    for (const name of ["load", "save", "clear"] as const) {
      await expect(adapter[name]("newer", 1)).rejects.toThrow("format version 2");
    }
    expect(await raw.get("millrace:newer")).toBe("millrace2 ?");
  });

  test("a subscription that is ended while it connects lets the process exit", async () => {
    const { exited } = startNode(`${imports} ${program(url)}
      redisBus(client).subscribe({ onMessage() {}, onListening() {}, onError: console.error })();
      await close();`);
    expect(await exited).toEqual({ code: 0, errors: "" });
  });

  test("stopped and restarted under load, Redis fails no read while the origin is up", async () => {
    const own = await startRedis();
    onTestFinished(own.close);
    const client = await connect(own.url);
    const origin = { load: async (key: string) => `value of ${key}` };
    const cache = cascadingCache(
      [{ ...memoryAdapter(), ttl: 2 }, { ...redisAdapter(client), timeout: 50 }, origin],
      { maxSize: 20, bus: redisBus(client) },
    );
    onTestFinished(() => cache.destroy());
    const wrong: unknown[] = [];
    let isRunning = true;
    const readers = Array.from({ length: 16 }, async (_, reader) => {
      for (let n = reader * 31; isRunning; n += 7) {
        const value = await cache.get(`${n % 500}`).catch((error) => error);
        if (value !== `value of ${n % 500}`) wrong.push(value);
        await new Promise(setImmediate);
      }
    });
    async function tierAnswers(tier: number) {
      const hits = () => cache.stats.get().hits[tier];
      const target = hits() + 200;
      await expect.poll(hits).toBeGreaterThan(target);
    }

    await tierAnswers(1);
    await own.stop();
    await tierAnswers(2);
    await own.start();
    await tierAnswers(1);
    isRunning = false;
    await Promise.all(readers);
    expect(wrong).toEqual([]);
    expect(cache.stats.get().errors).toBeGreaterThan(0);
  });
});

describe.skipIf(!server)(
  "entries that the first release stored without node-redis's keyPrefix",
  () => {
    const { url = "" } = server ?? {};
    const { connect } = clients["node-redis"];

    test("are read until they are saved or cleared, and do not come back", async () => {
      const bare = await connect(url);
      for (const id of ["a", "b", "c"]) await bare.set(`old:${id}`, `millrace1 0 1j"${id}"`);
      const adapter = redisAdapter(await connect(url, "prod:"), { prefix: "old:" });
      expect([await adapter.load("a"), await adapter.keys()]).toEqual(["a", ["a", "b", "c"]]);
      await adapter.save("a", "new", { ttl: 1 });
      await adapter.clear("b");
      await expect.poll(() => adapter.keys()).toEqual(["c"]);
      expect([await adapter.load("a"), await adapter.load("b")]).toEqual([undefined, undefined]);
    });

    test("are no obstacle to a user who is confined to the prefix", async () => {
      const bare = await connect(url);
      await bare.set("acl:a", "millrace1 0 1j1");
      await bare.sendCommand("ACL SETUSER app on >app ~app:* +@all".split(" "));
      const asApp = Object.assign(new URL(url), { username: "app", password: "app" }).href;
      const adapter = redisAdapter(await connect(asApp, "app:"), { prefix: "acl:" });
      expect(await adapter.keys()).toEqual([]);
      await adapter.save("a", 2);
      expect(await adapter.load("a")).toBe(2);
    });
  },
);
