import { expect, test } from "vitest";
import type { AsyncAdapter, SyncAdapter } from "../../src/index.js";
import { awkwardStrings, everyKind } from "./values.js";

type Adapter = SyncAdapter | AsyncAdapter;

const attempt = async (call: () => unknown) => call();

/** What every adapter of ours does. `open` gives an empty one, and closes it after the test. */
export function adapterSuite(open: () => Adapter | Promise<Adapter>, { copies = true } = {}) {
  test("saves, replaces and clears, and needs no `this`", async () => {
    const { save, load, clear } = await open();
    expect(await load("a")).toBeUndefined();
    await save("a", 1);
    await save("a", 2);
    expect(await load("a")).toBe(2);
    await clear("a");
    await clear("a");
    expect(await load("a")).toBeUndefined();
  });

  test("every kind of value comes back equal", async () => {
    const adapter = await open();
    for (const value of [everyKind(), ...Object.values(everyKind()), ...awkwardStrings, null, 0]) {
      await adapter.save("id", value);
      expect(await adapter.loadEntry("id")).toStrictEqual({ value, ttl: Infinity });
    }
  });

  test("any string is an id of its own, and a prefix", async () => {
    const adapter = await open();
    const noise = Array.from({ length: 5000 }, (_, n) =>
      String.fromCharCode(0x4e00 + ((n * n) % 9973)),
    );
    const long = noise.join("");
    const split = `${"x".repeat(255)}😀`;
    const ids = [...awkwardStrings, `${long}a`, `${long}b`, split, "\0".repeat(256), "a*", "a[b]"];
    for (const [index, id] of ids.entries()) await adapter.save(id, index);
    for (const [index, id] of ids.entries()) expect(await adapter.load(id)).toBe(index);
    for (const prefix of [...ids, "\ud83d", "a\0", long, split.slice(0, 256), "none"]) {
      expect(await adapter.keys(prefix)).toEqual(ids.filter((id) => id.startsWith(prefix)).sort());
    }
    await adapter.clear(`${long}a`);
    expect(await adapter.keys(long)).toEqual([`${long}b`]);
  });

  test("calls that are not awaited take effect in order", async () => {
    const adapter = await open();
    const calls = [adapter.save("a", 1), adapter.clear("a"), adapter.save("a", 3)];
    calls.push(adapter.save("b", 1), adapter.clear("b"));
    const answers = [adapter.load("a"), adapter.load("b"), adapter.keys()];
    expect(await Promise.all(answers)).toEqual([3, undefined, ["a"]]);
    await Promise.all(calls);
  });

  test("an entry tells the time it has left, and a plain save takes the limit off", async () => {
    const adapter = await open();
    await adapter.save("a", 1, { ttl: 600_000, keepStale: 600_000 });
    const ttl = (await adapter.loadEntry("a"))?.ttl;
    expect(ttl).toBeGreaterThan(500_000);
    expect(ttl).toBeLessThanOrEqual(600_000);
    await adapter.save("a", 2);
    await adapter.save("b", 2, { ttl: Number.MAX_VALUE });
    await adapter.save("c", 2, { ttl: 60_000.5, keepStale: Infinity });
    expect(await adapter.loadEntry("a")).toEqual({ value: 2, ttl: Infinity });
    expect(await adapter.keys()).toEqual(["a", "b", "c"]);
  });

  test("an expired entry is gone, except to loadEntry while it is kept stale", async () => {
    const adapter = await open();
    await adapter.save("stale", 1, { ttl: 5, keepStale: 600_000 });
    await adapter.save("gone", 2, { ttl: 5 });
    await expect.poll(() => adapter.loadEntry("gone")).toBeUndefined();
    await expect.poll(() => adapter.keys()).toEqual([]);
    expect(await adapter.load("stale")).toBeUndefined();
    const entry = await adapter.loadEntry("stale");
    expect(entry?.value).toBe(1);
    expect(entry?.ttl).toBeLessThanOrEqual(0);
  });

  test("a bad id or option is refused by name", async () => {
    const adapter = await open();
    await expect(attempt(() => adapter.load(5 as never))).rejects.toThrow(
      "id must be a string; got 5",
    );
    await expect(attempt(() => adapter.save("a", 1, { ttl: 0 }))).rejects.toThrow("ttl must be");
    expect(await adapter.keys()).toEqual([]);
  });

  test("every function refuses after close, which can be repeated", async () => {
    const adapter = await open();
    await adapter.close();
    await adapter.close();
    for (const name of ["save", "load", "loadEntry", "clear", "keys"] as const) {
      const call = attempt(() => adapter[name]("a", 1));
      await expect(call).rejects.toMatchObject({ code: "MILLRACE_CLOSED" });
    }
  });

  if (!copies) return;

  test("what cannot be stored is refused with its path, and the old value stays", async () => {
    const adapter = await open();
    await adapter.save("a", "old");
    const saving = attempt(() => adapter.save("a", { list: [{ run() {} }] }));
    await expect(saving).rejects.toThrow("value.list[0].run");
    expect(await adapter.load("a")).toBe("old");
  });

  test("a value is stored as it was at the call", async () => {
    const adapter = await open();
    const value = { text: "é".repeat(3_000_000), n: 1 };
    const saving = adapter.save("a", value);
    value.n = 2;
    await saving;
    expect(await adapter.load("a")).toEqual({ ...value, n: 1 });
  });
}
