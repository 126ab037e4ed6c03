// `pnpm bench core [graphs] [heap] [stream] [log] [watchers] [size]`; all of them by default.

import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { startContestant } from "../harness/contestant.js";
import { printMachine, printTable } from "../harness/report.js";
import { libraries } from "./libraries.js";
import { shapes } from "./shapes.js";
import { race } from "./timing.js";

/** The bytes of these imports alone, bundled, minified and gzipped. */
async function bundleSize(packageName: string, imports: string): Promise<number> {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { ${imports} } from "${packageName}"`,
      resolveDir: import.meta.dirname,
    },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0]?.contents ?? "", { level: 9 }).length;
}

const worker = (name: string): URL => new URL(`./${name}Worker.js`, import.meta.url);
const names = Object.keys(libraries);
const ratio = (value: number): string => `${value.toFixed(2)}x`;

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

async function graphs(): Promise<void> {
  const events = Object.keys(shapes);
  const rows = (await race(worker("graph"), names, events)).map((times, index) => {
    const [declared = 0, tracked = 0, ...peers] = times;
    const best = Math.min(...peers);
    return { shape: events[index] as string, times, speedUps: [best / declared, best / tracked] };
  });
  const scored = rows.filter(({ shape }) => shapes[shape]?.scored);
  const means = [0, 1].map((form) =>
    geometricMean(scored.map(({ speedUps }) => speedUps[form] ?? 0)),
  );
  const print = ({ shape, times, speedUps }: (typeof rows)[number]): (string | number)[] => [
    shape,
    ...times,
    ...speedUps.map(ratio),
  ];
  printTable(
    ["ns a step", ...names, "against the faster peer", "get form against it"],
    [
      ...scored.map(print),
      ["geometric mean", ...names.map(() => ""), ...means.map(ratio)],
      ...rows.filter((row) => !scored.includes(row)).map(print),
    ],
  );
}

async function heap(): Promise<void> {
  const bytes: number[] = [];
  for (const name of names) {
    const contestant = startContestant<string, number>(worker("graph"), [name]);
    bytes.push(await contestant.ask("heap"));
    contestant.stop();
  }
  printTable(["heap bytes", ...names], [["one state, one derived, one effect", ...bytes]]);
}

async function stream(): Promise<void> {
  const sources = ["pushed events", "a changing value", "an array"];
  const times = await race(worker("stream"), ["millrace", "RxJS"], sources);
  printTable(
    ["filter, map, scan: ns a value", "millrace", "RxJS", "against RxJS"],
    times.map(([ours = 0, theirs = 0], index) => [
      sources[index] as string,
      ours,
      theirs,
      ratio(theirs / ours),
    ]),
  );
}

async function log(): Promise<void> {
  const [times = []] = await race(worker("log"), ["1000", "1000000"], ["append"]);
  printTable(
    ["ns a step", "maxSize 1,000", "maxSize 1,000,000"],
    [["append to a full, watched log", ...times]],
  );
}

async function watchers(): Promise<void> {
  const orders = ["oldest first", "newest first", "scattered"];
  const times = await race(worker("watcher"), ["100000", "300000"], orders, 5);
  printTable(
    ["ns to subscribe and leave", "100,000 watchers", "300,000 watchers"],
    times.map((row, index) => [orders[index] as string, ...row]),
  );
}

async function size(): Promise<void> {
  const bytes = [
    await bundleSize("@millrace/core", "state, derived, effect, batch"),
    await bundleSize("alien-signals", "signal, computed, effect, startBatch, endBatch"),
    await bundleSize("@preact/signals-core", "signal, computed, effect, batch"),
  ];
  printTable(
    ["bytes, minified and gzipped", "millrace", "alien-signals", "Preact Signals"],
    [["state, derived, effect, batch", ...bytes.map(String)]],
  );
}

const chosen = process.argv.slice(2);
printMachine();
for (const part of [graphs, heap, stream, log, watchers, size]) {
  if (chosen.length === 0 || chosen.includes(part.name)) await part();
}
