// One face for the three libraries. Each is used as its own documentation shows, and a process loads
// only one, so these wrappers are inlined away.

declare const brand: unique symbol;

/** A library's own signal or computed object. */
export interface Cell {
  readonly [brand]: never;
}

export interface Library {
  state(value: number): Cell;
  write(cell: Cell, value: number): void;
  map(a: Cell, fn: (a: number) => number): Cell;
  zip(a: Cell, b: Cell, fn: (a: number, b: number) => number): Cell;
  sum(cells: readonly Cell[]): Cell;
  /** Depends on whatever `fn` reads. */
  dynamic(fn: (read: (cell: Cell) => number) => number): Cell;
  watch(cell: Cell, fn: (value: number) => void): () => void;
  batch(fn: () => void): void;
}

async function millrace(tracked: boolean): Promise<Library> {
  const { batch, derived, effect, state } = await import("@millrace/core");
  type Own = import("@millrace/core").WritableStore<number>;
  const declared = {
    state: (value: number) => state(value),
    write: (cell: Own, value: number) => cell.set(value),
    map: (a: Own, fn: (a: number) => number) => derived([a], fn),
    zip: (a: Own, b: Own, fn: (a: number, b: number) => number) => derived([a, b], fn),
    sum: (cells: Own[]) =>
      derived(cells, (...values) => {
        let total = 0;
        for (const value of values) total += value;
        return total;
      }),
    dynamic: (fn: (read: (cell: Own) => number) => number) => derived(fn),
    watch: (cell: Own, fn: (value: number) => void) => effect([cell], fn),
    batch,
  };
  if (!tracked) return declared as unknown as Library;
  return {
    ...declared,
    map: (a: Own, fn: (a: number) => number) => derived((get) => fn(get(a))),
    zip: (a: Own, b: Own, fn: (a: number, b: number) => number) =>
      derived((get) => fn(get(a), get(b))),
    sum: (cells: Own[]) =>
      derived((get) => {
        let total = 0;
        for (const cell of cells) total += get(cell);
        return total;
      }),
    watch: (cell: Own, fn: (value: number) => void) => effect((get) => fn(get(cell))),
  } as unknown as Library;
}

async function alienSignals(): Promise<Library> {
  const { computed, effect, endBatch, signal, startBatch } = await import("alien-signals");
  type Own = { (): number; (value: number): void };
  const read = (cell: Own): number => cell();
  return {
    state: (value: number) => signal(value),
    write: (cell: Own, value: number) => cell(value),
    map: (a: Own, fn: (a: number) => number) => computed(() => fn(a())),
    zip: (a: Own, b: Own, fn: (a: number, b: number) => number) => computed(() => fn(a(), b())),
    sum: (cells: Own[]) =>
      computed(() => {
        let total = 0;
        for (const cell of cells) total += cell();
        return total;
      }),
    dynamic: (fn: (read: (cell: Own) => number) => number) => computed(() => fn(read)),
    watch: (cell: Own, fn: (value: number) => void) => effect(() => fn(cell())),
    batch(fn: () => void) {
      startBatch();
      try {
        fn();
      } finally {
        endBatch();
      }
    },
  } as unknown as Library;
}

async function preactSignals(): Promise<Library> {
  const { batch, computed, effect, signal } = await import("@preact/signals-core");
  type Own = { value: number };
  const read = (cell: Own): number => cell.value;
  return {
    state: (value: number) => signal(value),
    write(cell: Own, value: number) {
      cell.value = value;
    },
    map: (a: Own, fn: (a: number) => number) => computed(() => fn(a.value)),
    zip: (a: Own, b: Own, fn: (a: number, b: number) => number) =>
      computed(() => fn(a.value, b.value)),
    sum: (cells: Own[]) =>
      computed(() => {
        let total = 0;
        for (const cell of cells) total += cell.value;
        return total;
      }),
    dynamic: (fn: (read: (cell: Own) => number) => number) => computed(() => fn(read)),
    watch: (cell: Own, fn: (value: number) => void) => effect(() => fn(cell.value)),
    batch,
  } as unknown as Library;
}

export const libraries: Record<string, () => Promise<Library>> = {
  millrace: () => millrace(false),
  "millrace, get form": () => millrace(true),
  "alien-signals": alienSignals,
  "Preact Signals": preactSignals,
};
