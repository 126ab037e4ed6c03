import { afterIo, type CancelTimer, startTimer } from "@millrace/internal";
import { type MaybePromise, tryThen } from "./MaybePromise.js";

const FIRST_RETRY_MS = 25;
const LONGEST_RETRY_MS = 1000;

/**
 * Background work on storage that is safe to repeat. It runs once for any number of requests, never
 * beside itself, and again after a growing wait if it fails.
 */
export class RetryingTask {
  readonly #work: () => MaybePromise<unknown>;
  readonly #onError: (error: unknown) => void;
  #cancel: CancelTimer | undefined;
  #isRunning = false;
  #isWanted = false;
  #isStopped = false;
  #retryMs = 0;

  constructor(work: () => MaybePromise<unknown>, onError: (error: unknown) => void) {
    this.#work = work;
    this.#onError = onError;
  }

  /** Runs it once the event loop has served I/O, or after `ms`. */
  request(ms?: number): void {
    this.#isWanted = true;
    if (this.#isStopped || this.#isRunning) return;
    this.#cancel ??= ms === undefined ? afterIo(this.#run) : startTimer(ms, this.#run);
  }

  /** Runs it before returning, unless it is running or waiting to. */
  now(): void {
    if (this.#isStopped || this.#isRunning || this.#cancel) this.#isWanted = true;
    else this.#run();
  }

  /** For the work itself to call, when it finds that it must wait. */
  postpone(ms: number): void {
    if (!this.#isStopped) this.#cancel ??= startTimer(ms, this.#run);
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancel?.();
  }

  readonly #run = (): void => {
    this.#cancel = undefined;
    this.#isWanted = false;
    this.#isRunning = true;
    tryThen(this.#work, this.#succeeded, this.#failed);
  };

  readonly #succeeded = (): void => {
    this.#isRunning = false;
    this.#retryMs = 0;
    if (this.#isWanted) this.request();
  };

  readonly #failed = (error: unknown): void => {
    this.#isRunning = false;
    if (this.#isStopped) return;
    this.#retryMs = Math.min(this.#retryMs * 2 || FIRST_RETRY_MS, LONGEST_RETRY_MS);
    // What is closed never comes back, and trying for ever would keep the process alive.
    if (!isClosedError(error)) this.request(this.#retryMs);
    this.#onError(error);
  };
}

export function isClosedError(error: unknown): boolean {
  return (error as { code?: unknown } | undefined)?.code === "MILLRACE_CLOSED";
}
