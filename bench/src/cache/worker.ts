import { type CascadingCache, cascadingCache, memoryAdapter } from "@millrace/utils";
import { BentoCache, bentostore } from "bentocache";
import { memoryDriver } from "bentocache/drivers/memory";
import { createCache } from "cache-manager";
import { LRUCache } from "lru-cache";
import type { Timing } from "../core/timing.js";
import { answer } from "../harness/contestant.js";

interface User {
  readonly id: number;
}

interface Contender {
  save(key: string, user: User): unknown;
  /** Reads every key of `order` and sums the ids. */
  readAll(): number | Promise<number>;
}

const SIZE = 10_000;
const AN_HOUR = 3_600_000;

const keys = Array.from({ length: SIZE }, (_, id) => `user:${id}`);

let seed = 1;
const order = Array.from({ length: 100_000 }, () => {
  seed = (seed * 48_271) % 2_147_483_647;
  return keys[seed % SIZE] as string;
});

const ours = (ttl?: number): CascadingCache<User> =>
  cascadingCache<User>([memoryAdapter()], { maxSize: SIZE, ttl });

// Each peer has its fastest set-up: memory only, and values not serialised.
const contenders: Record<string, (ttl?: number) => Contender> = {
  "millrace load"(ttl) {
    const cache = ours(ttl);
    return {
      save: (key, user) => cache.save(key, user),
      readAll: () => order.reduce((sum, key) => sum + (cache.load(key).get() as User).id, 0),
    };
  },
  "lru-cache"(ttl) {
    const cache = new LRUCache<string, User>({ max: SIZE, ttl });
    return {
      save: (key, user) => cache.set(key, user),
      readAll: () => order.reduce((sum, key) => sum + (cache.get(key) as User).id, 0),
    };
  },
  "millrace get"(ttl) {
    const cache = ours(ttl);
    return {
      save: (key, user) => cache.save(key, user),
      readAll: () => inTurn((key) => cache.get(key)),
    };
  },
  "cache-manager"(ttl) {
    const cache = createCache({ ttl });
    return {
      save: (key, user) => cache.set(key, user),
      readAll: () => inTurn((key) => cache.get(key)),
    };
  },
  bentocache(ttl) {
    const memory = bentostore().useL1Layer(memoryDriver({ maxItems: SIZE, serialize: false }));
    const cache = new BentoCache({ default: "memory", stores: { memory } }).use("memory");
    return {
      save: (key, value) =>
        ttl ? cache.set({ key, value, ttl }) : cache.setForever({ key, value }),
      readAll: () => inTurn((key) => cache.get({ key })),
    };
  },
};

async function inTurn(get: (key: string) => Promise<unknown>): Promise<number> {
  let sum = 0;
  for (const key of order) sum += ((await get(key)) as User).id;
  return sum;
}

const filled = new Map<string, Contender>();

async function fill(event: string): Promise<Contender> {
  const make = contenders[process.argv[2] as string] as (ttl?: number) => Contender;
  const contender = make(event === "no ttl" ? undefined : AN_HOUR);
  for (const [id, key] of keys.entries()) await contender.save(key, { id });
  filled.set(event, contender);
  return contender;
}

answer(async (event: string): Promise<Timing> => {
  const contender = filled.get(event) ?? (await fill(event));
  const start = performance.now();
  const checksum = await contender.readAll();
  return { nanoseconds: ((performance.now() - start) * 1e6) / order.length, checksum };
});
