import type { Store } from "@millrace/core";
import type { QueueMode, Reply } from "../base/persistence.js";
import type { PublishOptions, TopicMessage } from "../topic/TopicMessage.js";
import type { AddBatchOptions, AddOptions } from "./AddOptions.js";
import type { JobCounts } from "./CountStores.js";
import type { Job } from "./Job.js";
import type { QueueEventMap } from "./QueueEvents.js";
import type { Timing } from "./schedule/timing.js";
import type { JobStatus } from "./store/JobState.js";

export interface ListOptions {
  /** Default: jobs of every status. */
  status?: JobStatus;
  /** The last seq of the page before. Default: 0, for the first page. */
  after?: number;
  /** Default: 100. A page is read whole, data and results included. */
  limit?: number;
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

/** Jobs with data `T` and results `R`. On shared storage its stores count the whole queue. */
export interface JobQueue<T = unknown, R = unknown, Mode extends QueueMode = "sync"> {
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
  add(data: T, options?: AddOptions): Reply<Mode, number>;
  /** Stores all the items or none, and gives their seqs. */
  addBatch(items: readonly T[], options?: AddBatchOptions<T>): Reply<Mode, number[]>;
  /** Removes a job, aborting it if it is running, and says whether it was there. */
  remove(seq: number): Reply<Mode, boolean>;
  /** Runs a failed job again with all its attempts, and says whether it was a failed job. */
  retry(seq: number): Reply<Mode, boolean>;

  getJob(seq: number): Reply<Mode, Job<T, R> | undefined>;
  /** A page of jobs, in the order of their seqs. */
  list(options?: ListOptions): Reply<Mode, Job<T, R>[]>;
  /** Exact, as of the call. */
  counts(): Reply<Mode, JobCounts>;
  /** Waits for the job, and gives its result or throws its error. */
  result(seq: number): Promise<R>;
  /** Resolves when nothing is waiting, retrying or active. */
  idle(): Promise<void>;
  /** Returns the function that unsubscribes. */
  on<Event extends keyof QueueEventMap<T, R>>(
    event: Event,
    listener: (argument: QueueEventMap<T, R>[Event]) => unknown,
  ): () => void;

  /** Adds a job with `data` at each tick. The same id again replaces the schedule. */
  schedule(id: string, timing: Timing, data: T): Reply<Mode, void>;
  /** Says whether the schedule was there. Jobs that it has added stay. */
  unschedule(id: string): Reply<Mode, boolean>;
  /** Soonest first. */
  schedules(): Reply<Mode, Schedule<T>[]>;

  /** Starts no more jobs, in any process. Running ones go on. */
  pause(): Reply<Mode, void>;
  resume(): Reply<Mode, void>;
  /** Lets running jobs finish, and stops. It does not close the adapter. */
  close(options?: CloseOptions): Promise<void>;
  /** Aborts running jobs, hands them back with their attempt unspent, and stops. */
  destroy(): Reply<Mode, void>;
}
