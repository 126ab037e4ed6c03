import { strictEqual } from "node:assert";
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "../harness/turns.js";
import { idleCost } from "./idle.js";
import { type OpenQueue, type Payload, payloads, type QueueUnderTest } from "./QueueUnderTest.js";

const BULK = 1000;
export const PEAK: Load = { concurrency: 64 };

/** How jobs are added and run. */
export interface Load {
  readonly concurrency: number;
  /** How long each job waits. */
  readonly waitMs?: number;
  /** How many callers add one job at a time. Without it, they are added in bulk. */
  readonly callers?: number;
  /** How many characters of text each job of a bulk add carries. */
  readonly characters?: number;
}

type Scenario = (open: OpenQueue, request: Request) => Promise<number[]>;

async function addSingly(queue: QueueUnderTest, jobs: number, callers: number): Promise<void> {
  let n = 0;
  const caller = async (): Promise<void> => {
    while (n < jobs) await queue.add({ n: n++ });
  };
  await Promise.all(Array.from({ length: callers }, caller));
}

const perSecond = (count: number, since: number): number =>
  (count * 1000) / (performance.now() - since);

/** Jobs a second, from the first add to the last stored completion. */
const throughput: Scenario = async (open, { location, jobs, load }) => {
  const { concurrency, waitMs, callers, characters } = load;
  const text = characters ? randomBytes(characters / 2).toString("hex") : undefined;
  let sum = 0;
  const work = ({ n }: Payload): Promise<void> | undefined => {
    sum += n;
    return waitMs ? sleep(waitMs) : undefined;
  };
  const queue = await open(location, { concurrency, work });
  // On a server, the producer has connections of its own, as it would in another process.
  const producer = location.includes("://") ? await open(location) : queue;
  const start = performance.now();
  if (callers) await addSingly(producer, jobs, callers);
  else if (location === "") for (let n = 0; n < jobs; n++) producer.add({ n });
  else for (let n = 0; n < jobs; n += BULK) await producer.addMany(payloads(BULK, n, text));
  await queue.completed(jobs);
  const rate = perSecond(jobs, start);
  await queue.close();
  if (producer !== queue) await producer.close();
  strictEqual(sum, (jobs * (jobs - 1)) / 2, "each job runs once");
  return [rate];
};

/** Adds a second with no worker: each awaited before the next, then 64 callers at once. */
const adds: Scenario = async (open, { location, jobs }) => {
  const queue = await open(location);
  const rates = [];
  for (const callers of [1, 64]) {
    const start = performance.now();
    await addSingly(queue, jobs, callers);
    rates.push(perSecond(jobs, start));
  }
  await queue.close();
  return rates;
};

/** Milliseconds from an add on another connection to the start of an idle worker: median and worst. */
const latency: Scenario = async (open, { location, jobs }) => {
  let startedAt = 0;
  const work = (): void => {
    startedAt = performance.now();
  };
  const worker = await open(location, { ...PEAK, work });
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
const fill: Scenario = async (open, { location, jobs }) => {
  const queue = await open(location);
  for (let n = 0; n < jobs; n += BULK) await queue.addMany(payloads(BULK, n));
  await queue.close();
  return [];
};

/** Jobs a second through a stored backlog, and the live heap and RSS in MB after 20% and 100% of it. */
const drain: Scenario = async (open, { location, jobs }) => {
  const memory = (): number[] => {
    globalThis.gc?.();
    const { heapUsed, rss } = process.memoryUsage();
    return [heapUsed / 1e6, rss / 1e6];
  };
  const start = performance.now();
  const queue = await open(location, { ...PEAK, work() {} });
  await queue.completed(jobs / 5);
  const early = memory();
  await queue.completed(jobs);
  const rate = perSecond(jobs, start);
  const late = memory();
  await queue.close();
  return [rate, ...early, ...late];
};

/** Here `jobs` is the number of queues. */
const idle: Scenario = (_open, { location, jobs }) => idleCost(location, jobs);

export const scenarios = { throughput, adds, latency, fill, drain, idle };

export interface Request {
  readonly scenario: keyof typeof scenarios;
  readonly location: string;
  readonly jobs: number;
  readonly load: Load;
}
