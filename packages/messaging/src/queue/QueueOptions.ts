import {
  aBoolean,
  aFunction,
  anObject,
  aPositiveDuration,
  aSchema,
  aWholeNumber,
  check,
  checkOptions,
  orInfinity,
  type Rules,
  withMethods,
} from "@millrace/internal";
import { type Backoff, type CheckpointAdapter, exponential, type Schema } from "@millrace/utils";
import type { DeadLetterTopic } from "../base/DeadLetterTopic.js";
import { memoryPayloads, storedPayloads, withOriginals } from "../base/Payloads.js";
import { anAdapter } from "../base/rules.js";
import type { RateLimit } from "./store/records.js";
import type { WorkerSettings } from "./worker/WorkerSettings.js";

export interface RetryOptions {
  /** Attempts after the first. Default: 3. With 0, one passing fault fails the job. */
  maxRetries?: number;
  /** The wait before each retry. Default: `exponential()`. Short waits use retries up in an outage. */
  backoff?: Backoff;
}

export interface GroupOptions {
  /** Jobs of one group at once, across all processes. Default: no limit. With 1 they run in order. */
  concurrency?: number;
  /** Job starts of one group, across all processes. Default: no limit. */
  rateLimit?: RateLimit;
}

export interface KeepOptions {
  /** Default: 10,000. Once a job is dropped, `getJob` and `result` no longer find it. */
  completed?: number;
  /** Default: all, so storage grows with every failure that nobody retries or removes. */
  failed?: number;
  /** Finished jobs also go when they are this many milliseconds old. Default: no limit. */
  maxAge?: number;
}

export interface QueueOptions<T = unknown> {
  /** Jobs at once in this process. Default: 1. Outcomes travel in batches, so more is also faster. */
  concurrency?: number;
  retry?: RetryOptions;
  /** Job starts in any sliding window, across all processes. Default: no limit. */
  rateLimit?: RateLimit;
  /** Limits for each group. Give every worker of a queue the same ones: each applies its own. */
  groups?: GroupOptions;
  /** Gets the data of each job that fails for good, with the cause in its headers. Default: none. */
  deadLetterTopic?: DeadLetterTopic<NoInfer<T>>;
  /** A job with no progress call for this long fires `stalled`, and goes on. Default: 30,000. */
  ackTimeout?: number;
  /** Aborts the signal and fails the attempt after this long. Default: none, so a hung job keeps its slot. */
  timeout?: number;
  /**
   * How long after its worker dies a job runs again. Default: 10,000. With a short one, a hiccup of
   * the network or the machine costs a worker its jobs.
   */
  leaseMs?: number;
  /**
   * For how long the event loop may be blocked before this worker's jobs pass to another. Default:
   * 300,000. A job that blocks for longer runs again; an endless loop holds its jobs this long.
   */
  maxBlockMs?: number;
  /**
   * On PostgreSQL, whether to claim ahead while jobs are short. Default: true. With false, each slot
   * waits a round trip for its next job, and no job starts ahead of a more urgent one.
   */
  prefetch?: boolean;
  /** A job fails when it has lost its worker this often. Default: 3. With 1, any crash fails it. */
  maxStalls?: number;
  /** How many finished jobs stay for `getJob`. */
  keep?: KeepOptions;
  /** Checked by `add`, which throws; what it parses is what is stored. Default: none. */
  schema?: Schema<T>;
  /** The largest stored size of a job's data. Default: 8 MiB on storage, none in memory. */
  maxPayloadBytes?: number;
  /**
   * A synchronous adapter (one process), `sqliteAdapter` (one machine) or `postgresAdapter`.
   * Default: memory, which a restart empties.
   */
  persistence?: CheckpointAdapter;
}

const aLimit = /* @__PURE__ */ orInfinity(/* @__PURE__ */ aWholeNumber(1));
export const aCount = /* @__PURE__ */ orInfinity(/* @__PURE__ */ aWholeNumber(0));
export const aDeadline = /* @__PURE__ */ orInfinity(aPositiveDuration);

export const queueRules: Rules<QueueOptions> = {
  concurrency: aLimit,
  retry: anObject,
  rateLimit: anObject,
  groups: anObject,
  deadLetterTopic: /* @__PURE__ */ withMethods("a topic", "publish"),
  ackTimeout: aDeadline,
  timeout: aDeadline,
  leaseMs: aPositiveDuration,
  maxBlockMs: aDeadline,
  prefetch: aBoolean,
  maxStalls: aCount,
  keep: anObject,
  schema: aSchema,
  maxPayloadBytes: /* @__PURE__ */ aWholeNumber(1),
  persistence: anAdapter,
};

/** Checks the nested options, and fills in defaults. */
export function settingsOf<T>(caller: string, options: QueueOptions<T>): WorkerSettings {
  const { retry, groups, keep, persistence, maxPayloadBytes } = options;
  checkOptions(caller, retry, { maxRetries: aCount, backoff: aFunction }, "retry.");
  checkOptions(caller, groups, { concurrency: aLimit, rateLimit: anObject }, "groups.");
  checkOptions(caller, keep, { completed: aCount, failed: aCount, maxAge: aDeadline }, "keep.");
  const hasDeadLetters = options.deadLetterTopic !== undefined;
  const payloads = (persistence ? storedPayloads : memoryPayloads)(caller, maxPayloadBytes);
  return {
    caller,
    retry: { maxRetries: retry?.maxRetries ?? 3, backoff: retry?.backoff ?? exponential() },
    limits: {
      rateLimit: checkRateLimit(caller, "rateLimit.", options.rateLimit),
      groupConcurrency: groups?.concurrency === Infinity ? undefined : groups?.concurrency,
      groupRateLimit: checkRateLimit(caller, "groups.rateLimit.", groups?.rateLimit),
    },
    keep: { completed: keep?.completed ?? 10_000, failed: keep?.failed ?? Infinity },
    ackTimeout: options.ackTimeout ?? 30_000,
    timeout: options.timeout ?? Infinity,
    leaseMs: options.leaseMs ?? 10_000,
    maxBlockMs: options.maxBlockMs ?? 300_000,
    prefetch: options.prefetch ?? true,
    hasDeadLetters,
    maxStalls: options.maxStalls ?? 3,
    payloads: hasDeadLetters && !persistence ? withOriginals(payloads) : payloads,
  };
}

export function checkRateLimit(
  caller: string,
  prefix: string,
  limit?: RateLimit,
): RateLimit | undefined {
  if (!limit) return undefined;
  const rules = { max: aWholeNumber(1), windowMs: aPositiveDuration };
  checkOptions(caller, limit, rules, prefix);
  const { max, windowMs } = limit;
  check(caller, `${prefix}max`, max, rules.max);
  check(caller, `${prefix}windowMs`, windowMs, rules.windowMs);
  return { max, windowMs };
}

/** The options of a queue whose schema says what it takes, which may not be what it gives. */
export interface WithInput<Input> {
  schema: { readonly "~standard": { readonly types?: { readonly input: Input } | undefined } };
}
