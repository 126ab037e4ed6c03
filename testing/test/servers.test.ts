import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { connect } from "node:net";
import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { startPostgres, startProxy } from "../src/index.js";

vi.setConfig({ testTimeout: 60_000 });

async function open(url: string) {
  const client = new pg.Client(url);
  client.on("error", () => {});
  await client.connect();
  onTestFinished(() => void client.end());
  return client;
}

async function server() {
  const postgres = await startPostgres({ settings: { fsync: "off" } });
  onTestFinished(postgres.close);
  return postgres;
}

test("PostgreSQL keeps its data over a crash, and each database starts empty", async () => {
  const postgres = await server();
  const url = await postgres.createDatabase();
  await (await open(url)).query("CREATE TABLE t AS SELECT 7 AS n");
  await postgres.stop();
  await expect(open(url)).rejects.toThrow("ECONNREFUSED");
  await postgres.start();
  expect((await (await open(url)).query("TABLE t")).rows).toEqual([{ n: 7 }]);
  const other = await open(await postgres.createDatabase());
  await expect(other.query("TABLE t")).rejects.toThrow("does not exist");
});

test("the proxy holds back, delivers, cuts and refuses", async () => {
  const postgres = await server();
  const proxy = await startProxy(postgres.port);
  onTestFinished(proxy.close);
  const url = proxy.reroute(postgres.url);
  const client = await open(url);

  proxy.freeze();
  const creating = client.query("CREATE TABLE t ()");
  await expect((await open(url)).query("TABLE t")).rejects.toThrow("does not exist");
  proxy.restore();
  await creating;

  proxy.refuse();
  await expect(client.query("TABLE t")).rejects.toThrow();
  await expect(open(url)).rejects.toThrow();
  expect(proxy.connections).toBe(0);
  proxy.restore();
  await (await open(url)).query("TABLE t");
});

test("a killed process leaves neither its server nor its data behind", async () => {
  const program = `
    const { startPostgres } = await import(${JSON.stringify(new URL("../src/index.js", import.meta.url))});
    console.log((await startPostgres()).url);
    process.stdin.resume();`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", program]);
  const url = String(await once(child.stdout, "data")).trim();
  const { rows } = await (await open(url)).query("SHOW data_directory");
  child.kill("SIGKILL");
  await vi.waitFor(() => expect(existsSync(rows[0].data_directory)).toBe(false), 30_000);
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  await expect(once(socket, "connect")).rejects.toThrow("ECONNREFUSED");
});
