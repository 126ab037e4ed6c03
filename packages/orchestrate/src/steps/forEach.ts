import {
  aFunction,
  aName,
  aString,
  aWholeNumber,
  check,
  checkOptions,
  orInfinity,
} from "@millrace/internal";
import { type AttemptOptions, attemptPolicy, attemptRules } from "./attemptPolicy.js";
import type { ForEachStore, StepDefinition, Untyped } from "./StepDefinition.js";
import { type ForEachSpec, refuseGenerators } from "./StepSpec.js";

/** `retry` and `timeout` apply to each item. */
export interface ForEachOptions extends AttemptOptions {
  /** Items at once, in each run. Default: 10. A crash repeats up to this many. */
  concurrency?: number;
  /** A label for `inspect()` and diagrams. Default: the step's key, which alone identifies it. */
  name?: string;
}

const DEFAULT_CONCURRENCY = 10;

/** Does `work` for each item in the value of `dep`, and gives the results in the items' order. */
export function forEach<const Dep extends string, Result, Item = Untyped>(
  dep: Dep,
  work: (signal: AbortSignal, item: Item, index: number) => Result,
  options?: ForEachOptions,
): StepDefinition<ForEachStore<NoInfer<Awaited<Result>>>, NoInfer<Dep>>;
export function forEach(
  dep: string,
  work: ForEachSpec["work"],
  options?: ForEachOptions,
): StepDefinition {
  check("forEach", "dep", dep, { ...aString, allowed: "the name of one step" });
  check("forEach", "work", work, aFunction);
  refuseGenerators("forEach", { work });
  checkOptions("forEach", options, {
    ...attemptRules,
    concurrency: orInfinity(aWholeNumber(1)),
    name: aName,
  });
  const spec: ForEachSpec = {
    kind: "forEach",
    deps: [dep],
    label: options?.name,
    policy: attemptPolicy("forEach", options),
    concurrency: options?.concurrency ?? DEFAULT_CONCURRENCY,
    work,
  };
  return spec;
}
