import type { Rule } from "./check.js";
import { show } from "./errors.js";
import { isStore } from "./shapes.js";

export const anything: Rule = { allowed: "any value", test: () => true };

export const aBoolean: Rule = {
  allowed: "true or false",
  test: (value) => typeof value === "boolean",
};

export const aFunction: Rule = {
  allowed: "a function",
  test: (value) => typeof value === "function",
};

export const aString: Rule = { allowed: "a string", test: (value) => typeof value === "string" };

export const aName: Rule = {
  allowed: "a string that is not empty",
  test: (value) => typeof value === "string" && value !== "",
};

export const anObject: Rule = {
  allowed: "an object",
  test: (value) => typeof value === "object" && value !== null && !Array.isArray(value),
};

export const anArray: Rule = { allowed: "an array", test: (value) => Array.isArray(value) };

export const aStore: Rule = { allowed: "a store (an object with get and source)", test: isStore };

export const aDuration: Rule = {
  allowed: "a finite number of milliseconds, 0 or more",
  test: (value) => Number.isFinite(value) && (value as number) >= 0,
};

export const aPositiveDuration: Rule = {
  allowed: "a finite number of milliseconds above 0",
  test: (value) => Number.isFinite(value) && (value as number) > 0,
};

export function aWholeNumber(least: number): Rule {
  return {
    allowed: `a whole number of ${least} or more`,
    test: (value) => Number.isSafeInteger(value) && (value as number) >= least,
  };
}

export function orInfinity(rule: Rule): Rule {
  return {
    allowed: `${rule.allowed}, or Infinity`,
    test: (value) => value === Number.POSITIVE_INFINITY || rule.test(value),
  };
}

export function oneOf(...choices: readonly unknown[]): Rule {
  return {
    allowed: `one of ${choices.map(show).join(", ")}`,
    test: (value) => choices.includes(value),
  };
}

/** Anything with all of these methods; `allowed` says what users call such a thing. */
export function withMethods(allowed: string, ...methods: readonly PropertyKey[]): Rule {
  return {
    allowed,
    test: (value) =>
      methods.every(
        (name) => typeof (value as Record<PropertyKey, unknown>)?.[name] === "function",
      ),
  };
}
