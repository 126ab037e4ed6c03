import { type CancelTimer, isError, isThenable, show, startTimer } from "@millrace/internal";
import { contextOf, type JobContext, type RunningJob } from "./ProcessorRunner.js";
import type { Attempt, Runner } from "./Runner.js";

export interface BatchJob<T> extends JobContext {
  readonly data: T;
  progress(value: number): void;
}

/** The `BatchJob` that a queue gives. */
export interface RunningBatchJob<T> extends BatchJob<T> {
  readonly id: RunningJob["id"];
  readonly log: RunningJob["log"];
}

/** A job's result, an Error that fails it, an entry of `Promise.allSettled`, or a promise. */
export type BatchOutcome<R> = R | Error | PromiseSettledResult<R> | PromiseLike<R | Error>;

/** Does many jobs, and gives one outcome for each, in order. Giving nothing completes them all. */
export type BatchProcessor<T, R, Job = BatchJob<T>> = (
  signal: AbortSignal,
  jobs: Job[],
) => BatchOutcomes<R> | PromiseLike<BatchOutcomes<R>>;

// biome-ignore lint/suspicious/noConfusingVoidType: a function with no return statement must fit.
type BatchOutcomes<R> = readonly BatchOutcome<R>[] | void;

export interface BatchSettings {
  readonly caller: string;
  /** Calls at once. */
  readonly concurrency: number;
  readonly size: number;
  readonly waitMs: number;
}

/** Gathers attempts, and calls a processor once for up to `size` of them. */
export class BatchRunner<T, R> implements Runner {
  readonly #processor: BatchProcessor<T, R, RunningBatchJob<T>>;
  readonly #settings: BatchSettings;
  readonly #gathered = new Set<Attempt>();
  #calls = 0;
  #cancelWait: CancelTimer | undefined;

  constructor(processor: BatchProcessor<T, R, RunningBatchJob<T>>, settings: BatchSettings) {
    this.#processor = processor;
    this.#settings = settings;
  }

  get capacity(): number {
    return this.#settings.concurrency * this.#settings.size;
  }

  get gatherMs(): number {
    return this.#settings.waitMs;
  }

  get free(): number {
    const { concurrency, size } = this.#settings;
    return (concurrency - this.#calls) * size - this.#gathered.size;
  }

  accept(attempt: Attempt): void {
    this.#gathered.add(attempt);
    attempt.onRelease = () => {
      this.#gathered.delete(attempt);
      if (this.#gathered.size === 0) this.#stopWaiting();
    };
  }

  start(atOnce = false): void {
    const { size, waitMs } = this.#settings;
    while (this.#gathered.size >= (waitMs > 0 && !atOnce ? size : 1)) this.#call();
    if (this.#gathered.size > 0) this.#cancelWait ??= startTimer(waitMs, () => this.#call());
  }

  #stopWaiting(): void {
    this.#cancelWait?.();
    this.#cancelWait = undefined;
  }

  #call(): void {
    this.#stopWaiting();
    const batch: Attempt[] = [];
    const controller = new AbortController();
    // One more than it has attempts until they have all begun, since a listener may end some.
    let unreleased = 1;
    const release = (): void => {
      if (--unreleased === 0) this.#calls--;
    };
    // The call goes on while any of its jobs still wants its outcome.
    const abort = (reason: Error): void => {
      if (batch.every((attempt) => attempt.hasEnded)) controller.abort(reason);
    };
    this.#calls++;
    for (const attempt of this.#gathered) {
      this.#gathered.delete(attempt);
      if (!attempt.begin()) continue;
      unreleased++;
      attempt.onRelease = release;
      attempt.onAbort = abort;
      if (batch.push(attempt) === this.#settings.size) break;
    }
    release();
    if (batch.length > 0) void this.#run(controller.signal, batch);
  }

  async #run(signal: AbortSignal, batch: readonly Attempt[]): Promise<void> {
    const jobs = batch.map((attempt): RunningBatchJob<T> => {
      const progress = (value: number): void => attempt.report(value);
      return Object.assign(contextOf(attempt), { data: attempt.data as T, progress });
    });
    try {
      const processor = this.#processor;
      const outcomes = await processor(signal, jobs);
      if (
        outcomes !== undefined &&
        !(Array.isArray(outcomes) && outcomes.length === batch.length)
      ) {
        const got = Array.isArray(outcomes) ? `${outcomes.length} outcomes` : show(outcomes);
        throw new TypeError(
          `${this.#settings.caller}: the processor must return an array with one outcome for each of its ${batch.length} jobs; got ${got}`,
        );
      }
      batch.forEach((attempt, i) => {
        conclude(attempt, outcomes?.[i]);
      });
    } catch (error) {
      for (const attempt of batch) attempt.fail(error);
    }
  }
}

function conclude(attempt: Attempt, outcome: unknown): void {
  if (isThenable(outcome)) {
    outcome.then(
      (value) => conclude(attempt, value),
      (error) => attempt.fail(error),
    );
  } else if (isSettled(outcome, "fulfilled", "value")) {
    attempt.complete(outcome.value);
  } else if (isSettled(outcome, "rejected", "reason")) {
    attempt.fail(outcome.reason);
  } else if (isError(outcome)) {
    attempt.fail(outcome);
  } else {
    attempt.complete(outcome);
  }
}

/** Only the exact shape counts, so that a result which merely has a status stays a result. */
function isSettled<Key extends string>(
  outcome: unknown,
  status: string,
  key: Key,
): outcome is Record<Key, unknown> {
  const entry = outcome as { status?: unknown } | null | undefined;
  return entry?.status === status && key in entry && Object.keys(entry).length === 2;
}
