import type { StepKind } from "../steps/StepDefinition.js";
import type { PipelineSnapshot } from "./PipelineSnapshot.js";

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
