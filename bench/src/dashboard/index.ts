// Usage: [JOBS=1000000] pnpm bench dashboard [views|on-call] [memory|sqlite|postgres]
import { printMachine, printTable } from "../harness/report.js";
import { onCall } from "./onCall.js";
import { cleanups, type Figures, JOBS } from "./setUp.js";
import { views } from "./views.js";

const PARTS = { views, "on-call": onCall };
const STORAGES = ["memory", "sqlite", "postgres"];

const words = process.argv.slice(2);
const known = [...Object.keys(PARTS), ...STORAGES];
if (!words.every((word) => known.includes(word)))
  throw new Error(`Give any of ${known.join(", ")}`);

function chosen(names: string[]): string[] {
  return names.some((name) => words.includes(name))
    ? names.filter((n) => words.includes(n))
    : names;
}

printMachine();
const storages = chosen(STORAGES);
for (const part of chosen(Object.keys(PARTS)) as (keyof typeof PARTS)[]) {
  const results: Figures[] = [];
  for (const storage of storages) {
    try {
      results.push(await PARTS[part](storage));
    } finally {
      for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
    }
  }
  const names = [...(results[0]?.keys() ?? [])];
  printTable(
    [`${JOBS.toLocaleString("en-US")} jobs`, ...storages],
    names.map((name) => [name, ...results.map((figures) => figures.get(name) ?? "")]),
  );
}
