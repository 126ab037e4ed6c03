import type { Plan } from "../plan/compilePlan.js";
import type { StepKind, TaskStatus } from "../steps/StepDefinition.js";
import type { Monitor, PipelineStatus } from "./Monitor.js";

/** A pipeline's DAG and statuses at one moment, as plain data. */
export interface PipelineSnapshot {
  readonly name: string;
  readonly status: PipelineStatus;
  /** In topological order. */
  readonly nodes: readonly StepSnapshot[];
  readonly edges: readonly { readonly from: string; readonly to: string }[];
}

export interface StepSnapshot {
  readonly name: string;
  /** The step's `name` option, or else its name. */
  readonly label: string;
  readonly kind: StepKind;
  readonly deps: readonly string[];
  /** These four are undefined for sources and raw steps, which do no work of their own. */
  readonly status: TaskStatus | undefined;
  readonly runCount: number | undefined;
  readonly duration: number | undefined;
  readonly error: Error | undefined;
  /** For a `forEach`. */
  readonly progress: number | undefined;
}

export function takePipelineSnapshot(name: string, plan: Plan, monitor: Monitor): PipelineSnapshot {
  const nodes = plan.nodes.map(({ name, recipe }): StepSnapshot => {
    const store = monitor.steps.get(name)?.store;
    return {
      name,
      label: recipe.label ?? name,
      kind: recipe.kind,
      deps: [...recipe.deps],
      status: store?.status.get(),
      runCount: store?.runCount.get(),
      duration: store?.duration.get(),
      error: store?.error.get(),
      progress: store && "progress" in store ? store.progress.get() : undefined,
    };
  });
  const edges = nodes.flatMap(({ name: to, deps }) =>
    [...new Set(deps)].map((from) => ({ from, to })),
  );
  return { name, status: monitor.status.value, nodes, edges };
}
