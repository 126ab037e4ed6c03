// Each peer is loaded only in its own process, and set up as its documentation advises for speed.
import { setTimeout as sleep } from "node:timers/promises";
import { completions, type OpenQueue, type Payload, type WorkerSetup } from "./QueueUnderTest.js";

export const fastq: OpenQueue = async (
  _location,
  { work, concurrency = 1 }: Partial<WorkerSetup> = {},
) => {
  const { promise } = (await import("fastq")).default;
  const { count, completed } = completions();
  const queue = promise(async (data: Payload) => work?.(data), concurrency);
  if (!work) queue.pause();
  const add = (data: Payload): void => void queue.push(data).then(count);
  return { add, addMany: (items) => items.forEach(add), completed, close: () => queue.kill() };
};

export const plainjob: OpenQueue = async (
  location,
  { work, concurrency = 1 }: Partial<WorkerSetup> = {},
) => {
  const { better, defineQueue, defineWorker } = await import("plainjob");
  const Database = (await import("better-sqlite3")).default;
  const { count, completed } = completions();
  const logger = { error: console.error, warn: console.warn, info() {}, debug() {} };
  const queue = defineQueue({ connection: better(new Database(location)), logger });
  // A worker takes one job at a time, and polls.
  const workers = Array.from({ length: work ? concurrency : 0 }, () =>
    defineWorker("bench", async (job) => work?.(JSON.parse(job.data)), {
      queue,
      logger,
      onCompleted: count,
      pollIntervall: 25,
    }),
  );
  for (const worker of workers) void worker.start();
  return {
    add: (data) => queue.add("bench", data),
    addMany: (items) => queue.addMany("bench", items),
    completed,
    async close() {
      await Promise.all(workers.map((worker) => worker.stop()));
      queue.close();
    },
  };
};

export const graphileWorker: OpenQueue = async (
  connectionString,
  { work, concurrency = 1 }: Partial<WorkerSetup> = {},
) => {
  const { Logger, makeWorkerUtils, run } = await import("graphile-worker");
  const { count, completed } = completions();
  const logger = new Logger(() => (level, message) => level === "error" && console.error(message));
  const utils = await makeWorkerUtils({ connectionString, logger });
  await utils.migrate();
  const runner =
    work &&
    (await run({
      logger,
      noHandleSignals: true,
      taskList: { bench: async (data) => work(data as Payload) },
      preset: {
        worker: {
          connectionString,
          concurrentJobs: concurrency,
          maxPoolSize: Math.max(concurrency + 1, 10),
          localQueue: { size: 500 },
          completeJobBatchDelay: 0,
          failJobBatchDelay: 0,
        },
      },
    }));
  runner?.events.on("job:complete", count);
  const anyLeft = "SELECT 1 FROM graphile_worker._private_jobs LIMIT 1";
  return {
    add: (data) => utils.addJob("bench", data),
    addMany: (items) => utils.addJobs(items.map((payload) => ({ identifier: "bench", payload }))),
    async completed(total) {
      await completed(total);
      // Its event comes before the batch of completions is stored.
      while ((await utils.withPgClient((client) => client.query(anyLeft))).rowCount) await sleep(1);
    },
    async close() {
      await runner?.stop();
      await utils.release();
    },
  };
};

export const bullmq: OpenQueue = async (
  location,
  { work, concurrency = 1 }: Partial<WorkerSetup> = {},
) => {
  const { createPostgresBackend, Queue, Worker } = await import("bullmq");
  const { count, completed } = completions();
  const processor = async (job: { data: Payload }): Promise<void> => work?.(job.data);
  const name = "bench";
  const onPostgres = { connection: { connectionString: location, migrate: true } };
  const onRedis = { connection: { url: location } };
  const isRedis = location.startsWith("redis:");
  const settings = { concurrency, removeOnComplete: { count: 10_000 } };
  const queue = isRedis
    ? new Queue(name, onRedis)
    : new Queue(name, onPostgres, createPostgresBackend);
  await queue.waitUntilReady();
  const worker =
    work &&
    (isRedis
      ? new Worker(name, processor, { ...onRedis, ...settings })
      : new Worker(name, processor, { ...onPostgres, ...settings }, createPostgresBackend));
  worker?.on("completed", count);
  await worker?.waitUntilReady();
  return {
    add: (data) => queue.add("job", data),
    addMany: (items) => queue.addBulk(items.map((data) => ({ name: "job", data }))),
    completed,
    async close() {
      await worker?.close();
      await queue.close();
    },
  };
};
