import { check, checkOptions, show } from "@millrace/internal";
import type { NotOnPostgres, OnAnything, OnPostgres, QueueMode } from "../base/persistence.js";
import { aProcessor, aShortName } from "../base/rules.js";
import { createQueue } from "./createQueue.js";
import type { JobQueue } from "./QueueApi.js";
import { type QueueOptions, queueRules, type WithInput } from "./QueueOptions.js";
import { type Processor, ProcessorRunner, type RunningJob } from "./worker/ProcessorRunner.js";

/** With a schema, on PostgreSQL: `add` takes its input, and the processor gets its output. */
export function jobQueue<T, R, Input>(
  name: string,
  processor: Processor<T, R, RunningJob> | undefined,
  options: QueueOptions<T> & WithInput<Input> & OnPostgres,
): JobQueue<T, R, "async", T | Input>;
/** With a schema: `add` takes its input, and the processor gets its output. */
export function jobQueue<T, R, Input>(
  name: string,
  processor: Processor<T, R, RunningJob> | undefined,
  options: QueueOptions<T> & WithInput<Input> & NotOnPostgres,
): JobQueue<T, R, "sync", T | Input>;
/** With a schema, on storage that is only known when it runs: `add` takes its input, and the processor gets its output. */
export function jobQueue<T, R, Input>(
  name: string,
  processor: Processor<T, R, RunningJob> | undefined,
  options: QueueOptions<T> & WithInput<Input> & OnAnything,
): JobQueue<T, R, QueueMode, T | Input>;
/** A queue on PostgreSQL, whose methods return promises. With no processor it only adds and reads. */
export function jobQueue<T = unknown, R = unknown>(
  name: string,
  processor: Processor<T, R, RunningJob> | undefined,
  options: QueueOptions<T> & OnPostgres,
): JobQueue<T, R, "async">;
/** A queue that calls `processor` for each job. With no processor it only adds and reads. */
export function jobQueue<T = unknown, R = unknown>(
  name: string,
  processor?: Processor<T, R, RunningJob>,
  options?: QueueOptions<T> & NotOnPostgres,
): JobQueue<T, R>;
/** A queue whose storage is only known when it runs. Await its methods. */
export function jobQueue<T = unknown, R = unknown>(
  name: string,
  processor?: Processor<T, R, RunningJob>,
  options?: QueueOptions<T> & OnAnything,
): JobQueue<T, R, QueueMode>;
export function jobQueue<T, R>(
  name: string,
  processor?: Processor<T, R, RunningJob>,
  options: QueueOptions<T> = {},
): JobQueue<T, R, QueueMode> {
  check("jobQueue", "name", name, aShortName);
  const caller = `jobQueue ${show(name)}`;
  check(caller, "processor", processor, aProcessor);
  checkOptions(caller, options, queueRules);
  const runner = processor && new ProcessorRunner(processor, options.concurrency ?? 1);
  return createQueue(name, caller, options, runner);
}
