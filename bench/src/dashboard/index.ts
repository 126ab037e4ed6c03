// How quick the dashboard is behind a large backlog, and what an open page costs a worker.
// Usage: pnpm bench dashboard [memory|sqlite|postgres]
import { jobQueue, UnrecoverableError } from "@millrace/messaging";
import { serveDashboard } from "@millrace/messaging/dashboard";
import { findChromium, launchChromium, startPostgres, tempFolder } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { printMachine, printTable } from "../harness/report.js";

const JOBS = 1_000_000;
const FINISHED = 100_000;
const BATCH = 10_000;
const VIEWS = {
  overview: "api/screen",
  "waiting, first page": "api/screen?queue=jobs&status=waiting",
  "waiting, near the end": `api/screen?queue=jobs&status=waiting&after=0_${JOBS - 100}`,
  completed: "api/screen?queue=jobs&status=completed",
  failed: "api/screen?queue=jobs&status=failed",
  "one job": `api/screen?queue=jobs&job=${JOBS / 2}`,
  "/metrics": "metrics",
};

const cleanups: (() => unknown)[] = [];

async function open(storage: string) {
  if (storage === "memory") return undefined;
  const server = storage === "postgres" ? await startPostgres() : undefined;
  if (server) cleanups.push(server.close);
  const adapter = server
    ? postgresAdapter(server.url)
    : sqliteAdapter(tempFolder((cleanup) => cleanups.push(cleanup)).file("jobs.db"));
  cleanups.push(() => adapter.close());
  return adapter;
}

async function medianMs(times: number, action: () => Promise<unknown>): Promise<number> {
  const taken: number[] = [];
  while (taken.length < times) {
    const start = performance.now();
    await action();
    taken.push(performance.now() - start);
  }
  return taken.sort((a, b) => a - b)[times >> 1] as number;
}

function work(_signal: AbortSignal, { n }: { n: number }): number {
  if (n % 1000 === 0) throw new UnrecoverableError("One in a thousand");
  return n;
}

async function measure(storage: string): Promise<Map<string, number>> {
  const options = {
    persistence: await open(storage),
    concurrency: 64,
    keep: { completed: Infinity },
  };
  const queue = jobQueue("jobs", work, options);
  cleanups.push(() => queue.destroy());
  await queue.pause();
  for (let from = 0; from < JOBS; from += BATCH) {
    await queue.addBatch(
      Array.from({ length: BATCH }, (_, i) => ({ n: from + i, to: "a@example.com" })),
    );
  }
  const { url, close } = await serveDashboard({ queues: [queue] });
  cleanups.push(close);

  /** Runs the queue for `count` more jobs, and gives its rate. */
  const run = async (count: number): Promise<number> => {
    const { completed } = await queue.counts();
    const start = performance.now();
    await queue.resume();
    await queue.result(completed + count);
    await queue.pause();
    return (((await queue.counts()).completed - completed) * 1000) / (performance.now() - start);
  };

  const figures = new Map<string, number>();
  await run(FINISHED);
  for (const [name, path] of Object.entries(VIEWS)) {
    const read = async (): Promise<string> => {
      const response = await fetch(url + path);
      if (!response.ok) throw new Error(await response.text());
      return response.text();
    };
    figures.set(`${name}, ms`, await medianMs(21, read));
  }
  if (findChromium()) figures.set("opening the page in Chromium, ms", await openPage(url));

  const rates = { alone: 0, watched: 0 };
  for (const turn of ["alone", "watched", "watched", "alone"] as const) {
    const stream =
      turn === "watched" ? await fetch(`${url}api/events?queue=jobs&status=completed`) : undefined;
    const leave = new AbortController();
    const reading = stream?.body?.pipeTo(new WritableStream(), { signal: leave.signal });
    rates[turn] += (await run(FINISHED / 2)) / 2;
    leave.abort();
    await Promise.allSettled([reading]);
  }
  figures.set("jobs/s with no page open", rates.alone);
  figures.set("jobs/s with a page open", rates.watched);
  return figures;
}

async function openPage(url: string): Promise<number> {
  const browser = await launchChromium();
  const page = await browser.newPage();
  let visit = 0;
  const ms = await medianMs(5, async () => {
    await page.goto(`${url}?visit=${visit++}#queue=jobs&status=waiting`);
    await page.waitForFunction(() => document.querySelectorAll("td .seq").length === 20);
  });
  await browser.close();
  return ms;
}

const ALL = ["memory", "sqlite", "postgres"];
const storages = process.argv.length > 2 ? process.argv.slice(2) : ALL;
if (!storages.every((name) => ALL.includes(name))) throw new Error(`Give any of ${ALL.join(", ")}`);

printMachine();
const results: Map<string, number>[] = [];
for (const storage of storages) {
  results.push(await measure(storage));
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}
const names = [...(results[0]?.keys() ?? [])];
printTable(
  ["1,000,000 jobs", ...storages],
  names.map((name) => [name, ...results.map((figures) => figures.get(name) ?? "")]),
);
