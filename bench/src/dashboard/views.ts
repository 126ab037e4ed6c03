// How quick the dashboard is behind a large backlog, and what an open page costs a worker.
import { jobQueue, UnrecoverableError } from "@millrace/messaging";
import { serveDashboard } from "@millrace/messaging/dashboard";
import { findChromium, launchChromium } from "@millrace/testing";
import { addJobs, cleanups, type Figures, JOBS, openStorage, timesMs } from "./setUp.js";

const FINISHED = JOBS / 10;
const VIEWS = {
  overview: "api/screen",
  "waiting, first page": "api/screen?queue=jobs&status=waiting",
  "waiting, near the end": `api/screen?queue=jobs&status=waiting&after=0_${JOBS - 100}`,
  completed: "api/screen?queue=jobs&status=completed",
  failed: "api/screen?queue=jobs&status=failed",
  "one job": `api/screen?queue=jobs&job=${JOBS / 2}`,
  "/metrics": "metrics",
};

async function medianMs(times: number, action: () => Promise<unknown>): Promise<number> {
  return (await timesMs(times, action))[times >> 1] as number;
}

function work(_signal: AbortSignal, { n }: { n: number }): number {
  if (n % 1000 === 0) throw new UnrecoverableError("One in a thousand");
  return n;
}

export async function views(storage: string): Promise<Figures> {
  const options = {
    persistence: await openStorage(storage),
    concurrency: 64,
    keep: { completed: Infinity },
  };
  const queue = jobQueue("jobs", work, options);
  cleanups.push(() => queue.destroy());
  await queue.pause();
  await addJobs((numbers) => queue.addBatch(numbers.map((n) => ({ n, to: "a@example.com" }))));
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
