/**
 * One go at one job, as seen by whatever runs it. The first of `complete`, `fail`, `handBack` and
 * `stall` ends it, as does an abort; later calls do nothing.
 */
export interface Attempt {
  readonly seq: number;
  readonly data: unknown;
  /** From 1. */
  readonly attempts: number;
  readonly group: string | undefined;
  readonly id: string | undefined;
  readonly hasEnded: boolean;
  /** Set by the runner. Called if the job times out, is removed, or its lease or queue is gone. */
  onAbort: ((reason: Error) => void) | undefined;
  /** Set by the runner. Called once, when the slot is free: the outcome is on its way, or the job is gone. */
  onRelease: (() => void) | undefined;
  /** Starts the clocks. If it returns false the attempt has ended, and must not be run. */
  begin(): boolean;
  report(progress: number): void;
  log(text: string): void;
  complete(result: unknown): void;
  /** Completes the job with no result, since that could not be stored or sent. */
  dropResult(cause: unknown): void;
  fail(error: unknown): void;
  /** Returns the job without spending the attempt. */
  handBack(): void;
  /** Returns the job as a dead worker's. Unless `isCounted` is false, that counts toward `maxStalls`. */
  stall(isCounted?: boolean): void;
}

/** What a worker hands jobs to: the queue's processor, or anything else that has slots. */
export interface Runner {
  /** How many more attempts it can take. The worker asks again after each release. */
  readonly free: number;
  /** How many it takes when it has none, if it knows. */
  readonly capacity?: number;
  /** Whether `start` runs users' code for each attempt, and so is called after every `accept`. */
  readonly startsEach?: boolean;
  /** If it runs attempts in batches: for how long `start` waits for more. */
  readonly gatherMs?: number;
  /**
   * Takes one attempt, without running any of it yet. An earlier job's code can end a later one,
   * and by then the later one must have its `onRelease`.
   */
  accept(attempt: Attempt): void;
  /** Runs what it has accepted: with `atOnce`, without gathering more. */
  start(atOnce?: boolean): void;
}
