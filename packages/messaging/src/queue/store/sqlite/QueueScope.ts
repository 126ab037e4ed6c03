import type { SqliteConnection } from "@millrace/utils";
import { LAST_SEQ } from "../rows.js";
import type { QueueState } from "../sync/Tables.js";

/** The queue that the present read or write is of. */
export interface QueueScope {
  readonly db: SqliteConnection;
  /** Its number. */
  readonly queue: number;
  readonly state: QueueState;
  readonly now: number;
}

/** SQL for a job's key, given its queue and seq as parameters. */
export const JOB_KEY = "(? << 40 | ?)";
/** SQL for a job's seq. */
export const SEQ = `key & ${LAST_SEQ}`;

/** SQL for the highest key among the jobs of a row of millrace_queues. */
export const LAST_KEY = `(
  SELECT max(key) FROM millrace_jobs
  WHERE key BETWEEN millrace_queues.id << 40 AND (millrace_queues.id << 40 | ${LAST_SEQ}))`;

/** Longer data is kept apart. Shorter data costs nothing, since a whole page is written anyway. */
export const INLINE_LENGTH = 1024;

/** What LIMIT takes for a limit that may be Infinity. */
export function sqlLimit(limit: number): number {
  return limit === Infinity ? -1 : limit;
}
