import type { Store } from "@millrace/core";
import { aStore, check, type Rule, show } from "@millrace/internal";
import type { AttemptPolicy } from "./attemptPolicy.js";
import type { StepDefinitions, StepKind } from "./StepDefinition.js";

/**
 * What a `StepDefinition` holds. It has no state, so one definition serves any number of
 * pipelines and runs.
 */
export type StepSpec = SourceSpec | RawSpec | TaskSpec | ForEachSpec | SubPipelineSpec;

interface SpecOf<Kind extends StepKind> {
  readonly kind: Kind;
  readonly deps: readonly string[];
  readonly label?: string | undefined;
}

export interface SourceSpec extends SpecOf<"source"> {
  readonly store: Store<unknown>;
}

export interface RawSpec extends SpecOf<"step"> {
  build(...inputs: Store<unknown>[]): Store<unknown>;
}

export interface TaskSpec extends SpecOf<"task"> {
  readonly policy: AttemptPolicy;
  work(signal: AbortSignal, values: readonly unknown[]): unknown;
  skip?(values: readonly unknown[]): unknown;
  fallback?(error: Error, values: readonly unknown[]): unknown;
  compensate?(signal: AbortSignal, result: unknown, values: readonly unknown[]): unknown;
}

export interface ForEachSpec extends SpecOf<"forEach"> {
  readonly policy: AttemptPolicy;
  readonly concurrency: number;
  work(signal: AbortSignal, item: unknown, index: number): unknown;
}

export interface SubPipelineSpec extends SpecOf<"subPipeline"> {
  build(signal: AbortSignal, values: readonly unknown[]): ChildSpec | PromiseLike<ChildSpec>;
}

export interface ChildSpec {
  readonly steps: StepDefinitions;
  readonly output?: string | undefined;
}

const KINDS: readonly unknown[] = ["source", "step", "task", "forEach", "subPipeline"];

export const aStepDefinition: Rule = {
  allowed: "made by step(), task(), forEach() or subPipeline()",
  test: (value) =>
    KINDS.includes((value as StepSpec)?.kind) && Array.isArray((value as StepSpec).deps),
};

export const stepNames: Rule = {
  allowed: "an array of step names",
  test: (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
};

/** `Generator` or `AsyncGenerator`, if calling `fn` only makes one of those. */
export function generatorKind(fn: unknown): string | undefined {
  return /^\[object (\w*Generator)Function\]$/.exec(Object.prototype.toString.call(fn))?.[1];
}

/**
 * Refuses a generator function, whose body the step would never run. One that is not async may be
 * `work`, since its result is an iterable for the next step.
 */
export function refuseGenerators(caller: string, functions: Record<string, unknown>): void {
  for (const [name, fn] of Object.entries(functions)) {
    const kind = generatorKind(fn);
    const givesResult = name === "work" || name === "fallback";
    if (kind === undefined || (kind === "Generator" && givesResult)) continue;
    throw new TypeError(
      `${caller}: ${name} is a generator function, whose body would never run; use a plain or async function`,
    );
  }
}

/** Whether the step does work that has a status, as opposed to being a store of the user's. */
export function isWork(spec: StepSpec): spec is TaskSpec | ForEachSpec | SubPipelineSpec {
  return spec.kind !== "source" && spec.kind !== "step";
}

export function isTrigger(spec: StepSpec): boolean {
  return spec.kind === "source" && "fire" in spec.store;
}

export function buildRaw(
  name: string,
  { build }: RawSpec,
  inputs: readonly Store<unknown>[],
): Store<unknown> {
  const store = build(...inputs);
  check("step", `what step ${show(name)} returns`, store, aStore);
  return store;
}
