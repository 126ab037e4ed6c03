import type { Cell, Library } from "./libraries.js";

/** Builds a graph whose effects call `see`, and returns one step of work on it. */
export type Shape = (library: Library, see: (value: number) => void) => (step: number) => void;

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

const deepChain: Shape = ({ state, map, watch, write }, see) => {
  const head = state(0);
  let tail = head;
  for (let i = 0; i < 200; i++) tail = map(tail, (n) => n + 1);
  watch(tail, see);
  return (step) => write(head, step);
};

const wideFanOut: Shape = ({ state, map, watch, write }, see) => {
  const head = state(0);
  for (let i = 0; i < 200; i++)
    watch(
      map(head, (n) => n + i),
      see,
    );
  return (step) => write(head, step);
};

const diamond: Shape = ({ state, map, sum, watch, write }, see) => {
  const head = state(0);
  watch(sum(times(5, (i) => map(head, (n) => n + i))), see);
  return (step) => write(head, step);
};

const layeredMesh: Shape = ({ state, zip, watch, write }, see) => {
  const width = 10;
  const heads = times(width, state);
  let layer = heads;
  for (let depth = 0; depth < 20; depth++) {
    const above = layer;
    layer = above.map((cell, i) =>
      zip(cell, above[(i + 1) % width] as Cell, (a, b) => (a + b) % 1_000_003),
    );
  }
  for (const cell of layer) watch(cell, see);
  return (step) => write(heads[step % width] as Cell, step);
};

const batchedWrites: Shape = ({ state, map, sum, watch, write, batch }, see) => {
  const heads = times(100, state);
  watch(sum(heads.map((head) => map(head, (n) => n * 2))), see);
  return (step) =>
    batch(() => {
      for (let i = 0; i < heads.length; i++) write(heads[i] as Cell, step + i);
    });
};

const switchingDependencies: Shape = ({ state, map, dynamic, watch, write }, see) => {
  const head = state(0);
  for (let i = 0; i < 50; i++) {
    const left = map(head, (n) => n + i);
    const right = map(head, (n) => n - i);
    watch(
      dynamic((read) => read(read(head) % 2 ? left : right)),
      see,
    );
  }
  return (step) => write(head, step);
};

const createAndDispose: Shape =
  ({ state, map, watch, write }, see) =>
  (step) => {
    const disposers = times(100, (i) => {
      const head = state(i);
      const dispose = watch(
        map(head, (n) => n + 1),
        see,
      );
      if (i === 0) write(head, step);
      return dispose;
    });
    for (const dispose of disposers) dispose();
  };

/** 300 nodes wired at random, a third of which mostly ignore their inputs. */
const randomGraph: Shape = ({ state, map, zip, sum, dynamic, watch, write }, see) => {
  let seed = 1;
  const cells = times(20, state);
  const pick = (): Cell => {
    seed = (seed * 48_271) % 2_147_483_647;
    return cells[seed % cells.length] as Cell;
  };
  const makers = [
    () => map(pick(), (n) => n >> 6),
    () => map(pick(), (n) => (n * 3) % 10_007),
    () => zip(pick(), pick(), (a, b) => (a + b) % 10_007),
    () => zip(pick(), pick(), Math.max),
    () => map(sum(times(4, pick)), (n) => n % 10_007),
    () => {
      const [test, yes, no] = [pick(), pick(), pick()];
      return dynamic((read) => read(read(test) % 4 ? yes : no));
    },
  ];
  for (let i = 0; i < 300; i++) cells.push((makers[i % makers.length] as () => Cell)());
  for (const cell of cells.slice(-100)) watch(cell, see);
  return (step) => write(cells[step % 20] as Cell, step);
};

const directEffect: Shape = ({ state, watch, write }, see) => {
  const head = state(0);
  watch(head, see);
  return (step) => write(head, step);
};

/** `steps` makes a turn last some tens of milliseconds. Only the `scored` shapes enter the mean. */
export const shapes: Record<string, { build: Shape; steps: number; scored: boolean }> = {
  "deep chain": { build: deepChain, steps: 5000, scored: true },
  "wide fan-out": { build: wideFanOut, steps: 3000, scored: true },
  diamond: { build: diamond, steps: 120_000, scored: true },
  "layered mesh": { build: layeredMesh, steps: 4000, scored: true },
  "batched writes": { build: batchedWrites, steps: 6000, scored: true },
  "switching dependencies": { build: switchingDependencies, steps: 4000, scored: true },
  "create and dispose": { build: createAndDispose, steps: 2000, scored: true },
  "random graph": { build: randomGraph, steps: 6000, scored: false },
  "one state, one effect": { build: directEffect, steps: 1_000_000, scored: false },
};
