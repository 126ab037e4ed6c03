import { isThenable, newAbortController } from "@millrace/internal";
import { isDroppedResult } from "../../base/Payloads.js";
import type { Attempt, Runner } from "./Runner.js";

/** What a processor knows of the job that it runs. A test that builds one needs only the first three. */
export interface JobContext {
  readonly seq: number;
  /** Which attempt this is, from 1. */
  readonly attempts: number;
  readonly group: string | undefined;
  /** The `id` that it was added with. */
  readonly id?: string | undefined;
  /** See `RunningJob`. */
  // biome-ignore lint/suspicious/noExplicitAny: no other type may be left out and yet be called unchecked.
  readonly log?: any;
}

/** The context that a queue gives. */
export interface RunningJob extends JobContext {
  readonly id: string | undefined;
  /** Adds a line to the job's `logs`. */
  readonly log: (text: string) => void;
}

/** `log` is not enumerable, so that a copy of the context can be stored, or sent to a thread. */
export function contextOf(attempt: Attempt): RunningJob {
  const { seq, attempts, group, id } = attempt;
  const log = (text: string): void => attempt.log(text);
  return Object.defineProperty({ seq, attempts, group, id }, "log", { value: log }) as RunningJob;
}

/** Does one job. `progress` takes a number from 0 to 1, and also shows that the job is alive. */
export type Processor<T, R, Context = JobContext> = (
  signal: AbortSignal,
  data: T,
  progress: (value: number) => void,
  job: Context,
) => R | PromiseLike<R>;

/** Calls a processor once for each attempt. */
export class ProcessorRunner<T, R> implements Runner {
  free: number;
  readonly capacity: number;
  readonly startsEach = true;
  readonly #processor: Processor<T, R, RunningJob>;
  readonly #accepted: Attempt[] = [];

  constructor(processor: Processor<T, R, RunningJob>, concurrency: number) {
    this.free = this.capacity = concurrency;
    this.#processor = processor;
  }

  accept(attempt: Attempt): void {
    this.free--;
    attempt.onRelease = this.#release;
    this.#accepted.push(attempt);
  }

  start(): void {
    for (let attempt = this.#accepted.shift(); attempt; attempt = this.#accepted.shift()) {
      if (attempt.begin()) this.#run(attempt);
    }
  }

  readonly #release = (): void => {
    this.free++;
  };

  #run(attempt: Attempt): void {
    const controller = newAbortController();
    const progress = (value: number): void => attempt.report(value);
    const processor = this.#processor;
    attempt.onAbort = (reason) => controller.abort(reason);
    try {
      const result = processor(controller.signal, attempt.data as T, progress, contextOf(attempt));
      if (isThenable(result)) {
        result.then(
          (value) => complete(attempt, value),
          (error) => attempt.fail(error),
        );
      } else {
        complete(attempt, result);
      }
    } catch (error) {
      attempt.fail(error);
    }
  }
}

function complete(attempt: Attempt, result: unknown): void {
  if (isDroppedResult(result)) attempt.dropResult(result.cause);
  else attempt.complete(result);
}
