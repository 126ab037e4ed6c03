import type { Store } from "@millrace/core";
import { aFunction, aName, anObject, aStore, check, checkOptions } from "@millrace/internal";
import type { StepDefinition, Untyped } from "./StepDefinition.js";
import { type StepSpec, stepNames } from "./StepSpec.js";

export interface StepOptions {
  /** A label for `inspect()` and diagrams. Default: the step's key, which alone identifies it. */
  name?: string;
}

/** A source: each value of `store` triggers the steps that depend on it. */
export function step<Source extends Store<unknown>>(
  store: Source,
  options?: StepOptions | number | string,
): StepDefinition<Source, never>;
/**
 * A raw reactive step: `build` gets a store for each dependency and returns the step's own.
 * It is called once for triggers, and once more for each run, so that runs share no state.
 */
export function step<const Deps extends readonly string[], Result extends Store<unknown>>(
  deps: Deps,
  build: (...stores: { -readonly [Index in keyof Deps]: Store<Untyped> }) => Result,
  options?: StepOptions,
): StepDefinition<Result, NoInfer<Deps[number]>>;
export function step(first: unknown, second?: unknown, third?: unknown): StepDefinition {
  // As a collection's callback, `step` is given an index or a key.
  const isKey = typeof second === "number" || typeof second === "string";
  if (isKey && !Array.isArray(first)) return step(first as Store<unknown>);
  const isSource = !Array.isArray(first) && (second === undefined || anObject.test(second));
  const options = (isSource ? second : third) as StepOptions | undefined;
  checkOptions("step", options, { name: aName });
  const label = options?.name;
  if (isSource) {
    check("step", "store", first, aStore);
    return { kind: "source", deps: [], label, store: first } as StepSpec;
  }
  check("step", "deps", first, stepNames);
  check("step", "build", second, aFunction);
  return { kind: "step", deps: [...(first as string[])], label, build: second } as StepSpec;
}
