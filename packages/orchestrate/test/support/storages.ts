import { startPostgres, tempFolder } from "@millrace/testing";
import { memoryAdapter } from "@millrace/utils";
import { fileAdapter } from "@millrace/utils/file";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { afterAll, onTestFinished } from "vitest";

export async function usePostgres() {
  const server = await startPostgres({ settings: { fsync: "off" } });
  afterAll(server.close);
  return server;
}

export function closing(adapter) {
  onTestFinished(() => adapter.close());
  return adapter;
}

/** Three asynchronous functions over JSON, as a user would write for a key-value service. */
export function usersAdapter(data = new Map()) {
  return {
    save: async (id, value) => void data.set(id, JSON.stringify(value)),
    load: async (id) => JSON.parse(data.get(id) ?? "null"),
    clear: async (id) => void data.delete(id),
  };
}

let schemas = 0;

/** For each kind: a function that makes empty storage, and gives a function that connects to it. */
export function storages(postgresUrl: string) {
  const shared = (adapter) => () => adapter;
  const each = (open, place) => () => closing(open(place));
  return Object.entries({
    memory: () => shared(memoryAdapter()),
    "a user's adapter": () => shared(usersAdapter()),
    files: () => each(fileAdapter, tempFolder(onTestFinished).path),
    SQLite: () => each(sqliteAdapter, tempFolder(onTestFinished).file("runs.db")),
    PostgreSQL: () => each((schema) => postgresAdapter(postgresUrl, { schema }), `s${schemas++}`),
  });
}
