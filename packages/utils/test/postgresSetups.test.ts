import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { TLSSocket } from "node:tls";
import { tempFolder } from "@millrace/testing";
import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { postgresBus } from "../src/postgres/index.js";
import { openPostgres as open, openProxy, usePostgres } from "./support/postgres.js";

const server = await usePostgres();

async function newPool(options?: pg.PoolConfig) {
  const pool = new pg.Pool({ connectionString: await server.createDatabase(), ...options });
  onTestFinished(() => pool.end());
  return pool;
}

test.each(["repeatable\\ read", "serializable"])(
  "under a default of %s, racing statements all succeed and no setting leaks",
  async (level) => {
    const pool = await newPool({ options: `-c default_transaction_isolation=${level}`, max: 4 });
    const { connection } = open(pool);
    await connection.query("CREATE TABLE t (n int); INSERT INTO t VALUES (0)");
    const adds = Array.from({ length: 40 }, (_, n) =>
      n % 2
        ? connection.query("UPDATE t SET n = n + $1", [1])
        : connection.query("UPDATE t SET n = n + 1"),
    );
    expect((await Promise.all(adds)).map(({ rowCount }) => rowCount)).toEqual(Array(40).fill(1));
    await expect(connection.query("SELECT 1 / $1", [0])).rejects.toThrow("division by zero");
    await connection.query("VACUUM t");
    expect((await connection.query("SELECT n + $1 AS n FROM t", [0])).rows).toEqual([{ n: 40 }]);
    const { rows } = await pool.query("SHOW transaction_isolation");
    expect(rows).toEqual([{ transaction_isolation: level.replace("\\", "") }]);
  },
);

test("under the usual default a statement goes as it is, and a later change is noticed", async () => {
  const pool = await newPool({ max: 1 });
  const { connection } = open(pool);
  await connection.query("CREATE TABLE t (n int); INSERT INTO t VALUES (0)");
  const client = await pool.connect();
  await client.query("SET default_transaction_isolation = serializable");
  const sent = vi.spyOn(client, "query");
  client.release();
  await connection.query("SELECT $1::int", [1]);
  expect(sent.mock.calls).toEqual([["SELECT $1::int", [1]]]);

  let racing;
  const other = open(pool.options.connectionString as string).connection;
  await other.transaction(async (transaction) => {
    await transaction.query("UPDATE t SET n = n + 1");
    racing = connection.query("UPDATE t SET n = n + $1 RETURNING n", [1]);
    await expect
      .poll(async () => (await other.query("SELECT FROM pg_locks WHERE NOT granted")).rowCount)
      .toBe(1);
  });
  expect(await racing).toMatchObject({ rows: [{ n: 2 }] });
});

test("listen takes a URL of its own, or false", async () => {
  const proxy = await openProxy(server.port);
  const listener = { onMessage: vi.fn(), onListening: vi.fn(), onError: vi.fn() };
  const deaf = open(proxy.reroute(server.url), { listen: false });
  deaf.connection.listen("news", listener);
  expect(() => postgresBus(deaf)).toThrow("listen: false");
  const { connection } = open(proxy.reroute(server.url), { listen: server.url });
  connection.listen("news", listener);
  await expect.poll(() => listener.onListening).toHaveBeenCalled();
  expect(proxy.connections).toBe(0);
  await connection.query("NOTIFY news, 'hello'");
  await expect.poll(() => listener.onMessage.mock.calls).toEqual([["hello"]]);
  expect(() => open(server.url, { listen: "mysql://me:hunter2@127.0.0.1" })).toThrow(
    /^(?!.*hunter2).*listen URL/,
  );
});

test("a self-signed certificate's error says what to put in the URL", async () => {
  const file = tempFolder(onTestFinished).file("server.pem");
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=db";
  execFileSync("openssl", [...request.split(" "), "-keyout", `${file}.key`, "-out", file], {
    stdio: "pipe",
  });
  const identity = { key: readFileSync(`${file}.key`), cert: readFileSync(file) };
  const tlsServer = createServer((socket) =>
    socket.once("data", () => {
      socket.write("S");
      new TLSSocket(socket, { isServer: true, ...identity }).on("error", () => {});
    }),
  );
  await once(tlsServer.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void tlsServer.close());
  const { port } = tlsServer.address() as AddressInfo;
  await expect(
    open(`postgres://me@127.0.0.1:${port}/db?sslmode=require`).load("a"),
  ).rejects.toThrow(/self.signed.*sslrootcert=FILE.*sslmode=no-verify/);
});

test("a save that the encoding cannot hold names it, and fails no other", async () => {
  await open(server.url).connection.query(
    "CREATE DATABASE western ENCODING 'WIN1252' LOCALE 'C' TEMPLATE template0",
  );
  const { save, keys } = open(server.url.replace(/postgres$/, "western"));
  const [before, refused, after] = [save("a", "é"), save("b", "✓"), save("c", "e")];
  await expect(refused).rejects.toThrow(/database in UTF8.*WIN1252/);
  await Promise.all([before, after]);
  expect(await keys()).toEqual(["a", "c"]);
});

test("in a published public schema, all that the adapter makes has its prefix and can be changed", async () => {
  const { connection, save, clear } = open(await server.createDatabase(), { schema: "public" });
  await connection.query("CREATE PUBLICATION everything FOR ALL TABLES");
  await save("a", 1);
  await save("a", 2, { ttl: 1 });
  await clear("a");
  await connection.migrate("test", ["SELECT 1"]);
  await connection.migrate("test", ["SELECT 1", "SELECT 2"]);
  const { rows } = await connection.query(
    "SELECT DISTINCT left(relname, 9) AS start FROM pg_class WHERE relnamespace = 'public'::regnamespace",
  );
  expect(rows).toEqual([{ start: "millrace_" }]);
});

test.each(["pool", "connection", "client"])(
  "a %s that is in no transaction is warned of once",
  async (name) => {
    const pool = await newPool();
    const { connection } = open(pool);
    const client = await pool.connect();
    onTestFinished(() => client.release());
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const runIn = (given) => connection.join?.(given, "add").query("SELECT");

    await Promise.all([client.query("BEGIN"), runIn(client)]);
    await client.query("ROLLBACK");
    await connection.transaction(runIn);
    expect(warn).not.toHaveBeenCalled();

    for (const _ of [1, 2]) await runIn({ pool, connection, client }[name]);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("add: client is a pool"), {
      code: "MILLRACE_NOT_A_TRANSACTION",
    });
  },
);

test("a client that cannot run statements is refused", () => {
  expect(() => open(server.url).connection.join?.({}, "add")).toThrow(
    "add: client must be a pg client, or a transaction",
  );
});
