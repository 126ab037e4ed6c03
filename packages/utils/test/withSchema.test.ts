import { setImmediate } from "node:timers/promises";
import { derived, effect, inspect, producer, state, subscribe } from "@millrace/core";
import { type } from "arktype";
import * as v from "valibot";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { transaction, withSchema } from "../src/index.js";
import { record } from "./support/tiers.js";

const numeric = {
  Zod: z.coerce.number(),
  Valibot: v.pipe(v.unknown(), v.transform(Number), v.number()),
  ArkType: type("number | string.numeric.parse"),
  "a parse function": {
    parse(value: unknown) {
      if (Number.isNaN(Number(value))) throw "not a number";
      return Number(value);
    },
  },
};

describe.each(Object.entries(numeric))("with %s", (_, schema) => {
  test('given "5", the store holds the number 5', () => {
    const source = state<unknown>("1");
    const store = withSchema(source, schema);
    expect(store.get()).toBe(1);
    store.set("5");
    expect([store.get(), source.get()]).toEqual([5, 5]);
    source.set("6");
    expect(store.get()).toBe(6);
  });

  test("an invalid present value throws at once", () => {
    expect(() => withSchema(state("x"), schema)).toThrow(Error);
  });

  test("invalid values set the error and are not forwarded; a valid one clears it", () => {
    const source = state<unknown>(1);
    const store = withSchema(source, schema);
    const heard = record(store);
    source.set("x");
    expect([store.get(), store.error.get()]).toEqual([1, expect.any(Error)]);
    source.set(2);
    expect(store.error.get()).toBeUndefined();
    store.set("y");
    expect([source.get(), store.error.get()]).toEqual([2, expect.any(Error)]);
    store.set(2);
    expect([heard, store.error.get()]).toEqual([[2], undefined]);
  });
});

test("a Standard Schema's issues are listed with their paths", () => {
  const schema = v.object({ user: v.object({ age: v.number("not a number") }) });
  expect(() => withSchema(state({ user: {} }), schema, { name: "form" })).toThrow(
    /\(form\).*user\.age/,
  );
  expect(() => withSchema(state({ a: [1, ""] }), type({ a: "number[]" }))).toThrow("a.1");
});

test.each([
  z.number().refine(async () => true),
  v.pipeAsync(
    v.number(),
    v.checkAsync(async () => true),
  ),
  { parse: () => Promise.reject(new Error("late")) },
])("async schema %# is refused clearly", (schema) => {
  expect(() => withSchema(state(1), schema)).toThrow("the schema is async");
});

test("a schema that turns async later stores nothing", () => {
  const source = state(1);
  const store = withSchema(source, { parse: (n: unknown) => (n === 1 ? n : Promise.resolve(n)) });
  store.set(2);
  expect([source.get(), store.get()]).toEqual([1, 1]);
  expect(store.error.get()?.message).toContain("async");
});

test.each([false, true])("each value is parsed once (watched: %s)", (watched) => {
  const parse = vi.fn((n: unknown) => (n as number) * 2);
  const source = state(2);
  const store = withSchema(source, { parse });
  if (watched) effect([store, store.error], () => {});
  // Parses to what the source already holds.
  store.set(1);
  expect(store.get()).toBe(2);
  store.update((n) => n + 1);
  expect([store.get(), source.get()]).toEqual([6, 6]);
  source.set(10);
  expect([store.get(), store.get()]).toEqual([20, 20]);
  expect(parse.mock.calls.flat()).toEqual([2, 1, 3, 10]);
});

test("the last valid value is kept although nobody watched or read it", () => {
  const source = state<unknown>(1);
  const store = withSchema(source, z.number());
  source.set(2);
  source.set("x");
  expect(store.get()).toBe(2);
});

test.each(["writable", "read-only"])("error is live by itself, on a %s source", (kind) => {
  const source = state<unknown>(1);
  const input = kind === "writable" ? source : derived([source], (value) => value);
  const heard = record(withSchema(input, z.number()).error);
  source.set("x");
  source.set(2);
  expect(heard).toEqual([expect.any(z.ZodError), undefined]);
});

test.each(["writable", "read-only"])("a diamond over a %s source does not glitch", (kind) => {
  const source = state<unknown>(1);
  const input = kind === "writable" ? source : derived([source], (value) => value);
  const store = withSchema(input, z.number(), { name: "checked" });
  const seen: unknown[] = [];
  effect([source, store, store.error], (raw, value, error) => seen.push([raw, value, !!error]));
  for (const value of [2, "x", 3]) source.set(value);
  expect(seen).toEqual([
    [1, 1, false],
    [2, 2, false],
    ["x", 2, true],
    [3, 3, false],
  ]);
  expect(inspect(store).nodes[0]?.name).toBe("checked");
});

test("a read-only source is followed unwatched, and cannot be set", () => {
  const source = state(1);
  const store = withSchema(derived([source], String), z.coerce.number());
  source.set(2);
  expect(store.get()).toBe(2);
  expect(() => store.set(3)).toThrow("read-only");
  const heard = record(store);
  source.set(4);
  expect(heard).toEqual([4]);
});

test("a stream is started only by a watcher, and its repeats and its end come through", () => {
  const start = vi.fn();
  const source = producer<unknown>(start, { initial: 1 });
  const store = withSchema(source, z.number());
  expect(start).not.toHaveBeenCalled();
  const heard: unknown[] = [];
  subscribe(store, (value) => heard.push(value), { onEnd: () => heard.push("end") });
  for (const value of [2, 2, "x", 2]) source.emit(value);
  source.complete();
  expect([heard, store.get()]).toEqual([[2, 2, 2, "end"], 2]);
});

test("a source that keeps its own value, by equals, is believed", () => {
  const source = state({ id: 1, note: "first" }, { equals: (a, b) => a.id === b.id });
  const store = withSchema(source, z.object({ id: z.number(), note: z.string() }));
  const heard = record(store);
  store.set({ id: 1, note: "second" });
  expect([store.get().note, heard]).toEqual(["first", []]);
});

test.each(["wrapper", "source"])(
  "a rollback of the %s restores the very value, unheard",
  (listed) => {
    const source = state<unknown>({ n: "1" });
    const store = withSchema(source, z.object({ n: z.string().transform(Number) }));
    const before = store.get();
    const heard = [record(store), record(store.error)];
    const write = () => {
      store.set({ n: "2" });
      expect(store.get()).toEqual({ n: 2 });
      store.set({ n: 3 });
      throw new Error("no");
    };
    expect(() => transaction([listed === "wrapper" ? store : source], write)).toThrow("no");
    expect(store.get()).toBe(before);
    expect([source.get(), heard]).toEqual([{ n: "1" }, [[], []]]);
  },
);

test("a wrapper that nobody holds is collected while its source lives on", async () => {
  const source = state(1);
  const schema = (() => {
    const own = { parse: Number };
    withSchema(source, own);
    return new WeakRef(own);
  })();
  await setImmediate();
  gc?.();
  expect(schema.deref()).toBeUndefined();
  source.set(2);
});

test("what is not a schema is refused", () => {
  expect(() => withSchema(state(1), {} as never)).toThrow("schema must be a Standard Schema");
});
