import { decode, encode } from "@millrace/utils/codec";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sameValue } from "../src/runs/sameValue.js";

test("an input is the same as its stored copy", () => {
  const inputs = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
  });
  fc.assert(
    fc.property(inputs, (input) => sameValue(input, decode(encode(input)))),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  [1, "1"],
  [null, undefined],
  [[], {}],
  [
    [1, 2],
    [2, 1],
  ],
  [{ a: 1 }, { b: 1 }],
  [{ a: [1] }, { a: 1 }],
  [new Date(1), new Date(2)],
  [new Map([["k", 1]]), new Map([["k", 2]])],
  [new Uint8Array([1]), new Uint8Array([2])],
  [new URL("http://localhost/a"), new URL("http://localhost/b")],
  [new Error("a"), new Error("b")],
])("%o differs from %o", (first, second) => {
  expect(sameValue(first, second)).toBe(false);
});

test("cycles end", () => {
  const ring = (n) => {
    const node = { n, next: undefined };
    node.next = node;
    return node;
  };
  expect([sameValue(ring(1), ring(1)), sameValue(ring(1), ring(2))]).toEqual([true, false]);
});
