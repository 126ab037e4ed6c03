import type { Store } from "@millrace/core";
import type { StepDefinition, StepDefinitions, TaskStore } from "./StepDefinition.js";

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
