import { DatabaseSync } from "@photostructure/sqlite";
import pg from "pg";
import { expectTypeOf, test } from "vitest";
import { fileAdapter } from "../src/file/index.js";
import {
  type CheckpointAdapter,
  memoryAdapter,
  type PostgresAdapter,
  type SqliteAdapter,
  type SyncAdapter,
} from "../src/index.js";
import { postgresAdapter } from "../src/postgres/index.js";
import { sqliteAdapter } from "../src/sqlite/index.js";

test("types tell the kinds of adapter apart", () => {
  const sqlite = sqliteAdapter(new DatabaseSync(":memory:"));
  const postgres = postgresAdapter(new pg.Pool());
  expectTypeOf(sqlite).toExtend<SyncAdapter>();
  expectTypeOf(sqlite).not.toExtend<PostgresAdapter>();
  expectTypeOf(postgres).not.toExtend<SyncAdapter>();
  expectTypeOf(postgres).toExtend<CheckpointAdapter>();
  expectTypeOf(fileAdapter("data")).not.toExtend<SqliteAdapter>();
  expectTypeOf(memoryAdapter<Date>().load("a")).toEqualTypeOf<Date | undefined>();
  // @ts-expect-error A Client is one connection, not a pool.
  postgresAdapter(new pg.Client());
});

test("a user's three functions are an adapter, whatever save and clear return", () => {
  const map = new Map<string, unknown>();
  expectTypeOf({
    save: (id: string, value: unknown) => map.set(id, value),
    load: async (id: string) => map.get(id),
    clear: (id: string) => map.delete(id),
  }).toExtend<CheckpointAdapter>();
});
