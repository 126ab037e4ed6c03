import { anObject, check, invalid, show } from "@millrace/internal";
import type { StepDefinitions } from "./StepDefinition.js";
import { aStepDefinition, generatorKind, type StepSpec } from "./StepSpec.js";

export interface PlanNode {
  readonly name: string;
  /** The node's place in topological order. */
  readonly index: number;
  readonly spec: StepSpec;
  readonly deps: readonly PlanNode[];
  /** A step that names this one twice is here twice. */
  readonly dependants: PlanNode[];
}

/** A checked DAG. It never changes, so every executor of a pipeline shares one. */
export interface Plan {
  /** In topological order, which is the order of declaration wherever that allows. */
  readonly nodes: readonly PlanNode[];
  readonly output: PlanNode | undefined;
}

export function compilePlan(caller: string, steps: StepDefinitions, output?: string): Plan {
  check(caller, "steps", steps, anObject);
  const specs = new Map(Object.entries(steps) as [string, StepSpec][]);
  for (const [name, spec] of specs) check(caller, `steps.${name}`, spec, aStepDefinition);

  const placed = new Map<string, PlanNode>();
  for (const name of specs.keys()) if (!placed.has(name)) place(caller, name, specs, placed);

  if (output !== undefined && !placed.has(output)) {
    throw invalid(caller, "output", output, `one of the steps (${listNames(specs.keys())})`);
  }
  const nodes = [...placed.values()];
  for (const { name, spec, dependants } of nodes) {
    const isRead = dependants.length > 0 || name === output;
    if (isRead || !("work" in spec && generatorKind(spec.work))) continue;
    throw new TypeError(
      `${caller}: step ${show(name)} is a generator function and no step reads its result, so its body would never run; use a plain or async function, or name it as the output`,
    );
  }
  return { nodes, output: output === undefined ? nodes.at(-1) : placed.get(output) };
}

/** Places a step after all that it depends on: depth first, on a stack of its own. */
function place(
  caller: string,
  root: string,
  specs: ReadonlyMap<string, StepSpec>,
  placed: Map<string, PlanNode>,
): void {
  const trail = [{ name: root, spec: specs.get(root) as StepSpec, nextDep: 0 }];
  const entered = new Set([root]);
  for (let top = trail.at(-1); top; top = trail.at(-1)) {
    const { name, spec } = top;
    const dep = spec.deps[top.nextDep++];
    if (dep === undefined) {
      const deps = spec.deps.map((depName) => placed.get(depName) as PlanNode);
      const node: PlanNode = { name, index: placed.size, spec, deps, dependants: [] };
      for (const { dependants } of deps) dependants.push(node);
      placed.set(name, node);
      trail.pop();
    } else if (!placed.has(dep)) {
      if (entered.has(dep)) {
        const names = trail.map((visit) => visit.name);
        const cycle = [...names.slice(names.indexOf(dep)), dep].map(show).join(" -> ");
        throw new TypeError(`${caller}: the steps depend on each other in a cycle: ${cycle}`);
      }
      const depSpec = specs.get(dep);
      if (!depSpec) {
        throw new TypeError(
          `${caller}: step ${show(name)} depends on unknown step ${show(dep)}; ` +
            `the steps are ${listNames(specs.keys())}`,
        );
      }
      entered.add(dep);
      trail.push({ name: dep, spec: depSpec, nextDep: 0 });
    }
  }
}

const MOST_NAMES_LISTED = 20;

export function listNames(names: Iterable<string>): string {
  const all = [...names];
  const listed = all.slice(0, MOST_NAMES_LISTED).map(show).join(", ");
  return all.length > MOST_NAMES_LISTED ? `${listed}, …` : listed;
}
