import { type Rule, withMethods } from "@millrace/internal";

/** Names are keys of database indexes, which take about 2,700 bytes. */
export const NAME_LENGTH = 256;

export function aKey(maxLength: number): Rule {
  return {
    allowed: `a string of 1 to ${maxLength} characters`,
    test: (value) => typeof value === "string" && value !== "" && value.length <= maxLength,
  };
}

export const aShortName: Rule = /* @__PURE__ */ aKey(NAME_LENGTH);

export const aNumber: Rule = {
  allowed: "a number",
  test: (value) => typeof value === "number" && !Number.isNaN(value),
};

export const anAdapter: Rule = /* @__PURE__ */ withMethods(
  "an adapter (an object with save, load and clear)",
  "save",
  "load",
  "clear",
);

/** An async generator's body would never run, and its job would count as completed. */
export const aProcessor: Rule = {
  allowed:
    "a function, or undefined for a queue that only adds and reads, and not an async generator",
  test: (value) =>
    value === undefined ||
    (typeof value === "function" &&
      Object.prototype.toString.call(value) !== "[object AsyncGeneratorFunction]"),
};
