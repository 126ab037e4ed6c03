import {
  anObject,
  anything,
  aPositiveDuration,
  checkOptions,
  type Rules,
} from "@millrace/internal";
import { type JobQueue, jobQueue, type Processor, type QueueMode } from "@millrace/messaging";
import { exponential, onShutdown } from "@millrace/utils";
import { execute } from "./execution/execute.js";
import type { Definition } from "./runs/Definition.js";
import { queueName, type Submission } from "./runs/RunStorage.js";
import { creation, reportCrashes } from "./runs/requests.js";
import { Journal } from "./store/Journal.js";
import { keyOf } from "./store/WorkflowStore.js";
import type { WorkflowWorker, WorkOptions } from "./WorkflowApi.js";

const DEFAULT_CONCURRENCY = 10;
/**
 * How many workers a run may lose with no step stored, each but the first after taking it over. It is
 * more than a job may, since a run that fails by bad luck is undone.
 */
const MAX_STALLS = 5;

/** A job fails only when storage does, and its run is what is kept. */
const JOB_OPTIONS = {
  retry: { maxRetries: Infinity, backoff: /* @__PURE__ */ exponential({ maxDelay: 5000 }) },
  keep: { completed: 100, failed: 100 },
  ackTimeout: Infinity,
};

// The queue checks their values.
const workRules: Rules<WorkOptions> = {
  concurrency: anything,
  groups: anObject,
  rateLimit: anObject,
  leaseMs: aPositiveDuration,
};

/** The data of a schedule's jobs. */
export interface Tick {
  readonly schedule: string;
  /** Encoded. */
  readonly input: string;
}

/** Schedules have a queue without a version, so that they outlast a change of it. */
export function scheduleQueue(
  { name, storage }: Definition,
  processor?: Processor<Tick, void>,
  leaseMs?: number,
): JobQueue<Tick, void, QueueMode> {
  const options = { ...JOB_OPTIONS, leaseMs, maxStalls: Infinity, persistence: storage().adapter };
  return jobQueue<Tick, void>(`workflow-schedules:${name}`, processor, options);
}

export function work(definition: Definition, options: WorkOptions = {}): WorkflowWorker {
  const { name: workflow, version, caller, events } = definition;
  checkOptions(caller, options, workRules);
  const storage = definition.storage();
  const submit = (submission: Submission) => storage.submit(submission);
  let isClosing = false;

  // The queue counts crashes for each job, so a run that gets on after one passes to a new job.
  const runJob: Processor<string, void> = (signal, id, _, job) =>
    execute(
      definition,
      id,
      signal,
      (hasProgressed) => isClosing || (hasProgressed && job.attempts > 1),
    );

  /**
   * Hears, at least once, of each job that has lost its worker too often. The run is at fault only
   * if its code ran each time and got no further. Any other gets a new job, as does one that has
   * finished, whose parent may not have been told.
   */
  async function publish(
    id: string,
    { headers }: { headers: Record<string, string> },
  ): Promise<void> {
    const ref = { workflow, id };
    const run = await storage.read(keyOf(ref));
    if (!run) return;
    if (new Journal(run.entries).takeovers >= MAX_STALLS - 1) {
      const { outcome } = await reportCrashes(submit, ref, headers.seq as string);
      if (outcome !== "finished") return;
    }
    await storage.wake(ref, JSON.parse(run.details));
  }

  const startTick: Processor<Tick, void> = async (_, { schedule, input }, __, job) => {
    const ref = { workflow, id: `${schedule}:${job.seq}` };
    await submit(creation({ ref, input, details: { version } }));
  };

  const runs = jobQueue<string, void>(queueName(workflow, version), runJob, {
    ...JOB_OPTIONS,
    ...options,
    concurrency: options.concurrency ?? DEFAULT_CONCURRENCY,
    maxStalls: MAX_STALLS,
    deadLetterTopic: { publish },
    persistence: storage.adapter,
  });
  const queues = [runs, scheduleQueue(definition, startTick, options.leaseMs)];
  for (const queue of queues) {
    queue.on("error", events.report);
    queue.on("retrying", ({ error }) => error && events.report(error));
  }
  const stop = (): void => {
    isClosing = true;
  };
  const detach = onShutdown(storage.adapter, { stop });

  return {
    async close(closeOptions) {
      const closing = Promise.all(queues.map((queue) => queue.close(closeOptions)));
      stop();
      detach();
      await closing;
    },
  };
}
