import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import { tempFolder } from "@millrace/testing";
import type { CheckpointAdapter } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { inject, onTestFinished } from "vitest";

/** A user's three functions, which keep only JSON and answer a miss with null, as localStorage does. */
export function usersAdapter(saved = new Map<string, string>()) {
  return {
    save: (id: string, value: unknown) => void saved.set(id, JSON.stringify(value)),
    load: (id: string) => JSON.parse(saved.get(id) ?? "null"),
    clear: (id: string) => void saved.delete(id),
  };
}

export const sqliteFile = () => tempFolder(onTestFinished).file("jobs.db");
export const newSchema = () => `test_${randomUUID().replaceAll("-", "")}`;

export function closedAfterTest<Adapter extends { close(): unknown }>(adapter: Adapter) {
  onTestFinished(async () => void (await adapter.close()));
  return adapter;
}

/** Each call of what `create` returns is a separate connection to the same, new storage. */
export interface Storage {
  name: string;
  create(): () => CheckpointAdapter | undefined;
}

export const memory: Storage = { name: "memory", create: () => () => undefined };

export const adapter: Storage = {
  name: "a user's adapter",
  create() {
    const saved = new Map();
    return () => usersAdapter(saved);
  },
};

export const sqlite: Storage = {
  name: "SQLite",
  create() {
    const file = sqliteFile();
    return () => closedAfterTest(sqliteAdapter(file));
  },
};

export const betterSqlite: Storage = {
  name: "SQLite through better-sqlite3",
  create() {
    const file = sqliteFile();
    const Database = createRequire(import.meta.url)("better-sqlite3");
    return () => sqliteAdapter(closedAfterTest(new Database(file)));
  },
};

export const postgres: Storage = {
  name: "PostgreSQL",
  create() {
    const schema = newSchema();
    return () => closedAfterTest(postgresAdapter(inject("postgresUrl"), { schema }));
  },
};

export const shared = [sqlite, postgres];
export const durable = [adapter, ...shared];
export const everyStorage = [memory, ...durable];
