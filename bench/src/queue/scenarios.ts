import { strictEqual } from "node:assert";
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "../harness/turns.js";
import { type OpenQueue, payloads } from "./QueueUnderTest.js";

const BULK = 1000;

type Scenario = (open: OpenQueue, location: string, jobs: number) => Promise<number[]>;

const perSecond = (count: number, since: number): number =>
  (count * 1000) / (performance.now() - since);

/** Jobs a second, from the first add to the last stored completion. */
const throughput: Scenario = async (open, location, jobs) => {
  let sum = 0;
  const queue = await open(location, ({ n }) => {
    sum += n;
  });
  const start = performance.now();
  if (location === "") for (let n = 0; n < jobs; n++) queue.add({ n });
  else for (let n = 0; n < jobs; n += BULK) await queue.addMany(payloads(BULK, n));
  await queue.completed(jobs);
  const rate = perSecond(jobs, start);
  await queue.close();
  strictEqual(sum, (jobs * (jobs - 1)) / 2, "each job runs once");
  return [rate];
};

/** Adds a second with no worker: each awaited before the next, then 64 callers at once. */
const adds: Scenario = async (open, location, jobs) => {
  const queue = await open(location);
  const rates = [];
  for (const callers of [1, 64]) {
    let n = 0;
    const start = performance.now();
    const caller = async (): Promise<void> => {
      while (n < jobs) await queue.add({ n: n++ });
    };
    await Promise.all(Array.from({ length: callers }, caller));
    rates.push(perSecond(jobs, start));
  }
  await queue.close();
  return rates;
};

/** Milliseconds from an add on another connection to the start of an idle worker: median and worst. */
const latency: Scenario = async (open, location, jobs) => {
  let startedAt = 0;
  const worker = await open(location, () => {
    startedAt = performance.now();
  });
  const producer = location === "" ? worker : await open(location);
  const waits = [];
  for (let n = 0; n < jobs; n++) {
    // Uneven, so that the adds do not fall in step with a poll.
    await sleep(10 + ((n * 7) % 25));
    const start = performance.now();
    await producer.add({ n });
    await worker.completed(n + 1);
    waits.push(startedAt - start);
  }
  await Promise.all([worker.close(), producer.close()]);
  return [median(waits), Math.max(...waits)];
};

/** Stores the jobs, with no worker. */
const fill: Scenario = async (open, location, jobs) => {
  const queue = await open(location);
  for (let n = 0; n < jobs; n += BULK) await queue.addMany(payloads(BULK, n));
  await queue.close();
  return [];
};

/** Jobs a second through a stored backlog, and the live heap and RSS in MB after 20% and 100% of it. */
const drain: Scenario = async (open, location, jobs) => {
  const memory = (): number[] => {
    globalThis.gc?.();
    const { heapUsed, rss } = process.memoryUsage();
    return [heapUsed / 1e6, rss / 1e6];
  };
  const start = performance.now();
  const queue = await open(location, () => {});
  await queue.completed(jobs / 5);
  const early = memory();
  await queue.completed(jobs);
  const rate = perSecond(jobs, start);
  const late = memory();
  await queue.close();
  return [rate, ...early, ...late];
};

export const scenarios = { throughput, adds, latency, fill, drain };

export interface Request {
  readonly scenario: keyof typeof scenarios;
  readonly location: string;
  readonly jobs: number;
}
