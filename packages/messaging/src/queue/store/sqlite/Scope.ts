import type { SqliteConnection } from "@millrace/utils";
import { LAST_SEQ } from "../rows.js";
import type { QueueState } from "../sync/Tables.js";

/** The queue that the present read or write is of. */
export interface Scope {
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

/** What LIMIT takes for a limit that may be Infinity. */
export function sqlLimit(limit: number): number {
  return limit === Infinity ? -1 : limit;
}
