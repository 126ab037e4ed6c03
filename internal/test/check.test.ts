import { expect, test } from "vitest";
import { aWholeNumber, checkOptions } from "../src/index.js";

const rules = { size: aWholeNumber(1) };

test.each([
  [{ size: 0 }, "make: size must be a whole number of 1 or more; got 0"],
  [{ size: "2" }, 'make: size must be a whole number of 1 or more; got "2"'],
  [{ size: Object.create(null) }, "make: size must be a whole number of 1 or more; got an object"],
  [{ sise: 2 }, "make: unknown option sise (2); use size"],
  [{ toString: 2 }, "make: unknown option toString (2); use size"],
  [null, "make: options must be an object; got null"],
])("%o is refused with the option, the value and what is allowed", (options, message) => {
  expect(() => checkOptions("make", options, rules)).toThrow(new TypeError(message));
});

test.each([undefined, {}, { size: undefined }, { size: 1 }])("%o is accepted", (options) => {
  expect(() => checkOptions("make", options, rules)).not.toThrow();
});
