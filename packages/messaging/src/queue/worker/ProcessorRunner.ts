import { isThenable } from "@millrace/internal";
import type { Attempt, Runner } from "./Runner.js";

/** What a processor knows of the job that it runs. */
export interface JobContext {
  readonly seq: number;
  /** Which attempt this is, from 1. */
  readonly attempts: number;
  readonly group: string | undefined;
}

/** Does one job. `progress` takes a number from 0 to 1, and also shows that the job is alive. */
export type Processor<T, R> = (
  signal: AbortSignal,
  data: T,
  progress: (value: number) => void,
  job: JobContext,
) => R | PromiseLike<R>;

/** Calls a processor once for each attempt. */
export class ProcessorRunner<T, R> implements Runner {
  free: number;
  readonly #processor: Processor<T, R>;
  #accepted: Attempt[] = [];

  constructor(processor: Processor<T, R>, concurrency: number) {
    this.free = concurrency;
    this.#processor = processor;
  }

  accept(attempt: Attempt): void {
    this.free--;
    attempt.onRelease = this.#release;
    this.#accepted.push(attempt);
  }

  start(): void {
    const attempts = this.#accepted;
    this.#accepted = [];
    for (const attempt of attempts) if (attempt.begin()) this.#run(attempt);
  }

  readonly #release = (): void => {
    this.free++;
  };

  #run(attempt: Attempt): void {
    const { seq, attempts, group } = attempt;
    const controller = new AbortController();
    const progress = (value: number): void => attempt.report(value);
    const processor = this.#processor;
    attempt.onAbort = (reason) => controller.abort(reason);
    try {
      const result = processor(controller.signal, attempt.data as T, progress, {
        seq,
        attempts,
        group,
      });
      if (isThenable(result)) {
        result.then(
          (value) => attempt.complete(value),
          (error) => attempt.fail(error),
        );
      } else {
        attempt.complete(result);
      }
    } catch (error) {
      attempt.fail(error);
    }
  }
}
