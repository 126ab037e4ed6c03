import { ENDED, FAILED, STALE, UNWATCHED } from "./graph/flags.js";
import type { Dependency, Dependent } from "./graph/node.js";
import { ForeignValue } from "./protocol/ForeignValue.js";
import type { Store } from "./store.js";
import { toNode } from "./stores/inputs.js";
import { State } from "./stores/state.js";
import { readFresh } from "./stores/storeNode.js";
import { endErrors } from "./streams/broadcast.js";
import { Stream } from "./streams/Stream.js";

export interface InspectedNode {
  /** Unique in this graph, unlike `name`. */
  readonly id: string;
  readonly name: string | undefined;
  /** "state", "derived", "producer", "operator", "foreign", or a built-in's name such as "map". */
  readonly kind: string;
  readonly status: "unwatched" | "dirty" | "settled" | "completed" | "errored";
  /** What `get()` gives; undefined if it throws. */
  readonly value: unknown;
  /** What `get()` throws, or what the store ended with. */
  readonly error: unknown;
}

export interface InspectedGraph {
  readonly nodes: readonly InspectedNode[];
  /** Each goes from the id of an input to the id of the node that reads it. */
  readonly edges: readonly { readonly from: string; readonly to: string }[];
  toMermaid(): string;
}

function kindOf(node: Dependency): string {
  if (node instanceof Stream) return node.options.kind;
  if (node instanceof ForeignValue) return "foreign";
  return node instanceof State ? "state" : "derived";
}

function statusOf(node: Dependency): InspectedNode["status"] {
  if (node.flags & FAILED) return "errored";
  if (node.flags & ENDED) return endErrors.get(node) === undefined ? "completed" : "errored";
  return node.flags & UNWATCHED ? "unwatched" : "settled";
}

function inputsOf(node: Dependency & Partial<Dependent>): Set<Dependency> {
  const upstream = node instanceof Stream ? (node.options.upstream ?? []) : [];
  const inputs = new Set(upstream.map((store) => toNode("inspect", store)));
  for (let link = node.deps; link; link = link.nextDep) inputs.add(link.dep);
  return inputs;
}

function describe(node: Dependency, id: string, dirty: boolean): InspectedNode {
  let value: unknown;
  let error: unknown;
  try {
    value = readFresh(node);
    if (node.flags & ENDED) error = endErrors.get(node);
  } catch (thrown) {
    error = thrown;
  }
  return {
    id,
    name: node.name,
    kind: kindOf(node),
    status: dirty ? "dirty" : statusOf(node),
    value,
    error,
  };
}

/** Mermaid reads `#35;` as the character with that code, so no name can be taken for syntax. */
function escapeLabel(text: string): string {
  return text.replace(/[^\p{L}\p{N} _.-]/gu, (character) => `#${character.codePointAt(0)};`);
}

/** The nodes reached so far that a batch has marked. Reading any of them would hide that. */
function findDirty(roots: readonly Dependency[]): Set<Dependency> {
  const seen = new Set(roots);
  for (const node of seen) for (const input of inputsOf(node)) seen.add(input);
  return new Set([...seen].filter((node) => (node.flags & (STALE | UNWATCHED)) === STALE));
}

/** Describes the given stores and all that they depend on. It reads each, and subscribes to none. */
export function inspect(...stores: readonly Store<unknown>[]): InspectedGraph {
  const roots = stores.map((store) => toNode("inspect", store));
  const dirty = findDirty(roots);
  const ids = new Map<Dependency, string>();
  const idOf = (node: Dependency): string => {
    if (!ids.has(node)) ids.set(node, `n${ids.size}`);
    return ids.get(node) as string;
  };
  roots.forEach(idOf);

  const nodes: InspectedNode[] = [];
  const edges: { from: string; to: string }[] = [];
  for (const [node, id] of ids) {
    nodes.push(describe(node, id, dirty.has(node)));
    for (const input of inputsOf(node)) edges.push({ from: idOf(input), to: id });
  }

  const toMermaid = (): string =>
    [
      "graph TD",
      ...nodes.map(({ id, name, kind }) => `  ${id}["${escapeLabel(name || kind)}"]`),
      ...edges.map(({ from, to }) => `  ${from} --> ${to}`),
    ].join("\n");
  return { nodes, edges, toMermaid };
}
