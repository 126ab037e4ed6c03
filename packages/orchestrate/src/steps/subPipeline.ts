import { aFunction, aName, check, checkOptions } from "@millrace/internal";
import type {
  KnownDependencies,
  OutputOf,
  StepDefinition,
  StepDefinitions,
  TaskStore,
  Untyped,
} from "./StepDefinition.js";
import { refuseGenerators, type SubPipelineSpec, stepNames } from "./StepSpec.js";

export interface ChildPipeline<Steps extends StepDefinitions, Output extends keyof Steps> {
  steps: Steps & NoInfer<KnownDependencies<Steps>>;
  /** The step whose value the child gives. Default: the last in topological order. */
  output?: Output;
}

export interface SubPipelineOptions {
  /** A label for `inspect()` and diagrams. Default: the step's key, which alone identifies it. */
  name?: string;
}

export type SubPipelineOpts = SubPipelineOptions;

/** What the function of a `subPipeline` gives. */
export interface SubPipelineDef {
  steps: StepDefinitions;
  /** The step whose value the child gives. Default: the last in topological order. */
  output?: string;
}

export type SubPipelineStepDef<Result = unknown> = StepDefinition<TaskStore<Result>>;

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
/** With the type of the output stated. The names of steps are then checked at run time only. */
export function subPipeline<Result = never>(
  deps: readonly string[],
  // Without a type argument this form is ruled out, or it would accept what the first refuses.
  build: [Result] extends [never]
    ? never
    : (signal: AbortSignal, values: Untyped) => SubPipelineDef | PromiseLike<SubPipelineDef>,
  options?: SubPipelineOptions,
): SubPipelineStepDef<NoInfer<Result>>;
export function subPipeline(
  deps: readonly string[],
  build: SubPipelineSpec["build"],
  options?: SubPipelineOptions,
): StepDefinition {
  check("subPipeline", "deps", deps, stepNames);
  check("subPipeline", "build", build, aFunction);
  refuseGenerators("subPipeline", { build });
  checkOptions("subPipeline", options, { name: aName });
  const spec: SubPipelineSpec = {
    kind: "subPipeline",
    deps: [...deps],
    label: options?.name,
    build,
  };
  return spec;
}
