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

export type StoreOf<Step extends StepDefinition> = NonNullable<Step["~store"]>;

/** What a step hands to its dependants. */
export type StepValue<Step extends StepDefinition> = Step extends unknown
  ? StoreOf<Step> extends TaskStore<infer Result>
    ? Result
    : StoreOf<Step> extends Store<infer Value>
      ? Value
      : never
  : never;

/** The last step in topological order is always one on which nothing depends. */
type Leaves<Steps extends StepDefinitions> = string extends Steps[keyof Steps]["deps"][number]
  ? keyof Steps
  : Exclude<keyof Steps, Steps[keyof Steps]["deps"][number]>;

export type OutputOf<Steps extends StepDefinitions, Output extends keyof Steps> = StepValue<
  Steps[[Output] extends [never] ? Leaves<Steps> : Output]
>;

type TriggerValue<Steps extends StepDefinitions> = {
  [Name in keyof Steps]: StoreOf<Steps[Name]> extends { fire(value: infer Value): void }
    ? [Value]
    : never;
}[keyof Steps];

export type InputOf<Steps extends StepDefinitions> = [TriggerValue<Steps>] extends [never]
  ? unknown
  : TriggerValue<Steps>[0];
