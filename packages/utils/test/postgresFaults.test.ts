import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import type { PostgresConnection } from "../src/index.js";
import { openPostgres as open, openProxy, usePostgres } from "./support/postgres.js";

const server = await usePostgres();

async function throughProxy(queryTimeout?: number) {
  const url = await server.createDatabase();
  const proxy = await openProxy(server.port);
  const direct = open(url);
  await direct.save("a", 1);
  return { proxy, direct, adapter: open(proxy.reroute(url), { queryTimeout }) };
}

function listen(connection: PostgresConnection, channel: string) {
  const listener = { onMessage: vi.fn(), onListening: vi.fn(), onError: vi.fn() };
  const stop = connection.listen(channel, listener);
  const listening = (times: number) =>
    expect.poll(() => listener.onListening.mock.calls.length).toBeGreaterThanOrEqual(times);
  const heard = () => listener.onMessage.mock.calls.flat();
  return { ...listener, stop, listening, heard };
}

const notify = (connection: PostgresConnection, channel: string, payload: string) =>
  connection.query("SELECT pg_notify($1, $2)", [channel, payload]);

const fillPool = (connection: PostgresConnection) =>
  Promise.all(Array.from({ length: 5 }, () => connection.query("SELECT pg_sleep(0.02)")));

test("listeners share one connection, which goes when the last one leaves", async () => {
  const { proxy, direct, adapter } = await throughProxy();
  const throwing = listen(adapter.connection, 'Odd "name"');
  throwing.onMessage.mockImplementation(() => JSON.parse("{"));
  await throwing.listening(1);
  const [same, other] = [listen(adapter.connection, 'Odd "name"'), listen(adapter.connection, "b")];
  await Promise.all([same.listening(1), other.listening(1)]);
  expect(proxy.connections).toBe(1);

  await notify(direct.connection, 'Odd "name"', "first");
  await expect.poll(same.heard).toEqual(["first"]);
  expect(throwing.onError).toHaveBeenCalledExactlyOnceWith(expect.any(SyntaxError));
  throwing.stop();
  same.stop();
  await notify(direct.connection, 'Odd "name"', "unheard");
  await notify(direct.connection, "b", "second");
  await expect.poll(other.heard).toEqual(["second"]);
  expect(same.heard()).toEqual(["first"]);
  expect(throwing.onListening).toHaveBeenCalledOnce();
  other.stop();
  await expect.poll(() => proxy.connections).toBe(0);
});

test.each(["cut", "freeze"] as const)(
  "after a %s, a listener is told and hears again",
  async (fault) => {
    const { proxy, direct, adapter } = await throughProxy(1000);
    const listener = listen(adapter.connection, "news");
    await listener.listening(1);
    proxy[fault]();
    await listener.listening(2);
    expect(listener.onError).toHaveBeenCalled();
    await notify(direct.connection, "news", "back");
    await expect.poll(listener.heard).toEqual(["back"]);
  },
);

test("a listener whose client cannot even be made is told, and it is tried again", async () => {
  const pool = new pg.Pool({ connectionString: `${server.url}?sslrootcert=missing.pem` });
  const listener = listen(open(pool).connection, "news");
  expect(listener.onError.mock.calls[0][0].message).toContain("missing.pem");
  pool.options.connectionString = server.url;
  await listener.listening(1);
});

test("a call made just as every pooled connection is cut still succeeds", async () => {
  const { proxy, adapter } = await throughProxy();
  await fillPool(adapter.connection);
  proxy.cut();
  await adapter.save("a", 2);
  proxy.cut();
  expect(await adapter.load("a")).toBe(2);
});

test("a pool that died in silence costs one timeout, not one for each connection", async () => {
  const { proxy, adapter } = await throughProxy(1500);
  await fillPool(adapter.connection);
  proxy.freeze();
  await expect(adapter.load("a")).rejects.toThrow("no answer from the server in 1500 ms");
  expect(await adapter.load("a")).toBe(1);
});

test("a server that never greets fails the call, with a pool that has no timeout too", async () => {
  const proxy = await openProxy(server.port);
  const pool = new pg.Pool({ connectionString: proxy.reroute(await server.createDatabase()) });
  onTestFinished(() => pool.end());
  const adapter = open(pool, { queryTimeout: 1000 });
  proxy.freeze({ newOnes: true });
  await expect(adapter.save("a", 1)).rejects.toThrow("cannot connect");
  proxy.restore();
  await adapter.save("a", 2);
  await expect.poll(() => pool.totalCount - pool.idleCount).toBe(0);
});

test("an answer that arrived while the process was blocked is not a timeout", async () => {
  const { connection } = open(server.url, { queryTimeout: 1000 });
  const answer = connection.transaction(async (transaction) => {
    await transaction.query("SET LOCAL idle_in_transaction_session_timeout = 0");
    await new Promise(setImmediate);
    const asked = transaction.query("SELECT 1 AS n");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1200);
    return (await asked).rows;
  });
  expect(await answer).toEqual([{ n: 1 }]);
});

test("a transaction whose client has gone silent loses its locks", async () => {
  const { proxy, direct, adapter } = await throughProxy(1000);
  const stuck = adapter.connection.transaction(async (transaction) => {
    await transaction.query("LOCK millrace.millrace_entries");
    proxy.freeze();
    await direct.save("a", 2);
  });
  await expect(stuck).rejects.toThrow("no answer");
  expect(await direct.load("a")).toBe(2);
});

test("it carries on after the server crashes and returns, even if first used meanwhile", async () => {
  const url = await server.createDatabase();
  const pool = new pg.Pool({ connectionString: url });
  onTestFinished(() => pool.end());
  const [early, late] = [open(pool), open(url, { schema: "late" })];
  const listener = listen(early.connection, "news");
  await Promise.all([early.save("a", 1), listener.listening(1), fillPool(early.connection)]);

  await server.stop();
  await expect(early.save("a", 2)).rejects.toThrow(/cannot connect.*ECONNREFUSED/);
  await expect(late.save("b", 2)).rejects.toThrow("cannot connect");
  await server.start();

  await late.save("b", 3);
  expect([await early.load("a"), await late.load("b")]).toEqual([1, 3]);
  await listener.listening(2);
  await notify(late.connection, "news", "back");
  await expect.poll(listener.heard).toEqual(["back"]);
});
