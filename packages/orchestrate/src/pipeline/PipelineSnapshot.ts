import type { PipelineStatus, PipelineStores } from "../status/PipelineStores.js";
import type { Plan } from "../steps/compilePlan.js";
import type { StepKind, TaskStatus } from "../steps/StepDefinition.js";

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

export function takePipelineSnapshot(
  name: string,
  plan: Plan,
  stores: PipelineStores,
): PipelineSnapshot {
  const nodes = plan.nodes.map(({ name, spec }): StepSnapshot => {
    const store = stores.tasks.get(name)?.store;
    return {
      name,
      label: spec.label ?? name,
      kind: spec.kind,
      deps: [...spec.deps],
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
  return { name, status: stores.status.value, nodes, edges };
}

const BRACKETS: Record<StepKind, readonly [string, string]> = {
  source: ["([", "])"],
  step: ["(", ")"],
  task: ["[", "]"],
  forEach: ["[/", "/]"],
  subPipeline: ["[[", "]]"],
};

/** Words that Mermaid's grammar would take for its own, alone or at the start of an id. */
const RESERVED =
  /^(end|graph|flowchart|subgraph|style|class|click|call|href|link|default|direction|interpolate|acc|step_)/i;

export function toMermaid({ nodes, edges }: PipelineSnapshot): string {
  const ids = new Map<string, string>();
  const lines = nodes.map(({ name, label, kind, status }, index) => {
    const id = /^[a-z]\w*$/i.test(name) && !RESERVED.test(name) ? name : `step_${index}`;
    ids.set(name, id);
    const [open, close] = BRACKETS[kind];
    return `  ${id}${open}"${escapeLabel(label)}${status ? ` (${status})` : ""}"${close}`;
  });
  const arrows = edges.map(({ from, to }) => `  ${ids.get(from)} --> ${ids.get(to)}`);
  return ["flowchart TD", ...lines, ...arrows].join("\n");
}

function escapeLabel(label: string): string {
  return label.replace(/[^\p{L}\p{N} _.,/-]/gu, (char) => `#${char.codePointAt(0)};`) || " ";
}
