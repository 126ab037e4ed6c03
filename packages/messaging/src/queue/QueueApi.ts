import type { Store } from "@millrace/core";
import type { QueueMode, Reply } from "../base/persistence.js";
import type { PublishOptions, TopicMessage } from "../topic/TopicMessage.js";
import type { AddBatchOptions, AddOptions } from "./AddOptions.js";
import type { Job, JobDetails } from "./Job.js";
import type { JobFilter } from "./JobSearch.js";
import type { QueueEventMap } from "./QueueEvents.js";
import type { Timing } from "./schedule/timing.js";
import type { JobStatus } from "./store/JobState.js";
import type { Limits } from "./store/records.js";
import type { JobCounts } from "./watch/CountStores.js";
import type { JobRef } from "./watch/JobWatchers.js";

export interface ListOptions extends JobFilter {
  /** The last seq of the page before. Default: 0, for the first page. */
  after?: number;
  /** Default: 100. A page is read whole, data and results included. */
  limit?: number;
}

/** What `update` changes. What is left out stays. */
export interface JobUpdate<T = unknown> {
  data?: T;
  priority?: number;
  /** When it is due: a Date, or milliseconds since 1970. A failed job stays failed. */
  runAt?: number | Date;
}

export interface PauseOptions {
  /** When the pause ends by itself: a Date, or milliseconds since 1970. Default: only at `resume`. */
  until?: number | Date;
}

export interface ScheduleOptions {
  /** With `"skip"`, a tick adds no job while the last one is unfinished. Default: `"allow"`. */
  overlap?: "allow" | "skip";
}

/** What `setLimits` has stored. */
export interface StoredLimits extends Limits {
  readonly groups: Readonly<Record<string, Limits>>;
}

export interface WorkerInfo {
  /** What a job's `worker` and `history` name it by: its host, its pid and a random suffix. */
  readonly id: string;
  readonly host: string;
  readonly pid: number;
  /** How many jobs it runs at once. */
  readonly concurrency: number;
  /** How many it holds. */
  readonly active: number;
  /** When it began, in milliseconds since 1970. */
  readonly since: number;
}

export interface CloseOptions {
  /**
   * Milliseconds after which jobs that are still running are aborted and handed back. Default: no
   * limit, so a hung job or a database that is away keeps `close` waiting.
   */
  timeout?: number;
}

export type Schedule<T = unknown> = Timing & {
  readonly id: string;
  readonly data: T;
  /** Its next tick, in milliseconds since 1970. */
  readonly nextAt: number;
  readonly overlap?: "skip";
};

/** A queue as a topic. Its messages are the jobs that the queue still keeps. */
export interface QueueTopic<T, Mode extends QueueMode = "sync"> {
  readonly name: string;
  /** How many jobs are waiting. */
  readonly depth: Store<number>;
  /** The job that was last added through this queue object. */
  readonly latest: Store<TopicMessage<T> | undefined>;
  /** Adds a job. */
  publish(value: T, options?: PublishOptions): Reply<Mode, number>;
  get(seq: number): Reply<Mode, TopicMessage<T> | undefined>;
  slice(from?: number, to?: number): Reply<Mode, TopicMessage<T>[]>;
  /** Destroys the queue. */
  destroy(): Reply<Mode, void>;
}

/**
 * Jobs with data `T` and results `R`. `Input` is what its schema takes, if that is not `T`. On shared
 * storage its stores count the whole queue.
 */
export interface JobQueue<T = unknown, R = unknown, Mode extends QueueMode = "sync", Input = T> {
  readonly name: string;
  /** Resolves when storage is ready. After a rejection, reading it again tries again. */
  readonly ready: Promise<void>;
  readonly isPaused: boolean;

  readonly waiting: Store<number>;
  /** Jobs due later: delayed ones, and those that wait for a retry. */
  readonly scheduled: Store<number>;
  readonly active: Store<number>;
  /** A total, which `keep` does not reduce. */
  readonly completed: Store<number>;
  /** A total, which `keep` does not reduce. */
  readonly failed: Store<number>;
  /** The mean over active jobs, from 0 to 1. */
  readonly progress: Store<number>;
  readonly inner: { readonly topic: QueueTopic<T, Mode> };

  /** Gives the job's seq, once it is stored. */
  add(data: Input, options?: AddOptions): Reply<Mode, number>;
  /** Stores all the items or none, and gives their seqs. */
  addBatch(items: readonly Input[], options?: AddBatchOptions<T>): Reply<Mode, number[]>;
  /** Removes a job, aborting it if it is running, and says whether it was there. */
  remove(seq: JobRef): Reply<Mode, boolean>;
  /** Runs a failed job again with all its attempts, and says whether it was a failed job. */
  retry(seq: JobRef): Reply<Mode, boolean>;
  /** Changes a job that is neither running nor completed, and says whether it did. */
  update(seq: JobRef, changes: JobUpdate<Input>): Reply<Mode, boolean>;
  /** Removes the jobs that match, in chunks between which workers go on. Gives how many. */
  removeAll(filter: JobFilter & { status: JobStatus }): Promise<number>;
  /** Does the same as `retry` to the failed jobs that match. */
  retryAll(filter?: JobFilter): Promise<number>;
  /** Makes the scheduled jobs that match due now. */
  promoteAll(filter?: JobFilter): Promise<number>;

  getJob(seq: JobRef): Reply<Mode, JobDetails<T, R> | undefined>;
  /** The job as a store, live across processes. It is undefined until read, and once the job is gone. */
  watch(seq: JobRef): Store<JobDetails<T, R> | undefined>;
  /** A page of jobs, in the order of their seqs. */
  list(options?: ListOptions): Reply<Mode, Job<T, R>[]>;
  /** Exact, as of the call. */
  counts(): Reply<Mode, JobCounts>;
  /** The live workers in every process, oldest first. A dead one is gone within its lease. */
  workers(): Reply<Mode, WorkerInfo[]>;
  /** Waits for the job, and gives its result or throws its error. */
  result(seq: JobRef): Promise<R>;
  /** Resolves when nothing is waiting, retrying or active. */
  idle(): Promise<void>;
  /** Returns the function that unsubscribes. */
  on<Event extends keyof QueueEventMap<T, R>>(
    event: Event,
    listener: (argument: QueueEventMap<T, R>[Event]) => unknown,
  ): () => void;

  /** Adds a job with `data` at each tick. The same id again replaces the schedule. */
  schedule(id: string, timing: Timing, data: Input, options?: ScheduleOptions): Reply<Mode, void>;
  /** Says whether the schedule was there. Jobs that it has added stay. */
  unschedule(id: string): Reply<Mode, boolean>;
  /** Soonest first. */
  schedules(): Reply<Mode, Schedule<T>[]>;

  /** Starts no more jobs, in any process. Running ones go on. */
  pause(options?: PauseOptions): Reply<Mode, void>;
  pause(): Reply<Mode, void>;
  resume(): Reply<Mode, void>;
  /**
   * Stores limits for the whole queue or one group, across all processes, in place of the workers'
   * own. A limit that is left out stays, and one that is `undefined` is lifted.
   */
  setLimits(limits: Limits, options?: { group?: string }): Reply<Mode, void>;
  limits(): Reply<Mode, StoredLimits>;
  /** Lets running jobs finish, and stops. It does not close the adapter. */
  close(options?: CloseOptions): Promise<void>;
  /** Aborts running jobs, hands them back with their attempt unspent, and stops. */
  destroy(): Reply<Mode, void>;
}
