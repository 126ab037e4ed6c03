import {
  aBoolean,
  aFunction,
  aName,
  anything,
  check,
  checkOptions,
  type Rules,
} from "@millrace/internal";
import { type AttemptOptions, attemptPolicy, attemptRules } from "./attemptPolicy.js";
import type { StepDefinition, TaskStore, Untyped } from "./StepDefinition.js";
import { refuseGenerators, stepNames, type TaskSpec } from "./StepSpec.js";

export interface TaskOptions<Values = Untyped[], Result = unknown, Fallback = unknown>
  extends AttemptOptions {
  /**
   * When true, the task and all that depends on it are skipped, which is no failure. Default:
   * false.
   */
  skip?: boolean | ((values: Values) => boolean | PromiseLike<boolean>);
  /**
   * The result to use once the last attempt has failed, or a function that gives it.
   * Default: none, so the task fails. With one, the failure shows only on the task's `error`.
   */
  fallback?: Fallback | ((error: Error, values: Values) => Fallback | PromiseLike<Fallback>);
  /**
   * Undoes the finished task when another step fails for good, under the task's own `retry` and
   * `timeout`. Default: none. A crash can make it run twice, so it must be safe to repeat.
   */
  compensate?: (signal: AbortSignal, result: Result, values: Values) => unknown;
  /** A label for `inspect()` and diagrams. Default: the step's key, which alone identifies it. */
  name?: string;
}

const rules: Rules<TaskOptions> = {
  ...attemptRules,
  skip: {
    allowed: "true, false or a function of the dependencies' values",
    test: (value) => aBoolean.test(value) || aFunction.test(value),
  },
  fallback: anything,
  compensate: aFunction,
  name: aName,
};

/** Work that runs once per trigger or run, when all of `deps` have their values for it. */
export function task<
  const Deps extends readonly string[],
  Result,
  Values extends readonly unknown[] = Untyped[],
  Fallback = never,
>(
  deps: Deps,
  work: (signal: AbortSignal, values: Values) => Result,
  options?: TaskOptions<NoInfer<Values>, Awaited<NoInfer<Result>>, Fallback>,
): StepDefinition<TaskStore<NoInfer<Awaited<Result> | Fallback>>, NoInfer<Deps[number]>>;
export function task(
  deps: readonly string[],
  work: TaskSpec["work"],
  options: TaskOptions = {},
): StepDefinition {
  check("task", "deps", deps, stepNames);
  check("task", "work", work, aFunction);
  checkOptions("task", options, rules);
  const { skip, fallback, compensate } = options;
  refuseGenerators("task", { work, skip, fallback, compensate });
  const spec: TaskSpec = {
    kind: "task",
    deps: [...deps],
    label: options.name,
    policy: attemptPolicy("task", options),
    work,
    skip: asFunction(skip),
    fallback: asFunction(fallback),
    compensate,
  };
  return spec;
}

function asFunction(option: unknown): (() => unknown) | undefined {
  if (option === undefined) return undefined;
  return typeof option === "function" ? (option as () => unknown) : () => option;
}
