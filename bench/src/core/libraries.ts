// The same few kinds of node in each library, written as its own users would write them. A process
// loads one library alone.
import type { WritableStore } from "@millrace/core";

declare const brand: unique symbol;

/** A library's own signal or computed object. */
export interface Cell {
  readonly [brand]: never;
}

export interface Library<Node = Cell> {
  state(value: number): Node;
  write(cell: Node, value: number): void;
  plus(a: Node, amount: number): Node;
  /** Stays the same through most changes of its input. */
  coarse(a: Node): Node;
  blend(a: Node, b: Node): Node;
  max(a: Node, b: Node): Node;
  sum(cells: readonly Node[]): Node;
  /** Depends on `test` and on only one of the others. */
  choose(test: Node, odd: Node, even: Node): Node;
  /** An effect that adds the cell's value to the checksum. */
  watch(cell: Node): () => void;
  /** Adds the cell's value to the checksum once, with no effect. */
  sample(cell: Node): void;
  batch(fn: () => void): void;
}

const PRIME = 1_000_003;

export const tally = { checksum: 0 };

function see(value: number): void {
  tally.checksum = (tally.checksum + value + 1) & 0xfffffff;
}

function total<T>(items: readonly T[], read: (item: T) => number): number {
  let sum = 0;
  for (let i = 0; i < items.length; i++) sum += read(items[i] as T);
  return sum % PRIME;
}

type Own = WritableStore<number>;

async function millrace(): Promise<Library<Own>> {
  const { batch, derived, effect, state } = await import("@millrace/core");
  const itself = (n: number): number => n;
  return {
    state: (value) => state(value),
    write: (cell, value) => cell.set(value),
    plus: (a, amount) => derived([a], (n) => n + amount) as Own,
    coarse: (a) => derived([a], (n) => n >> 6) as Own,
    blend: (a, b) => derived([a, b], (x, y) => (x + y) % PRIME) as Own,
    max: (a, b) => derived([a, b], (x, y) => Math.max(x, y)) as Own,
    sum: (cells) => derived(cells, (...values) => total(values, itself)) as Own,
    choose: (test, odd, even) => derived((get) => get(get(test) % 2 ? odd : even)) as Own,
    watch: (cell) => effect([cell], (n) => see(n)),
    sample: (cell) => see(cell.get()),
    batch,
  };
}

async function millraceTracked(): Promise<Library<Own>> {
  const { derived, effect } = await import("@millrace/core");
  return {
    ...(await millrace()),
    plus: (a, amount) => derived((get) => get(a) + amount) as Own,
    coarse: (a) => derived((get) => get(a) >> 6) as Own,
    blend: (a, b) => derived((get) => (get(a) + get(b)) % PRIME) as Own,
    max: (a, b) => derived((get) => Math.max(get(a), get(b))) as Own,
    sum: (cells) => derived((get) => total(cells, get)) as Own,
    watch: (cell) => effect((get) => see(get(cell))),
  };
}

async function alienSignals(): Promise<Library<(value?: number) => number>> {
  const { computed, effect, endBatch, signal, startBatch } = await import("alien-signals");
  const read = (cell: () => number): number => cell();
  return {
    state: (value) => signal(value) as () => number,
    write: (cell, value) => cell(value),
    plus: (a, amount) => computed(() => a() + amount),
    coarse: (a) => computed(() => a() >> 6),
    blend: (a, b) => computed(() => (a() + b()) % PRIME),
    max: (a, b) => computed(() => Math.max(a(), b())),
    sum: (cells) => computed(() => total(cells, read)),
    choose: (test, odd, even) => computed(() => (test() % 2 ? odd : even)()),
    watch: (cell) => effect(() => see(cell())),
    sample: (cell) => see(cell()),
    batch(fn) {
      startBatch();
      try {
        fn();
      } finally {
        endBatch();
      }
    },
  };
}

async function preactSignals(): Promise<Library<{ value: number }>> {
  const { batch, computed, effect, signal } = await import("@preact/signals-core");
  const read = (cell: { value: number }): number => cell.value;
  return {
    state: (value) => signal(value),
    write(cell, value) {
      cell.value = value;
    },
    plus: (a, amount) => computed(() => a.value + amount),
    coarse: (a) => computed(() => a.value >> 6),
    blend: (a, b) => computed(() => (a.value + b.value) % PRIME),
    max: (a, b) => computed(() => Math.max(a.value, b.value)),
    sum: (cells) => computed(() => total(cells, read)),
    choose: (test, odd, even) => computed(() => (test.value % 2 ? odd : even).value),
    watch: (cell) => effect(() => see(cell.value)),
    sample: (cell) => see(cell.value),
    batch,
  };
}

export const libraries: Record<string, () => Promise<Library<unknown>>> = {
  millrace,
  "millrace, get form": millraceTracked,
  "alien-signals": alienSignals,
  "Preact Signals": preactSignals,
};
