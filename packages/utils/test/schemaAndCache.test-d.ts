import { state, type WritableStore } from "@millrace/core";
import { type } from "arktype";
import { Redis } from "ioredis";
import { createClient } from "redis";
import * as v from "valibot";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import { cascadingCache, memoryAdapter, transaction, withSchema } from "../src/index.js";
import { redisAdapter } from "../src/redis/index.js";

test("a schema's output is the store's type", () => {
  const source = state<unknown>(1);
  expectTypeOf(withSchema(source, z.string().transform(Number)).get()).toEqualTypeOf<number>();
  expectTypeOf(withSchema(source, v.string()).get()).toEqualTypeOf<string>();
  expectTypeOf(withSchema(source, type("boolean")).get()).toEqualTypeOf<boolean>();
  expectTypeOf(withSchema(source, { parse: () => new Date() }).get()).toEqualTypeOf<Date>();
  withSchema(source, z.coerce.number()).set("5");
  // @ts-expect-error This schema does not coerce.
  withSchema(source, z.number()).set("5");
});

test("only a silent transaction may give undefined", () => {
  expectTypeOf(transaction([state(1), state("a")], () => 1)).toEqualTypeOf<number>();
  expectTypeOf(transaction([], () => 1, { silent: true })).toEqualTypeOf<number | undefined>();
});

test("a cache takes its type from its origin", () => {
  const cache = cascadingCache([
    memoryAdapter(),
    { ...redisAdapter(new Redis()), ttl: 1000 },
    redisAdapter(createClient()),
    { load: async (key: string) => ({ key }) },
  ]);
  expectTypeOf(cache.load("a")).toEqualTypeOf<WritableStore<{ key: string } | undefined>>();
  expectTypeOf(cascadingCache<number>([memoryAdapter()]).get("a")).resolves.toEqualTypeOf<
    number | undefined
  >();
});
