import { aDuration, aWholeNumber, check, checkOptions, show } from "@millrace/internal";
import type { NotOnPostgres, OnAnything, OnPostgres, QueueMode } from "../base/persistence.js";
import { aProcessor, aShortName } from "../base/rules.js";
import { createQueue } from "./createQueue.js";
import type { JobQueue } from "./QueueApi.js";
import { type QueueOptions, queueRules, type WithInput } from "./QueueOptions.js";
import { type BatchProcessor, BatchRunner, type RunningBatchJob } from "./worker/BatchRunner.js";

export interface BatchQueueOptions<T = unknown> extends QueueOptions<T> {
  /** Calls at once in this process, each with up to `size` jobs. Default: 1. */
  concurrency?: number;
  /** The most jobs in one call. Default: 100. If the call throws, they all spend an attempt. */
  size?: number;
  /** How long the first job of a batch waits for it to fill. Default: 0, so a trickle makes small batches. */
  waitMs?: number;
}

/** With a schema, on PostgreSQL: `add` takes its input, and the processor gets its output. */
export function batchQueue<T, R, Input>(
  name: string,
  processor: BatchProcessor<T, R, RunningBatchJob<T>> | undefined,
  options: BatchQueueOptions<T> & WithInput<Input> & OnPostgres,
): JobQueue<T, R, "async", T | Input>;
/** With a schema: `add` takes its input, and the processor gets its output. */
export function batchQueue<T, R, Input>(
  name: string,
  processor: BatchProcessor<T, R, RunningBatchJob<T>> | undefined,
  options: BatchQueueOptions<T> & WithInput<Input> & NotOnPostgres,
): JobQueue<T, R, "sync", T | Input>;
/** With a schema, on storage that is only known when it runs: `add` takes its input, and the processor gets its output. */
export function batchQueue<T, R, Input>(
  name: string,
  processor: BatchProcessor<T, R, RunningBatchJob<T>> | undefined,
  options: BatchQueueOptions<T> & WithInput<Input> & OnAnything,
): JobQueue<T, R, QueueMode, T | Input>;
/** A batch queue on PostgreSQL, whose methods return promises. */
export function batchQueue<T = unknown, R = unknown>(
  name: string,
  processor: BatchProcessor<T, R, RunningBatchJob<T>> | undefined,
  options: BatchQueueOptions<T> & OnPostgres,
): JobQueue<T, R, "async">;
/** A queue that gives many jobs to one call of `processor`, each with its own outcome. */
export function batchQueue<T = unknown, R = unknown>(
  name: string,
  processor?: BatchProcessor<T, R, RunningBatchJob<T>>,
  options?: BatchQueueOptions<T> & NotOnPostgres,
): JobQueue<T, R>;
/** A batch queue whose storage is only known when it runs. Await its methods. */
export function batchQueue<T = unknown, R = unknown>(
  name: string,
  processor?: BatchProcessor<T, R, RunningBatchJob<T>>,
  options?: BatchQueueOptions<T> & OnAnything,
): JobQueue<T, R, QueueMode>;
export function batchQueue<T, R>(
  name: string,
  processor?: BatchProcessor<T, R, RunningBatchJob<T>>,
  options: BatchQueueOptions<T> = {},
): JobQueue<T, R, QueueMode> {
  check("batchQueue", "name", name, aShortName);
  const caller = `batchQueue ${show(name)}`;
  check(caller, "processor", processor, aProcessor);
  checkOptions(caller, options, { ...queueRules, size: aWholeNumber(1), waitMs: aDuration });
  const { concurrency = 1, size = 100, waitMs = 0 } = options;
  const runner = processor && new BatchRunner(processor, { caller, concurrency, size, waitMs });
  return createQueue(name, caller, options, runner);
}
