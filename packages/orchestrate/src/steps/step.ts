import type { Store } from "@millrace/core";
import { aFunction, aStore, check } from "@millrace/internal";
import type { StepDefinition, Untyped } from "./StepDefinition.js";
import { type StepSpec, stepNames } from "./StepSpec.js";

/** A source: each value of `store` triggers the steps that depend on it. */
export function step<Source extends Store<unknown>>(store: Source): StepDefinition<Source, never>;
/**
 * A raw reactive step: `build` gets a store for each dependency and returns the step's own.
 * It is called once for triggers, and once more for each run, so that runs share no state.
 */
export function step<const Deps extends readonly string[], Result extends Store<unknown>>(
  deps: Deps,
  build: (...stores: { -readonly [Index in keyof Deps]: Store<Untyped> }) => Result,
): StepDefinition<Result, NoInfer<Deps[number]>>;
export function step(
  first: Store<unknown> | readonly string[],
  build?: (...stores: Store<unknown>[]) => Store<unknown>,
): StepDefinition {
  if (build === undefined && !Array.isArray(first)) {
    check("step", "store", first, aStore);
    return { kind: "source", deps: [], store: first } as StepSpec;
  }
  check("step", "deps", first, stepNames);
  check("step", "build", build, aFunction);
  return { kind: "step", deps: [...(first as string[])], build } as StepSpec;
}
