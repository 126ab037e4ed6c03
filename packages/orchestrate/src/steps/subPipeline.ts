import { aFunction, aName, check, checkOptions } from "@millrace/internal";
import type {
  KnownDependencies,
  OutputOf,
  StepDefinition,
  StepDefinitions,
  TaskStore,
  Untyped,
} from "./StepDefinition.js";
import { type SubPipelineSpec, stepNames } from "./StepSpec.js";

export interface ChildPipeline<Steps extends StepDefinitions, Output extends keyof Steps> {
  steps: Steps & NoInfer<KnownDependencies<Steps>>;
  /** The step whose value the child gives. Default: the last in topological order. */
  output?: Output;
}

export interface SubPipelineOptions {
  /** A label for `inspect()` and diagrams. Default: the step's key, which alone identifies it. */
  name?: string;
}

/** Builds a fresh child pipeline at each trigger or run, runs it once, and gives its output. */
export function subPipeline<
  const Deps extends readonly string[],
  Steps extends StepDefinitions,
  Output extends keyof Steps = never,
  Values extends readonly unknown[] = Untyped[],
>(
  deps: Deps,
  build: (
    signal: AbortSignal,
    values: Values,
  ) => ChildPipeline<Steps, Output> | PromiseLike<ChildPipeline<Steps, Output>>,
  options?: SubPipelineOptions,
): StepDefinition<TaskStore<NoInfer<OutputOf<Steps, Output>>>, NoInfer<Deps[number]>>;
export function subPipeline(
  deps: readonly string[],
  build: SubPipelineSpec["build"],
  options?: SubPipelineOptions,
): StepDefinition {
  check("subPipeline", "deps", deps, stepNames);
  check("subPipeline", "build", build, aFunction);
  checkOptions("subPipeline", options, { name: aName });
  const spec: SubPipelineSpec = {
    kind: "subPipeline",
    deps: [...deps],
    label: options?.name,
    build,
  };
  return spec;
}
