// Random graphs under random commands, against a model that recomputes everything from the sources.
import { takeSnapshot } from "@millrace/internal";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  batch,
  DATA,
  DIRTY,
  derived,
  effect,
  map,
  operator,
  producer,
  state,
  subscribe,
} from "../src/index.js";
import { boom, fail, sink } from "./helpers.js";

const FAILED = "failed";
const index = fc.nat(40);
const value = fc.nat(4);
const total = (values) => values.reduce((sum, n) => sum + n, 1) % 5;
const isSource = ({ kind }) => ["state", "boxed", "producer"].includes(kind);

const nodeSpec = fc.record({
  kind: fc.constantFrom(
    "state",
    "boxed",
    "producer",
    "declared",
    "declared",
    "tracked",
    "tracked",
    "throwing",
    "map",
    "operator",
  ),
  inputs: fc.array(index, { minLength: 1, maxLength: 5 }),
});
const write = fc.record({ do: fc.constant("write"), node: index, value });
const read = fc.record({ do: fc.constant("read"), node: index });
const steps = fc.array(fc.oneof(write, write, read), { maxLength: 6 });
const command = fc.oneof(
  write,
  write,
  read,
  fc.record({ do: fc.constantFrom("batch", "rollBack"), steps }),
  fc.record({
    do: fc.constant("watch"),
    node: index,
    how: fc.constantFrom("subscribe", "sink", "effect", "trackedEffect"),
  }),
  fc.record({ do: fc.constant("unwatch"), watcher: index }),
);

/** A tracked node reads its first input, which decides which of the others it reads. */
function branch(inputs, get) {
  const test = get(inputs[0]);
  return total([
    test,
    ...inputs
      .slice(1)
      .filter((_, i) => (i + test) % 2)
      .map((input) => get(input)),
  ]);
}

function outcome(read) {
  try {
    return read();
  } catch (error) {
    if (error !== boom) throw error;
    return FAILED;
  }
}

class World {
  nodes = [];
  watchers = [];

  constructor(specs) {
    for (const spec of [{ kind: "state", inputs: [] }, ...specs]) {
      // An error ends a stream for good, so streams are built only on nodes that cannot throw.
      const stream = spec.kind === "map" || spec.kind === "operator";
      const candidates = this.nodes.filter((node) => !(stream && node.mayThrow));
      const inputs = isSource(spec)
        ? []
        : spec.inputs.map((i) => candidates[i % candidates.length]);
      if (spec.kind === "map") inputs.length = 1;
      const node = { kind: spec.kind, inputs, value: 0, runs: 0 };
      node.mayThrow = spec.kind === "throwing" || inputs.some((input) => input.mayThrow);
      node.repeats = spec.kind === "producer" || stream;
      node.store = this.build(node);
      this.nodes.push(node);
    }
    this.sources = this.nodes.filter(isSource);
  }

  build(node) {
    const stores = node.inputs.map(({ store }) => store);
    const counted =
      (fn) =>
      (...args) => {
        node.runs++;
        return fn(...args);
      };
    const join = ({ emit, signal }) => {
      let dirty = 0;
      let changed = false;
      return (_index, type, data) => {
        if (data === DIRTY) return dirty++ || signal(DIRTY);
        changed ||= type === DATA;
        if (dirty > 0 && --dirty > 0) return;
        if (changed) emit(total(stores.map((store) => store.get())));
        changed = false;
      };
    };
    return {
      state: () => state(0),
      boxed: () => state(0, { equals: (a, b) => a === b }),
      producer: () => producer(undefined, { initial: 0 }),
      declared: () =>
        derived(
          stores,
          counted((...values) => total(values)),
        ),
      throwing: () =>
        derived(
          stores,
          counted((...values) => total(values) || fail()),
        ),
      tracked: () => derived(counted((get) => branch(stores, get))),
      map: () => map((n) => total([n]))(stores[0]),
      operator: () => operator(stores, join),
    }[node.kind]();
  }

  expected(node, memo = new Map()) {
    if (isSource(node)) return node.value;
    if (!memo.has(node)) {
      const get = (input) => {
        const result = this.expected(input, memo);
        return result === FAILED ? fail() : result;
      };
      const compute = () =>
        node.kind === "tracked" ? branch(node.inputs, get) : total(node.inputs.map(get));
      memo.set(
        node,
        outcome(() => compute() || (node.kind === "throwing" ? fail() : 0)),
      );
    }
    return memo.get(node);
  }

