// `pnpm bench queue [SECTION…]`, with the names in `sections`; all of them by default.
import { hasRedis } from "@millrace/testing";
import { startContestant } from "../harness/contestant.js";
import { printMachine, printTable } from "../harness/report.js";
import { median, takeTurns } from "../harness/turns.js";
import type { LibraryName } from "./libraries.js";
import type { Request } from "./scenarios.js";
import { buildBetterSqlite, newLocation, type Storage, stopServers } from "./storages.js";

type Entry = readonly [name: LibraryName, storage: Storage, jobs: number];

const start = (name: LibraryName) =>
  startContestant<Request, number[]>(new URL("./queueWorker.js", import.meta.url), [name]);

/** Gives each entry's figures: the medians of `rounds` runs, after one that only warms up. */
async function race(
  scenario: Request["scenario"],
  entries: readonly Entry[],
  rounds: number,
): Promise<number[][]> {
  if (entries.some(([name]) => name === "plainjob")) buildBetterSqlite();
  const runners = entries.map(([name, storage, jobs]) => ({
    contestant: start(name),
    storage,
    jobs,
  }));
  const turns = (count: number, most: number): Promise<number[][][]> =>
    takeTurns(runners, count, async ({ contestant, storage, jobs }) =>
      contestant.ask({
        scenario,
        location: await newLocation(storage),
        jobs: Math.min(jobs, most),
      }),
    );
  try {
    await turns(1, scenario === "latency" ? 10 : 2000);
    const results = await turns(rounds, Infinity);
    return results.map((runs) =>
      (runs[0] ?? []).map((_, i) => median(runs.map((run) => run[i] ?? 0))),
    );
  } finally {
    for (const { contestant } of runners) contestant.stop();
  }
}

async function throughput(...entries: Entry[]): Promise<void> {
  const rates = (await race("throughput", entries, 3)).map(([rate = 0]) => rate);
  printTable(
    [
      "first add to last stored completion",
      "storage",
      "jobs",
      "jobs/s",
      "the first row against it",
    ],
    entries.map((entry, i) => [
      ...entry,
      rates[i] ?? 0,
      `${((rates[0] ?? 0) / (rates[i] ?? 0)).toFixed(2)}x`,
    ]),
  );
}

async function table(
  scenario: "adds" | "latency",
  header: string[],
  entries: Entry[],
): Promise<void> {
  const figures = await race(scenario, entries, scenario === "adds" ? 3 : 1);
  printTable(
    header,
    entries.map(([name, storage], i) => [name, storage, ...(figures[i] ?? [])]),
  );
}

async function backlog(storage: Storage): Promise<void> {
  const rows = [];
  for (const jobs of [100_000, 1_000_000]) {
    const location = await newLocation(storage);
    let figures: number[] = [];
    // A process for each, so that the worker's memory is its own.
    for (const scenario of ["fill", "drain"] as const) {
      const contestant = start("Millrace");
      figures = await contestant.ask({ scenario, location, jobs }).finally(contestant.stop);
    }
    rows.push([jobs, ...figures]);
  }
  const memory = ["heap MB at 20%", "RSS MB at 20%", "heap MB at the end", "RSS MB at the end"];
  printTable([`backlog on ${storage}`, "jobs/s", ...memory], rows);
}

function onRedis(jobs: number): Entry[] {
  if (hasRedis()) return [["BullMQ", "Redis", jobs]];
  console.log("There is no redis-server on the PATH, so BullMQ on Redis is left out.\n");
  return [];
}

const grouped = (storage: Storage, jobs: number): Promise<void> =>
  throughput(
    ["Millrace", storage, jobs],
    ["Millrace, 4 groups", storage, jobs],
    ["Millrace, 1,000 ordered groups", storage, jobs],
  );

const sections: Record<string, () => Promise<void>> = {
  memory: () => throughput(["Millrace", "memory", 200_000], ["fastq", "memory", 200_000]),
  sqlite: () => throughput(["Millrace", "SQLite", 50_000], ["plainjob", "SQLite", 20_000]),
  postgres: () =>
    throughput(["Millrace", "PostgreSQL", 50_000], ["graphile-worker", "PostgreSQL", 50_000]),
  bullmq: () =>
    throughput(["Millrace", "PostgreSQL", 50_000], ...onRedis(20_000), [
      "BullMQ",
      "PostgreSQL",
      5000,
    ]),
  async groups() {
    await grouped("SQLite", 20_000);
    await grouped("PostgreSQL", 10_000);
  },
  adds: () =>
    table(
      "adds",
      ["single adds a second", "storage", "one at a time", "64 at a time"],
      [
        ["Millrace", "SQLite", 5000],
        ["plainjob", "SQLite", 5000],
        ["Millrace", "PostgreSQL", 2000],
        ["graphile-worker", "PostgreSQL", 2000],
      ],
    ),
  latency: () =>
    table(
      "latency",
      ["add to start when idle", "storage", "median ms", "worst ms"],
      [
        ["Millrace", "memory", 100],
        ["Millrace", "SQLite", 100],
        ["Millrace", "PostgreSQL", 200],
        ["graphile-worker", "PostgreSQL", 200],
      ],
    ),
  "backlog-sqlite": () => backlog("SQLite"),
  "backlog-postgres": () => backlog("PostgreSQL"),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
if (!chosen.every((name) => Object.hasOwn(sections, name))) {
  console.error(`Usage: pnpm bench queue [${Object.keys(sections).join("] [")}]`);
  process.exit(2);
}
printMachine();
try {
  for (const name of chosen) await sections[name]?.();
} finally {
  await stopServers();
}
