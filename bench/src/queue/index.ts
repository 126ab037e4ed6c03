// `pnpm bench queue [SECTION…]`, with the names in `sections`; all of them by default.
import { hasRedis } from "@millrace/testing";
import { startContestant } from "../harness/contestant.js";
import { printMachine, printTable } from "../harness/report.js";
import { median, takeTurns } from "../harness/turns.js";
import type { LibraryName } from "./libraries.js";
import { type Load, PEAK, type Request } from "./scenarios.js";
import {
  behindDelay,
  buildBetterSqlite,
  newLocation,
  type Storage,
  stopServers,
} from "./storages.js";

type Entry = readonly [name: LibraryName, storage: Storage, jobs: number];

const start = (name: LibraryName) =>
  startContestant<Request, number[]>(new URL("./queueWorker.js", import.meta.url), [name]);

interface Conditions {
  readonly load?: Load;
  /** Of the link to a server, each way. */
  readonly delayMs?: number;
  /** Whether each run has a new process, with no warming up. */
  readonly isFresh?: boolean;
}

/** Gives each entry's figures: the medians of `rounds` runs, after one that only warms up. */
async function race(
  scenario: Request["scenario"],
  entries: readonly Entry[],
  rounds: number,
  { load = PEAK, delayMs, isFresh }: Conditions = {},
): Promise<number[][]> {
  if (entries.some(([name]) => name === "plainjob")) buildBetterSqlite();
  const runners = entries.map((entry) => ({ entry, kept: isFresh ? undefined : start(entry[0]) }));
  const turns = (count: number, most: number): Promise<number[][][]> =>
    takeTurns(runners, count, async ({ entry: [name, storage, jobs], kept }) => {
      const direct = await newLocation(storage);
      const location = delayMs ? await behindDelay(direct, delayMs) : direct;
      const contestant = kept ?? start(name);
      const reply = contestant.ask({ scenario, location, jobs: Math.min(jobs, most), load });
      return kept ? reply : reply.finally(contestant.stop);
    });
  try {
    if (!isFresh) await turns(1, scenario === "latency" ? 10 : 1000);
    const results = await turns(rounds, Infinity);
    return results.map((runs) =>
      (runs[0] ?? []).map((_, i) => median(runs.map((run) => run[i] ?? 0))),
    );
  } finally {
    for (const { kept } of runners) kept?.stop();
  }
}

/** Each with the number of jobs for Millrace, graphile-worker and BullMQ that takes a second or so. */
const EVERYDAY: [name: string, load: Load, jobs: [number, number, number]][] = [
  ["trivial jobs, concurrency 1", { concurrency: 1 }, [20_000, 10_000, 3000]],
  ["trivial jobs, concurrency 10", { concurrency: 10 }, [20_000, 20_000, 8000]],
  ["jobs that wait 2 ms, concurrency 10", { concurrency: 10, waitMs: 2 }, [4000, 4000, 3000]],
  [
    "20 callers adding singly, concurrency 10",
    { concurrency: 10, callers: 20 },
    [10_000, 1000, 8000],
  ],
  [
    "trivial jobs of 1 KB, concurrency 10",
    { concurrency: 10, characters: 1000 },
    [10_000, 10_000, 8000],
  ],
];

async function everyday(delayMs: number): Promise<void> {
  const rows = [];
  for (const [name, load, [ours, graphile, bull]] of EVERYDAY) {
    // A round trip for each job is slow behind a delay.
    const forBull = delayMs && load.concurrency === 1 ? 1000 : bull;
    const entries: Entry[] = [
      ["Millrace", "PostgreSQL", ours],
      ["graphile-worker", "PostgreSQL", graphile],
      ...onRedis(forBull),
    ];
    const rates = (await race("throughput", entries, 3, { load, delayMs })).map(
      ([rate = 0]) => rate,
    );
    const [own = 0, ...peers] = rates;
    rows.push([
      name,
      own,
      peers[0] ?? 0,
      peers[1] ?? "",
      `${(own / Math.max(...peers)).toFixed(2)}x`,
    ]);
  }
  const title = delayMs ? `jobs/s, with ${delayMs} ms added each way` : "jobs/s";
  printTable([title, "Millrace", "graphile-worker", "BullMQ on Redis", "against the faster"], rows);
}

async function throughput(entries: Entry[], conditions?: Conditions): Promise<void> {
  const rates = (await race("throughput", entries, 3, conditions)).map(([rate = 0]) => rate);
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
  const figures = await race(scenario, entries, scenario === "adds" ? 9 : 1);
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
      figures = await contestant
        .ask({ scenario, location, jobs, load: PEAK })
        .finally(contestant.stop);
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
  throughput([
    ["Millrace", storage, jobs],
    ["Millrace, 4 groups", storage, jobs],
    ["Millrace, 1,000 ordered groups", storage, jobs],
  ]);

const sections: Record<string, () => Promise<void>> = {
  everyday: () => everyday(0),
  distant: () => everyday(1),
  memory: () =>
    throughput([
      ["Millrace", "memory", 200_000],
      ["fastq", "memory", 200_000],
    ]),
  sqlite: () =>
    throughput(
      [
        ["Millrace", "SQLite", 20_000],
        ["plainjob", "SQLite", 20_000],
      ],
      { isFresh: true },
    ),
  postgres: () =>
    throughput(
      [
        ["Millrace", "PostgreSQL", 50_000],
        ["graphile-worker", "PostgreSQL", 50_000],
      ],
      { isFresh: true },
    ),
  bullmq: () => throughput([["Millrace", "PostgreSQL", 50_000], ...onRedis(20_000)]),
  async groups() {
    await grouped("SQLite", 20_000);
    await grouped("PostgreSQL", 20_000);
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
  async idle() {
    const entries: Entry[] = [
      ["Millrace", "SQLite", 500],
      ["Millrace", "PostgreSQL", 100],
    ];
    const figures = await race("idle", entries, 1, { isFresh: true });
    printTable(
      ["idle queues", "storage", "% of a core", "queries a second"],
      entries.map(([, storage, queues], i) => [queues, storage, ...(figures[i] ?? [])]),
    );
  },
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
