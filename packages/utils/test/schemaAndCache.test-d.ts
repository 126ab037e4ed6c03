import { state, type WritableStore } from "@millrace/core";
import { type } from "arktype";
import { Redis } from "ioredis";
import { createClient } from "redis";
import * as v from "valibot";
import { expectTypeOf, test } from "vitest";
import { z } from "zod";
import {
  type CacheTier,
  type CascadingCache,
  cascadingCache,
  memoryAdapter,
  transaction,
  type WithSchemaStore,
  withSchema,
} from "../src/index.js";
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

test("withSchema takes its output as its one type argument", () => {
  const store = withSchema<{ n: number }>(state({ n: 1 }), z.object({ n: z.number() }), {
    name: "n",
  });
  expectTypeOf(store).toEqualTypeOf<WithSchemaStore<{ n: number }>>();
  // @ts-expect-error This schema gives a string.
  withSchema<number>(state(1), z.string());
  expectTypeOf<ReturnType<ReturnType<typeof withSchema<z.ZodNumber>>["get"]>>().toBeNumber();
});

test("a cache whose origin has no type takes it from the first tier", () => {
  const map = new Map<string, Date>();
  const typed = {
    load: (key: string) => map.get(key),
    save: (key: string, value: Date) => void map.set(key, value),
  };
  const fetched = { load: (key: string) => fetch(key).then((response) => response.json()) };
  type Dates = CascadingCache<Date>;
  expectTypeOf(cascadingCache([typed, fetched])).toEqualTypeOf<Dates>();
  expectTypeOf(
    cascadingCache([typed, { load: async (): Promise<unknown> => 1 }], { ttl: 1 }),
  ).toEqualTypeOf<Dates>();
  const inline = cascadingCache([typed, { load: async (key) => JSON.parse(key) }]);
  expectTypeOf(inline).toEqualTypeOf<Dates>();
  expectTypeOf(cascadingCache([memoryAdapter(), fetched]).get("a")).resolves.toBeAny();
  expectTypeOf(cascadingCache([{ load: () => undefined }, fetched]).get("a")).resolves.toBeAny();
  const typedByOrigin = cascadingCache([
    { load: () => undefined, save: (_key, value) => value.getTime() },
    { load: () => new Date() },
  ]);
  expectTypeOf(typedByOrigin).toEqualTypeOf<Dates>();
  const generic = <T>(tier: CacheTier<T>): CascadingCache<T>[] => [
    cascadingCache([memoryAdapter(), tier]),
    cascadingCache([tier, fetched]),
  ];
  expectTypeOf(generic<Date>).returns.toEqualTypeOf<Dates[]>();
});
