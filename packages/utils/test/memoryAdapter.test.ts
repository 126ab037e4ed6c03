import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { memoryAdapter } from "../src/index.js";
import { adapterSuite } from "./support/adapterSuite.js";

adapterSuite(memoryAdapter, { copies: false });

test("it keeps references, so it takes anything", () => {
  const adapter = memoryAdapter();
  const value = { run() {} };
  adapter.save("a", value);
  expect(adapter.load("a")).toBe(value);
});

test("expired entries that nobody reads again are let go", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const adapter = memoryAdapter();
  adapter.save("old", {}, { ttl: 10 });
  const old = new WeakRef(adapter.load("old"));
  vi.advanceTimersByTime(10);
  for (let n = 0; n < 3; n++) adapter.save(`new ${n}`, n, { ttl: 10 });
  await setImmediate();
  gc?.();
  expect(old.deref()).toBeUndefined();
  expect(adapter.keys()).toHaveLength(3);
});
