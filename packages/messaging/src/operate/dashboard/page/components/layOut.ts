/** `along` runs from the first steps to the last, and `across` at right angles to that. */
export interface Point {
  readonly along: number;
  readonly across: number;
}

export interface Layout {
  readonly size: Point;
  /** The middle of the side by which edges enter each step. */
  readonly nodes: ReadonlyMap<string, Point>;
  /** `via` has the point where the edge enters each layer that it passes through. */
  readonly edges: readonly { readonly from: string; readonly to: string; readonly via: Point[] }[];
}

const LAYER_GAP = 44;
const SLOT_GAP = 16;

/** A step, or a gap of no breadth that is kept for an edge so that it runs behind no step. */
interface Slot {
  readonly layer: number;
  readonly breadth: number;
  readonly inputs: Slot[];
  along: number;
  across: number;
}

/** Lays a DAG out in layers. The steps are in topological order, and each takes up `box`. */
export function layOut(
  steps: readonly { name: string; deps: readonly string[] }[],
  box: Point,
): Layout {
  const layers: Slot[][] = [];
  const addSlot = (layer: number, breadth: number, inputs: Slot[]): Slot => {
    const slot = { layer, breadth, inputs, along: layer * (box.along + LAYER_GAP), across: 0 };
    layers[layer] ??= [];
    layers[layer].push(slot);
    return slot;
  };
  /** Each step's slot and then its gaps, which all its long edges share. */
  const trails = new Map<string, Slot[]>();
  const edges: Layout["edges"][number][] = [];
  const nodes = new Map<string, Slot>();
  for (const { name, deps } of steps) {
    const after = (dep: string): number => (nodes.get(dep)?.layer ?? -1) + 1;
    const layer = deps.reduce((least, dep) => Math.max(least, after(dep)), 0);
    const inputs = [...new Set(deps)].map((from) => {
      const trail = trails.get(from) as Slot[];
      for (let last = trail.at(-1) as Slot; last.layer < layer - 1; trail.push(last)) {
        last = addSlot(last.layer + 1, 0, [last]);
      }
      const path = trail.filter((slot) => slot.layer < layer);
      edges.push({ from, to: name, via: path.slice(1) });
      return path.at(-1) as Slot;
    });
    const slot = addSlot(layer, box.across, inputs);
    nodes.set(name, slot);
    trails.set(name, [slot]);
  }
  for (const slots of layers) stack(slots);

  const all = layers.flat();
  const least = all.reduce((min, slot) => Math.min(min, slot.across - slot.breadth / 2), 0);
  for (const slot of all) slot.across -= least;
  const across = all.reduce((max, slot) => Math.max(max, slot.across + slot.breadth / 2), 0);
  const along = Math.max(layers.length * (box.along + LAYER_GAP) - LAYER_GAP, 0);
  return { size: { along, across }, nodes, edges };
}

function middleOf(slots: readonly Slot[]): number {
  return slots.reduce((sum, { across }) => sum + across / slots.length, 0);
}

/** Sorting by where the inputs are keeps most edges from crossing. Centring keeps a chain straight. */
function stack(slots: Slot[]): void {
  let edge = 0;
  for (const slot of slots.sort((a, b) => middleOf(a.inputs) - middleOf(b.inputs))) {
    slot.across = edge + slot.breadth / 2;
    edge += slot.breadth + SLOT_GAP;
  }
  const middle = middleOf(slots.filter(({ breadth }) => breadth > 0));
  for (const slot of slots) slot.across -= middle;
}
