import { startPostgres, startProxy } from "@millrace/testing";
import { afterAll, onTestFinished } from "vitest";
import { postgresAdapter } from "../../src/postgres/index.js";

/** A server for the tests of one file. */
export async function usePostgres() {
  const server = await startPostgres({ settings: { fsync: "off" } });
  afterAll(server.close);
  return server;
}

export function openPostgres(...parameters: Parameters<typeof postgresAdapter>) {
  const adapter = postgresAdapter(...parameters);
  onTestFinished(adapter.close);
  return adapter;
}

export async function openProxy(port: number) {
  const proxy = await startProxy(port);
  onTestFinished(proxy.close);
  return proxy;
}
