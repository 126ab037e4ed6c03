import type { StepPath } from "../steps/StepError.js";

/**
 * A stored format: an entry of a run's journal is a JSON array of these. A later record for a path
 * replaces an earlier one, except that `compensated` changes only the status.
 */
export interface StepRecord {
  readonly path: StepPath;
  readonly status: "success" | "error" | "skipped" | "compensated";
  readonly attempts?: number | undefined;
  readonly duration?: number | undefined;
  /** Encoded. A step whose record has a value never runs again. */
  readonly value?: string | undefined;
  /** Encoded. */
  readonly error?: string | undefined;
  /** The step has a compensation. */
  readonly undoable?: boolean | undefined;
}

/** `rank` counts up in the order in which the records were written. */
export type StoredStep = StepRecord & { readonly rank: number };

export function pathKey(path: StepPath): string {
  return JSON.stringify(path);
}

/** The latest record for each path. */
export function foldEntries(entries: readonly string[]): Map<string, StoredStep> {
  const latest = new Map<string, StoredStep>();
  let rank = 0;
  for (const entry of entries) {
    for (const record of JSON.parse(entry) as StepRecord[]) {
      const key = pathKey(record.path);
      const kept = record.status === "compensated" ? latest.get(key) : undefined;
      latest.set(key, { ...kept, ...record, rank: rank++ });
    }
  }
  return latest;
}
