import { isDeepStrictEqual, types } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decode, encode } from "../src/codec/index.js";
import { anyString, everyKind } from "./support/values.js";

const roundTrip = <T>(value: T) => decode<T>(encode(value));

test("any storable value comes back equal, in text that any storage carries", () => {
  const anything = fc.anything({
    key: anyString,
    values: [anyString, fc.double(), fc.boolean(), fc.constantFrom(null, undefined)],
    withBigInt: true,
    withMap: true,
    withSet: true,
    withNullPrototype: true,
    withSparseArray: true,
    withTypedArray: true,
  });
  const property = fc.property(fc.oneof(anything, fc.jsonValue()), (value) => {
    const text = encode(value);
    expect(text).not.toMatch(/[\0\r\n\p{Surrogate}]/u);
    expect(isDeepStrictEqual(decode(text), value)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  ...Object.entries(everyKind()),
  ["RegExp", /a\/b/giu],
  ["URL", new URL("https://example.com/a?b#c")],
  ["ArrayBuffer", new Uint8Array([1, 2]).buffer],
  ["DataView", new DataView(new Uint8Array([1, 2, 3]).buffer, 1)],
  ["empty Buffer", Buffer.alloc(0)],
  ["invalid Date", new Date(NaN)],
])("%s comes back equal", (_, value) => {
  expect(roundTrip(value)).toStrictEqual(value);
});

test("text in the first format always opens", () => {
  expect(encode({ a: [1, "b"] })).toBe('1j{"a":[1,"b"]}');
  expect(
    decode('1d[{"at":1,"n":2,"u":-1},["Date","1970-01-01T00:00:00.005Z"],["BigInt","7"]]'),
  ).toStrictEqual({ at: new Date(5), n: 7n, u: undefined });
  expect(decode('1d[["Error",1],{"name":2,"message":3},"TypeError","no"]')).toEqual(
    new TypeError("no"),
  );
});

test("__proto__ stays a key, in plain values and rich ones", () => {
  for (const other of [1, 1n]) {
    const value = { ...JSON.parse('{"__proto__":{"admin":true},"$__proto__":2}'), other };
    const back = roundTrip(value);
    expect(Object.entries(back)).toEqual(Object.entries(value));
    expect(back.admin).toBeUndefined();
  }
});

test("cycles and shared references keep their shape, and cost their size", () => {
  const loop: { self?: unknown } = {};
  loop.self = loop;
  const back = roundTrip(loop);
  expect(back.self).toBe(back);

  let layers: unknown[] = [];
  for (let level = 0; level < 50; level++) layers = [layers, layers];
  expect(encode(layers).length).toBeLessThan(1000);
  const [left, right] = roundTrip(layers);
  expect(left === right).toBe(true);
});

test("a view is stored without the rest of its buffer", () => {
  const view = new Uint16Array(100_000).fill(7).subarray(10, 12);
  expect(encode(view).length).toBeLessThan(100);
  expect(roundTrip(view)).toEqual(new Uint16Array([7, 7]));
});

test("an error keeps its name, message, stack, cause and plain properties", () => {
  class HttpError extends Error {
    override name = "HttpError";
    status = 503;
    socket = new WeakMap();
  }
  const error = new HttpError("down", { cause: new Map([[1, new SyntaxError("deep")]]) });
  const back = roundTrip(error);
  expect(types.isNativeError(back)).toBe(true);
  expect([back.message, back.stack, back.cause]).toEqual([error.message, error.stack, error.cause]);
  expect({ ...back }).toEqual({ name: "HttpError", status: 503 });
  expect("cause" in roundTrip(new Error("alone"))).toBe(false);
});

test("aggregate errors, abort reasons and an error that causes itself come back", () => {
  const all = new AggregateError([new Error("a"), "b"], "all");
  expect(roundTrip(all)).toBeInstanceOf(AggregateError);
  expect(roundTrip(all).errors).toEqual(all.errors);
  expect(roundTrip(AbortSignal.abort().reason).name).toBe("AbortError");

  const error = new RangeError("again");
  error.cause = { error };
  const back = roundTrip(error);
  expect(back).toBeInstanceOf(RangeError);
  expect((back.cause as { error: unknown }).error).toBe(back);
});

test("values from another realm are stored as our own are", () => {
  const rich = "({ d: new Date(5), m: new Map([[1, new Set([2])]]), b: new Uint8Array([3]) })";
  expect(roundTrip(runInNewContext(rich))).toStrictEqual({
    d: new Date(5),
    m: new Map([[1, new Set([2])]]),
    b: new Uint8Array([3]),
  });
  expect(roundTrip(runInNewContext("new TypeError('far', { cause: 1 })"))).toEqual(
    new TypeError("far", { cause: 1 }),
  );
  expect(encode(runInNewContext("({ a: [1] })"))).toBe(encode({ a: [1] }));
});

test.each([
  [() => {}, "a function, at value"],
  [{ a: [0, { "b c": Symbol() }] }, 'a symbol, at value.a[1]["b c"]'],
  [{ user: new (class User {})() }, "an instance of User, at value.user"],
  [new Map([["k", Promise.resolve()]]), 'an instance of Promise, at value.get("k")'],
  [new Map([[new WeakSet(), 1]]), "an instance of WeakSet, at value.keys()[0]"],
  [new Set([1, () => {}]), "a function, at value.values()[1]"],
  [new Error("x", { cause: { retry() {} } }), "a function, at value.cause.retry"],
  [{ a: { [Symbol("id")]: 1 } }, "a property keyed by Symbol(id), at value.a"],
  [{ toJSON: () => 1 }, "a function, at value.toJSON"],
])("refusal %# names what and where", (value, message) => {
  expect(() => encode(value)).toThrow(`Cannot store ${message}`);
});

test.each([
  ["arrays", 1000, (inner: unknown) => [inner]],
  ["maps", 1000, (inner: unknown) => new Map([[1, inner]])],
  ["errors", 500, (cause: unknown) => Object.assign(new Error("x", { cause }), { stack: "" })],
])("%s nest %i deep, and deeper is refused without overflowing the stack", (_, limit, wrap) => {
  const nest = (levels: number) => Array.from({ length: levels }).reduce(wrap, 0);
  const text = encode(nest(limit));
  expect(encode(decode(text))).toBe(text);
  for (const levels of [limit + 1, 50_000])
    expect(() => encode(nest(levels))).toThrow("1000 levels");
});

test("damaged, foreign and newer text are told apart", () => {
  expect(() => decode('1j{"a":')).toThrow("damaged");
  expect(() => decode('1d[["Buffer",1],5]')).toThrow("damaged");
  expect(() => decode('{"a":1}')).toThrow("not written by encode");
  expect(() => decode("2j1")).toThrow(/format version 2.*upgrade/);
});

test("a sparse array costs what it holds, not its length", () => {
  const sparse = ["first"];
  sparse[2 ** 32 - 2] = "last";
  expect(Object.entries(decode(encode(sparse)))).toEqual(Object.entries(sparse));
  sparse[2 ** 31] = () => {};
  expect(() => encode(sparse)).toThrow("value[2147483648]");
});
