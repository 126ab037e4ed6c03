import type { Cell, Library } from "./libraries.js";

/** Builds a graph, and returns one step of work on it. */
export type Shape = (library: Library) => (step: number) => void;

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

const deepChain: Shape = ({ state, plus, watch, write }) => {
  const head = state(0);
  let tail = head;
  for (let i = 0; i < 200; i++) tail = plus(tail, 1);
  watch(tail);
  return (step) => write(head, step);
};

const wideFanOut: Shape = ({ state, plus, watch, write }) => {
  const head = state(0);
  for (let i = 0; i < 200; i++) watch(plus(head, i));
  return (step) => write(head, step);
};

const diamond: Shape = ({ state, plus, sum, watch, write }) => {
  const head = state(0);
  watch(sum(times(5, (i) => plus(head, i))));
  return (step) => write(head, step);
};

const layeredMesh: Shape = ({ state, blend, watch, write }) => {
  const width = 10;
  const heads = times(width, state);
  let layer = heads;
  for (let depth = 0; depth < 20; depth++) {
    const above = layer;
    layer = above.map((cell, i) => blend(cell, above[(i + 1) % width] as Cell));
  }
  for (const cell of layer) watch(cell);
  return (step) => write(heads[step % width] as Cell, step);
};

const batchedWrites: Shape = ({ state, plus, sum, watch, write, batch }) => {
  const heads = times(100, state);
  watch(sum(heads.map(plus)));
  return (step) =>
    batch(() => {
      for (let i = 0; i < heads.length; i++) write(heads[i] as Cell, step + i);
    });
};

const switchingDependencies: Shape = ({ state, plus, choose, watch, write }) => {
  const head = state(0);
  for (let i = 0; i < 50; i++) watch(choose(head, plus(head, i), plus(head, i * 3)));
  return (step) => write(head, step);
};

const createAndDispose: Shape =
  ({ state, plus, watch }) =>
  (step) => {
    const disposers = [];
    for (let i = 0; i < 100; i++) disposers.push(watch(plus(state(step), i)));
    for (const dispose of disposers) dispose();
  };

/** 300 nodes of every kind, wired at random. */
const randomGraph: Shape = ({ state, plus, coarse, blend, max, sum, choose, watch, write }) => {
  let seed = 1;
  const cells = times(20, state);
  const pick = (): Cell => {
    seed = (seed * 48_271) % 2_147_483_647;
    return cells[seed % cells.length] as Cell;
  };
  for (let i = 0; i < 50; i++) {
    cells.push(plus(pick(), i), coarse(pick()), blend(pick(), pick()), max(pick(), pick()));
    cells.push(sum(times(4, pick)), choose(pick(), pick(), pick()));
  }
  for (const cell of cells.slice(-100)) watch(cell);
  return (step) => write(cells[step % 20] as Cell, step);
};

/** Nothing watches it. Each node reads four neighbours, so a write changes 246 of the 12,000. */
const unwatchedLayers: Shape = ({ state, sum, sample, write }) => {
  const width = 1000;
  const heads = times(width, state);
  let layer = heads;
  for (let depth = 0; depth < 12; depth++) {
    const above = layer;
    layer = times(width, (i) => sum(times(4, (offset) => above[(i + offset) % width] as Cell)));
  }
  const leaves = layer;
  return (step) => {
    write(heads[step % width] as Cell, step + width);
    for (const leaf of leaves) sample(leaf);
  };
};

const directEffect: Shape = ({ state, watch, write }) => {
  const head = state(0);
  watch(head);
  return (step) => write(head, step);
};

/** `steps` makes a turn last about ten milliseconds. Only the `scored` shapes enter the mean. */
export const shapes: Record<string, { build: Shape; steps: number; scored: boolean }> = {
  "deep chain": { build: deepChain, steps: 1250, scored: true },
  "wide fan-out": { build: wideFanOut, steps: 750, scored: true },
  diamond: { build: diamond, steps: 30_000, scored: true },
  "layered mesh": { build: layeredMesh, steps: 1000, scored: true },
  "batched writes": { build: batchedWrites, steps: 1500, scored: true },
  "switching dependencies": { build: switchingDependencies, steps: 1000, scored: true },
  "create and dispose": { build: createAndDispose, steps: 500, scored: true },
  "random graph": { build: randomGraph, steps: 1500, scored: false },
  "unwatched layers": { build: unwatchedLayers, steps: 50, scored: false },
  "one state, one effect": { build: directEffect, steps: 250_000, scored: false },
};
