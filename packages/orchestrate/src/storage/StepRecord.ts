import type { StepPath } from "../steps/StepError.js";

// A stored format: an entry of a run's journal is a JSON array of step records and run marks.

/**
 * A record with an outcome replaces the earlier ones for its path, all but their `skip`. One that is
 * `compensated`, or has no status, adds to them.
 */
export interface StepRecord {
  readonly path: StepPath;
  readonly status?: "success" | "error" | "skipped" | "compensated" | undefined;
  readonly attempts?: number | undefined;
  readonly duration?: number | undefined;
  /** Encoded. A step whose record has a value never runs again. */
  readonly value?: string | undefined;
  /** Encoded. */
  readonly error?: string | undefined;
  /** The step has a compensation. */
  readonly undoable?: boolean | undefined;
  /** What the task's `skip` option gave. It is not asked again. */
  readonly skip?: boolean | undefined;
  /** The latest retry of the step or, once it has a value, of its compensation. */
  readonly retry?: StoredRetry | undefined;
  /** The step's last attempt failed, so it does not run again until the whole run is retried. */
  readonly isExhausted?: boolean | undefined;
}

export interface StoredRetry {
  /** How many attempts have failed. */
  readonly count: number;
  /** When the last of them did, in milliseconds since the epoch. */
  readonly failedAt: number;
  /** What `backoff` gave. */
  readonly wait: number;
}

/**
 * - `recovering`: `recover` is about to run the steps.
 * - `stopped`: it stopped running them, and its process was still alive.
 * - `reset`: the run has failed, so the next to take it up counts retries and recoveries afresh.
 */
export interface RunMark {
  readonly mark: "recovering" | "stopped" | "reset";
}

export type JournalRecord = StepRecord | RunMark;

/** `rank` counts up in the order in which the outcomes were written. */
export type StoredStep = StepRecord & { readonly rank: number };

export function pathKey(path: StepPath): string {
  return JSON.stringify(path);
}

/** What the records add up to, for each path. */
export function foldEntries(entries: readonly string[]): Map<string, StoredStep> {
  const steps = new Map<string, StoredStep>();
  const failedSinceReset = new Set<string>();
  let rank = 0;
  for (const record of recordsIn(entries)) {
    if ("path" in record) {
      const key = pathKey(record.path);
      const earlier = steps.get(key);
      const adds = record.status === undefined || record.status === "compensated";
      const kept = adds ? earlier : { skip: earlier?.skip };
      steps.set(key, { rank: rank++, ...kept, ...record });
      if (record.retry || record.isExhausted) failedSinceReset.add(key);
    } else if (record.mark === "reset") {
      for (const key of failedSinceReset) {
        steps.set(key, withFreshRetries(steps.get(key) as StoredStep));
      }
      failedSinceReset.clear();
    }
  }
  return steps;
}

export function withFreshRetries(step: StoredStep): StoredStep {
  return { ...step, attempts: attemptsOf(step), retry: undefined, isExhausted: undefined };
}

/** The step's attempts that have ended, those since its last outcome included. */
export function attemptsOf({ attempts = 0, value, retry }: StepRecord): number {
  return attempts + (value === undefined ? (retry?.count ?? 0) : 0);
}

/** Whether the record shows that some work came to an end without ending the process. */
export function isProgress({ value, retry, isExhausted, status }: StepRecord): boolean {
  return value !== undefined || retry !== undefined || !!isExhausted || status === "compensated";
}

/** How many recoveries in a row have ended with their process, and with no progress. */
export function countCrashedRecoveries(entries: readonly string[]): number {
  let count = 0;
  for (const record of recordsIn(entries)) {
    if ("path" in record ? isProgress(record) : record.mark === "reset") count = 0;
    else if ("mark" in record) count += record.mark === "recovering" ? 1 : -1;
  }
  return count;
}

function* recordsIn(entries: readonly string[]): Iterable<JournalRecord> {
  for (const entry of entries) yield* JSON.parse(entry) as JournalRecord[];
}