  write({ node, value }, sources = this.sources) {
    const source = sources[node % sources.length];
    source.value = value;
    (source.store.emit ?? ((next) => source.store.set(next)))(value);
    return source;
  }

  read({ node }) {
    const target = this.nodes[node % this.nodes.length];
    expect(outcome(() => target.store.get())).toBe(this.expected(target));
  }

  batch({ steps }) {
    const before = this.watchers.map(({ heard }) => heard.length);
    batch(() => {
      for (const step of steps) this[step.do](step);
      expect(this.watchers.map(({ heard }) => heard.length)).toEqual(before);
    });
  }

  rollBack({ steps }) {
    const states = this.sources.filter(({ kind }) => kind !== "producer");
    const saved = states.map((node) => [node, node.value, takeSnapshot(node.store)]);
    batch(() => {
      for (const step of steps) this[step.do](step, states);
      for (const [node, value, restore] of saved) {
        node.value = value;
        restore();
      }
    });
  }

  watch({ node, how }) {
    const target = this.nodes[node % this.nodes.length];
    const { store } = target;
    const watcher = { target, how, heard: [], last: this.expected(target) };
    const hear = (value) => void watcher.heard.push(value);
    if (how === "sink") {
      watcher.heard = sink(store);
      watcher.stop = watcher.heard.stop;
    } else if (how === "subscribe") {
      watcher.stop = subscribe(store, hear, { onError: () => hear(FAILED) }).unsubscribe;
    } else {
      const declared = how === "effect" && !target.mayThrow;
      watcher.stop = declared
        ? effect([store], hear)
        : effect((get) => hear(outcome(() => get(store))));
      expect(watcher.heard.splice(0)).toEqual([watcher.last]);
    }
    this.watchers.push(watcher);
  }

  unwatch({ watcher }) {
    for (const gone of this.watchers.splice(watcher % (this.watchers.length || 1), 1)) {
      gone.stop();
      Object.freeze(gone.heard);
    }
  }

  /** How many changes a command makes at most: each emission is one, and so is a read between writes. */
  changesIn({ do: kind, steps = [] }) {
    const emits = (step) => this.sources[step.node % this.sources.length].kind === "producer";
    const emissions =
      kind === "batch" ? steps.filter((step) => step.do === "write" && emits(step)).length : 0;
    return {
      heard: Math.max(emissions, 1),
      reads: steps.filter((step) => step.do === "read").length,
    };
  }

  run(command) {
    for (const node of this.nodes) node.runs = 0;
    this[command.do](command);
    const changes = this.changesIn(command);
    for (const node of this.nodes)
      expect(node.runs).toBeLessThanOrEqual(changes.heard + changes.reads);
    for (const watcher of this.watchers) this.check(watcher, command, changes.heard);
    this.watchers = this.watchers.filter(({ ended }) => !ended);
  }

  check(watcher, command, most) {
    let values = watcher.heard.splice(0);
    if (watcher.how === "sink") {
      const answers = values.filter((_, i) => i % 2 === 1);
      expect(values).toEqual(answers.flatMap((answer) => ["DIRTY", answer]));
      expect(answers).not.toContain("DIRTY");
      values = answers
        .filter((answer) => answer !== "RESOLVED")
        .map((answer) => (answer.error ? FAILED : answer));
      watcher.ended = values.includes(FAILED);
      if (watcher.ended && most > 1) return;
    }
    const changes = command.do === "write" || command.do === "batch";
    expect(values.length).toBeLessThanOrEqual(changes ? most : 0);
    if (!watcher.target.repeats && most === 1 && watcher.last !== FAILED)
      expect(values).not.toContain(watcher.last);
    watcher.last = values.at(-1) ?? watcher.last;
    expect(watcher.last).toBe(this.expected(watcher.target));
  }
}

test("random graphs agree with naive recomputation", () => {
  const graphs = fc.array(nodeSpec, { maxLength: 14, size: "max" });
  const commands = fc.array(command, { maxLength: 40, size: "max" });
  fc.assert(
    fc.property(graphs, commands, (specs, script) => {
      const world = new World(specs);
      for (const step of script) world.run(step);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 1000) },
  );
});
