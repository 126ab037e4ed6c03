import type { Store } from "@millrace/core";

// biome-ignore lint/suspicious/noExplicitAny: a step is defined before the steps it names, so their types are unknown here
export type Untyped = any;

/** One step of a pipeline, as made by `step`, `task`, `forEach` or `subPipeline`. */
export interface StepDefinition<
  StepStore extends Store<unknown> = Store<unknown>,
  Dependency extends string = string,
> {
  readonly kind: StepKind;
  readonly deps: readonly Dependency[];
  /** Never present: it carries the type of the step's store to `pipeline`. */
  readonly "~store"?: StepStore;
}

export type StepKind = "source" | "step" | "task" | "forEach" | "subPipeline";

export type StepDefinitions = Record<string, StepDefinition>;

export type TaskStatus = "idle" | "running" | "success" | "error" | "skipped";

/** The latest result of a task, from a trigger or from any run. */
export interface TaskStore<Result> extends Store<Result | undefined> {
  /** `running` while any trigger or run is in this step; otherwise the latest outcome. */
  readonly status: Store<TaskStatus>;
  /** What the task last threw, even if a fallback took its place. The next start clears it. */
  readonly error: Store<Error | undefined>;
  /** Milliseconds from the latest start to its outcome, retries included. */
  readonly duration: Store<number | undefined>;
  /** How often the task has started. Retries, skips and stored results do not count. */
  readonly runCount: Store<number>;
}

export interface ForEachStore<Result> extends TaskStore<Result[]> {
  /** The share of items that are done, 0 to 1, over the fan-outs under way. */
  readonly progress: Store<number>;
}

/** Refuses, at compile time, a dependency that is not the name of a step. */
export type KnownDependencies<Steps extends StepDefinitions> = {
  [Name in keyof Steps]: string extends Steps[Name]["deps"][number]
    ? unknown
    : { readonly deps: readonly `${Exclude<keyof Steps, symbol>}`[] };
};
