// `pnpm bench pipeline [runs] [alone] [sizes]`; all of them by default.

import {
  forEach,
  fromTrigger,
  pipeline,
  type StepDefinitions,
  step,
  task,
} from "@millrace/orchestrate";
import { startPostgres, tempFolder } from "@millrace/testing";
import type { CheckpointAdapter } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { race, type Turn } from "../harness/fiveSteps.js";
import { printMachine, printTable } from "../harness/report.js";

/** Builds a pipeline of the given size, runs it once, and gives the size that its output shows. */
type Shape = (size: number, persistence: CheckpointAdapter | undefined) => Promise<unknown>;

const chain: Shape = (size, persistence) => {
  const steps: StepDefinitions = { step0: step(fromTrigger()) };
  for (let n = 1; n <= size; n++) steps[`step${n}`] = task([`step${n - 1}`], (_, [sum]) => sum + 1);
  return pipeline(steps, { name: "chain", persistence }).run(0);
};

const fanOut: Shape = (size, persistence) =>
  pipeline(
    {
      items: step(fromTrigger<number[]>()),
      each: forEach("items", (_, item: number) => item + 1, { concurrency: 64 }),
      last: task(["each"], (_, [results]: [number[]]) => results.at(-1)),
    },
    { name: "fan-out", persistence },
  ).run(Array.from({ length: size }, (_, index) => index));

const postgres = await startPostgres();
const folder = tempFolder();

async function raceAll(turn: Turn): Promise<void> {
  const worker = new URL("./runsWorker.js", import.meta.url);
  const lineUp = {
    "DBOS, PostgreSQL": ["dbos", await postgres.createDatabase()],
    "Millrace, PostgreSQL": ["postgres", await postgres.createDatabase()],
    "Millrace, SQLite": ["sqlite", folder.file(`${turn.atOnce}.db`)],
    "Millrace, no persistence": ["memory"],
  };
  await race(worker, lineUp, turn);
}

const runs = (): Promise<void> => raceAll({ atOnce: 32, milliseconds: 1500 });
const alone = (): Promise<void> => raceAll({ atOnce: 1, milliseconds: 750 });

async function sizes(): Promise<void> {
  const adapters = [
    undefined,
    sqliteAdapter(folder.file("sizes.db")),
    postgresAdapter(postgres.url),
  ];
  const rows: (string | number)[][] = [];
  for (const [name, shape, full] of [
    ["chain", chain, 10_000],
    ["fan-out", fanOut, 100_000],
  ] as const) {
    for (const adapter of adapters) await shape(full / 10, adapter);
    for (const size of [full / 10, full]) {
      const row: (string | number)[] = [`${name} of ${size.toLocaleString("en-US")}`];
      for (const adapter of adapters) {
        const start = performance.now();
        const output = await shape(size, adapter);
        if (output !== size) throw new Error(`The ${name} of ${size} gave ${output}`);
        row.push(((performance.now() - start) * 1000) / size);
      }
      rows.push(row);
    }
  }
  for (const adapter of adapters) await adapter?.close();
  printTable(["µs a step or item", "no persistence", "SQLite", "PostgreSQL"], rows);
}

const chosen = process.argv.slice(2);
printMachine();
for (const part of [runs, alone, sizes]) {
  if (chosen.length === 0 || chosen.includes(part.name)) await part();
}
await postgres.close();
