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
  readonly hasEnded: boolean;
  /** Set by the runner. Called if the job times out, is removed, or its lease or queue is gone. */
  onAbort: ((reason: Error) => void) | undefined;
  /** Set by the runner. Called once, when the slot is free: the outcome is stored, refused or on its way. */
  onRelease: (() => void) | undefined;
  /** Starts the clocks. If it returns false the attempt has ended, and must not be run. */
  begin(): boolean;
  report(progress: number): void;
  complete(result: unknown): void;
  fail(error: unknown): void;
  /** Returns the job without spending the attempt. */
  handBack(): void;
  /** Returns the job as a dead worker's: it counts toward `maxStalls`. See `Lease` for `place`. */
  stall(place?: number): void;
}

/** What a worker hands jobs to: the queue's processor, or anything else that has slots. */
export interface Runner {
  /** How many more attempts it can take. The worker asks again after each release. */
  readonly free: number;
  /**
   * Takes one attempt, without running any of it yet. An earlier job's code can end a later one,
   * and by then the later one must have its `onRelease`.
   */
  accept(attempt: Attempt): void;
  /** Runs what it has accepted. */
  start(): void;
}
