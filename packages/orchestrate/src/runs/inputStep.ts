import { invalid } from "@millrace/internal";
import { listNames, type Plan, type PlanNode } from "../plan/compilePlan.js";
import { isTrigger } from "../steps/Recipe.js";
import type { RunRequest } from "./RunRequest.js";

/** Gives a function that finds the step for a run's input: the trigger, or else the only source. */
export function inputStepFinder(plan: Plan): (request: RunRequest) => PlanNode | undefined {
  const sources = plan.nodes.filter(({ recipe }) => recipe.kind === "source");
  const triggers = sources.filter(({ recipe }) => isTrigger(recipe));
  const namesOf = (nodes: readonly PlanNode[]): string => listNames(nodes.map(({ name }) => name));

  return ({ input, trigger }) => {
    if (trigger !== undefined) {
      const named = sources.find(({ name }) => name === trigger);
      if (named) return named;
      throw invalid("run", "trigger", trigger, `the name of a source step (${namesOf(sources)})`);
    }
    if (triggers.length === 0 && input === undefined) return undefined;
    const candidates = triggers.length > 0 ? triggers : sources;
    if (candidates.length <= 1) return candidates[0];
    throw new TypeError(
      `run: the input could go to any of ${namesOf(candidates)}; name one with the trigger option`,
    );
  };
}
