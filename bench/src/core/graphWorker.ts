import { answer } from "../harness/contestant.js";
import { type Library, libraries, tally } from "./libraries.js";
import { shapes } from "./shapes.js";
import { type Timing, time } from "./timing.js";

const library = (await libraries[process.argv[2] as string]?.()) as Library;

/** Graphs live as long as the process, as an application's do. */
const graphs = new Map<string, { run: (step: number) => void; step: number }>();

function turn(name: string): Timing {
  const { build, steps } = shapes[name] as (typeof shapes)[string];
  const graph = graphs.get(name) ?? { run: build(library), step: 0 };
  graphs.set(name, graph);
  tally.checksum = 0;
  return time(steps, () => {
    for (let i = 0; i < steps; i++) graph.run(++graph.step & 0xfffff);
    return tally.checksum;
  });
}

/** The bytes held by one state, one derived and one effect with its disposer. */
function heap(): number {
  const count = 100_000;
  const kept: unknown[] = Array(count * 3).fill(null);
  globalThis.gc?.();
  const before = process.memoryUsage().heapUsed;
  for (let i = 0; i < count; i++) {
    const head = library.state(i);
    const next = library.plus(head, i);
    kept[i * 3] = head;
    kept[i * 3 + 1] = next;
    kept[i * 3 + 2] = library.watch(next);
  }
  globalThis.gc?.();
  return ((process.memoryUsage().heapUsed - before) * 3) / kept.length;
}

answer((request: string) => (request === "heap" ? heap() : turn(request)));
