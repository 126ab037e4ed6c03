import { strictEqual } from "node:assert";
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "../harness/turns.js";
import { type OpenSubject, payloads } from "./Subject.js";

const BULK = 1000;

type Scenario = (open: OpenSubject, place: string, jobs: number) => Promise<number[]>;

const perSecond = (count: number, since: number): number =>
  (count * 1000) / (performance.now() - since);

/** Jobs a second, from the first add to the last stored completion. */
const throughput: Scenario = async (open, place, jobs) => {
  let sum = 0;
  const subject = await open(place, ({ n }) => {
    sum += n;
  });
  const start = performance.now();
  if (place === "") for (let n = 0; n < jobs; n++) subject.add({ n });
  else for (let n = 0; n < jobs; n += BULK) await subject.addMany(payloads(BULK, n));
  await subject.completed(jobs);
  const rate = perSecond(jobs, start);
  await subject.close();
  strictEqual(sum, (jobs * (jobs - 1)) / 2, "each job runs once");
  return [rate];
};

/** Adds a second with no worker: each awaited before the next, then 64 callers at once. */
const adds: Scenario = async (open, place, jobs) => {
  const subject = await open(place);
  const rates = [];
  for (const callers of [1, 64]) {
    let n = 0;
    const start = performance.now();
    const caller = async (): Promise<void> => {
      while (n < jobs) await subject.add({ n: n++ });
    };
    await Promise.all(Array.from({ length: callers }, caller));
    rates.push(perSecond(jobs, start));
  }
  await subject.close();
  return rates;
};

/** Milliseconds from an add on another connection to the start of an idle worker: median and worst. */
const latency: Scenario = async (open, place, jobs) => {
  let startedAt = 0;
  const worker = await open(place, () => {
    startedAt = performance.now();
  });
  const producer = place === "" ? worker : await open(place);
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
const fill: Scenario = async (open, place, jobs) => {
  const subject = await open(place);
  for (let n = 0; n < jobs; n += BULK) await subject.addMany(payloads(BULK, n));
  await subject.close();
  return [];
};

/** Jobs a second through a stored backlog, and the live heap and RSS in MB after 20% and 100% of it. */
const drain: Scenario = async (open, place, jobs) => {
  const memory = (): number[] => {
    globalThis.gc?.();
    const { heapUsed, rss } = process.memoryUsage();
    return [heapUsed / 1e6, rss / 1e6];
  };
  const start = performance.now();
  const subject = await open(place, () => {});
  await subject.completed(jobs / 5);
  const early = memory();
  await subject.completed(jobs);
  const rate = perSecond(jobs, start);
  const late = memory();
  await subject.close();
  return [rate, ...early, ...late];
};

export const scenarios = { throughput, adds, latency, fill, drain };

export interface Request {
  readonly scenario: keyof typeof scenarios;
  readonly place: string;
  readonly jobs: number;
}
