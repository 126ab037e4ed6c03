import { expect, onTestFinished, test } from "vitest";
import {
  type AsyncAdapter,
  type CacheBus,
  cascadingCache,
  memoryAdapter,
} from "../../src/index.js";
import { openProxy } from "./postgres.js";
import { startNode } from "./runNode.js";
import { record } from "./tiers.js";

export interface BusBackend {
  port: number;
  /** The address of empty storage. */
  newUrl(): Promise<string>;
  open(url: string): Promise<{ adapter: AsyncAdapter; bus: CacheBus }>;
  /** Source that defines `adapter`, `bus` and `close` from the built package. */
  program(url: string): string;
}

/** What each bus of ours does, on a real server. */
export function busSuite(backend: BusBackend) {
  async function openCache(url: string) {
    const { adapter, bus } = await backend.open(url);
    const cache = cascadingCache([memoryAdapter(), adapter], { bus });
    onTestFinished(() => cache.destroy());
    await cache.ready;
    return cache;
  }

  test("another process's subscribed store follows saves and deletes", async () => {
    const url = await backend.newUrl();
    const other = startNode(`
      import { subscribe } from "@millrace/core";
      import { cascadingCache, memoryAdapter } from "@millrace/utils";
      ${backend.program(url)}
      const cache = cascadingCache([memoryAdapter(), adapter], { bus });
      await cache.ready;
      await cache.get("a\\0");
      subscribe(cache.load("a\\0"), (value) => {
        console.log(value);
        if (value !== undefined) return;
        cache.destroy();
        close();
      });
      console.log("watching");`);
    const cache = await openCache(url);
    expect(await other.nextLine()).toBe("watching");
    for (const value of [1n, 2n]) {
      await cache.save("a\0", value);
      expect(await other.nextLine()).toBe(`${value}n`);
    }
    await cache.delete("a\0");
    expect(await other.nextLine()).toBe("undefined");
    expect(await other.exited).toEqual({ code: 0, errors: "" });
    expect(cache.error.get()).toBeUndefined();
  });

  test.each(["refuse", "freeze"] as const)(
    "nothing stale stays after the link is made to %s",
    async (fault) => {
      const url = await backend.newUrl();
      const proxy = await openProxy(backend.port);
      const writer = await openCache(url);
      await Promise.all([writer.save("watched", "old"), writer.save("unwatched", "old")]);
      const [{ adapter }, { bus }] = [
        await backend.open(url),
        await backend.open(proxy.reroute(url)),
      ];
      const reader = cascadingCache([memoryAdapter(), adapter], { bus });
      onTestFinished(() => reader.destroy());
      await reader.ready;
      await Promise.all([reader.get("watched"), reader.get("unwatched")]);
      const heard = record(reader.load("watched"));

      proxy[fault]({ newOnes: true });
      await Promise.all([writer.save("watched", "new"), writer.delete("unwatched")]);
      await expect.poll(() => reader.error.get()).toBeDefined();
      expect(await reader.get("unwatched")).toBe("old");
      // What the frozen link held back is lost.
      proxy.cut();
      proxy.restore();

      await expect.poll(() => heard).toEqual(["new"]);
      expect(await reader.get("unwatched")).toBeUndefined();
    },
  );
}
