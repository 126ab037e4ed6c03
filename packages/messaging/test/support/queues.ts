import { expect, onTestFinished } from "vitest";
import { type JobQueue, jobQueue, type QueueMode } from "../../src/index.js";

export type AnyQueue = JobQueue<unknown, unknown, QueueMode>;

/** Destroys the queue after the test, and fails the test on any error that it left in `errors`. */
export function managed<Queue extends AnyQueue>(queue: Queue) {
  const errors: Error[] = [];
  queue.on("error", (error) => errors.push(error));
  onTestFinished(async () => {
    await queue.destroy();
    expect(errors).toEqual([]);
  });
  return Object.assign(queue, { errors });
}

export function openQueue(processor, options = {}, name = "jobs") {
  return managed(jobQueue(name, processor, options) as AnyQueue);
}

export function collect(queue: AnyQueue, event) {
  const jobs = [];
  queue.on(event, (job) => jobs.push(job));
  return jobs;
}

export function next(queue: AnyQueue, event) {
  return new Promise((resolve) => {
    const stop = queue.on(event, (job) => {
      stop();
      resolve(job);
    });
  });
}

/** A processor whose calls stay open until the test ends them. */
export function manual() {
  const calls = [];
  const waiting = new Map();
  const processor = (signal, data, progress, job) =>
    new Promise((resolve, reject) => {
      const call = { signal, data, progress, job, resolve, reject };
      waiting.get(calls.length)?.(call);
      calls.push(call);
    });
  /** The call with this index, once it has been made. */
  const call = async (index: number) =>
    calls[index] ?? new Promise((resolve) => waiting.set(index, resolve));
  return { processor, calls, call };
}

export const range = (length: number, from = 0) => Array.from({ length }, (_, i) => from + i);

/** Turns a throw into a rejection, so that one assertion serves both kinds of queue. */
export const attempt = async (call: () => unknown) => call();
