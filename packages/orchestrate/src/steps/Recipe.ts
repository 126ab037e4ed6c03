import type { Store } from "@millrace/core";
import type { Rule } from "@millrace/internal";
import type { AttemptPolicy } from "./attemptPolicy.js";
import type { StepDefinitions, StepKind } from "./StepDefinition.js";

/**
 * What a `StepDefinition` holds. It has no state, so one definition serves any number of
 * pipelines and runs.
 */
export type Recipe = SourceRecipe | RawRecipe | TaskRecipe | ForEachRecipe | SubPipelineRecipe;

interface RecipeOf<Kind extends StepKind> {
  readonly kind: Kind;
  readonly deps: readonly string[];
  readonly label?: string | undefined;
}

export interface SourceRecipe extends RecipeOf<"source"> {
  readonly store: Store<unknown>;
}

export interface RawRecipe extends RecipeOf<"step"> {
  build(...inputs: Store<unknown>[]): Store<unknown>;
}

export interface TaskRecipe extends RecipeOf<"task"> {
  readonly policy: AttemptPolicy;
  work(signal: AbortSignal, values: readonly unknown[]): unknown;
  skip?(values: readonly unknown[]): unknown;
  fallback?(error: Error, values: readonly unknown[]): unknown;
  compensate?(signal: AbortSignal, result: unknown, values: readonly unknown[]): unknown;
}

export interface ForEachRecipe extends RecipeOf<"forEach"> {
  readonly policy: AttemptPolicy;
  readonly concurrency: number;
  work(signal: AbortSignal, item: unknown, index: number): unknown;
}

export interface SubPipelineRecipe extends RecipeOf<"subPipeline"> {
  build(signal: AbortSignal, values: readonly unknown[]): ChildRecipe | PromiseLike<ChildRecipe>;
}

export interface ChildRecipe {
  readonly steps: StepDefinitions;
  readonly output?: string | undefined;
}

const KINDS: readonly unknown[] = ["source", "step", "task", "forEach", "subPipeline"];

export const aStepDefinition: Rule = {
  allowed: "made by step(), task(), forEach() or subPipeline()",
  test: (value) => KINDS.includes((value as Recipe)?.kind) && Array.isArray((value as Recipe).deps),
};

export const stepNames: Rule = {
  allowed: "an array of step names",
  test: (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
};

/** Whether the step does work that has a status, as opposed to being a store of the user's. */
export function isWork(recipe: Recipe): recipe is TaskRecipe | ForEachRecipe | SubPipelineRecipe {
  return recipe.kind !== "source" && recipe.kind !== "step";
}

export function isTrigger(recipe: Recipe): boolean {
  return recipe.kind === "source" && "fire" in recipe.store;
}
