import { expect, onTestFinished, test, vi } from "vitest";
import { memoryAdapter, onShutdown, shutdown } from "../src/index.js";
import { openProxy, usePostgres } from "./support/postgres.js";
import { startNode } from "./support/runNode.js";

const server = await usePostgres();
const never = () => new Promise(() => {});

test("all stop, then all drain, then all release, and the adapter closes last", async () => {
  const adapter = memoryAdapter();
  const log: string[] = [];
  const attach = (name: string, work?: () => void) =>
    onShutdown(
      { ...adapter },
      {
        stop: () => log.push(`stop ${name}`),
        async drain() {
          await new Promise(setImmediate);
          work?.();
          log.push(`drain ${name}`);
        },
        release() {
          adapter.save(name, 1);
          log.push(`release ${name}`);
        },
      },
    );
  attach("a");
  attach("detached")();
  attach("b", () => attach("late"));
  const done = shutdown(adapter);
  expect(log).toEqual(["stop a", "stop b"]);
  expect(shutdown(adapter)).toBe(done);
  expect(await done).toEqual({ timedOut: false, errors: [] });
  expect(log.slice(2).join()).toBe(
    "drain a,drain b,stop late,drain late,release a,release b,release late",
  );
  expect(() => adapter.load("a")).toThrow("closed");
});

test("hooks that hang or throw hold up nothing, on an adapter of the user's own too", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const adapter = { save() {}, load() {}, clear() {}, close: vi.fn() };
  const [drain, release] = [vi.fn((_: AbortSignal) => never()), vi.fn(never)];
  onShutdown(adapter, { stop: () => JSON.parse("{"), drain, release });
  const done = shutdown(adapter, { timeout: 1000 });
  await vi.advanceTimersByTimeAsync(749);
  expect(release).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect([drain.mock.calls[0][0].aborted, release.mock.calls.length]).toEqual([true, 1]);
  expect(adapter.close).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(250);
  expect(await done).toEqual({ timedOut: true, errors: [expect.any(SyntaxError)] });
  expect(adapter.close).toHaveBeenCalledOnce();
});

test("bad arguments are refused by name", () => {
  expect(() => shutdown({} as never)).toThrow("adapter must be an adapter");
  expect(() => shutdown(memoryAdapter(), { timeOut: 1 } as never)).toThrow(
    "unknown option timeOut",
  );
  expect(() => onShutdown(memoryAdapter(), { close() {} } as never)).toThrow(
    "unknown option close",
  );
});

test("on SIGTERM the process ends by itself, though the database has gone silent", async () => {
  const proxy = await openProxy(server.port);
  const { child, nextLine, exited } = startNode(`
    import { onShutdown, shutdown } from "@millrace/utils";
    import { postgresAdapter } from "@millrace/utils/postgres";
    const adapter = postgresAdapter("${proxy.reroute(server.url)}", { queryTimeout: 600000 });
    await adapter.save("a", 1);
    await new Promise((onListening) => adapter.connection.listen("news", { onListening, onMessage() {}, onError() {} }));
    onShutdown(adapter, { drain: () => Promise.all(Array.from({ length: 15 }, () => adapter.load("a"))) });
    process.once("SIGTERM", async () => console.log((await shutdown(adapter, { timeout: 200 })).timedOut));
    console.log("ready");`);
  await nextLine();
  proxy.freeze({ newOnes: true });
  child.kill("SIGTERM");
  expect(await nextLine()).toBe("true");
  expect(await exited).toEqual({ code: 0, errors: "" });
});
