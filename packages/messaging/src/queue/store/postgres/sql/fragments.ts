// Every operation is one call of a function, for three reasons: it takes one round trip; its plans
// are kept without prepared statements, which a transaction pooler would lose; and a process that
// freezes cannot hold a lock in the middle of it.

/**
 * Plans are made once, perhaps while the tables are empty, and must still be right for a million
 * jobs. So no two indexes of a table begin with the same column, and these settings leave the
 * planner no plan but the one that each statement was written for.
 */
export const ENTRY_POINT = `
  LANGUAGE plpgsql
  SET search_path FROM CURRENT SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off`;

/** Called only by entry points, whose settings it inherits. */
export const HELPER = "LANGUAGE plpgsql";

/** Milliseconds since 1970 by the database's clock. */
export const NOW = "(date_part('epoch', clock_timestamp()) * 1000)";

export const LAST_SEQ = 2 ** 40 - 1;

export const jobId = (seq: string, queue = "q"): string => `(${queue}::bigint << 40 | ${seq})`;

/** The condition that leads to the index of (state, rank, seq). */
export const inState = (state: number | string, queue = "q"): string =>
  `queue * 8 + state = ${queue} * 8 + ${state}`;

/** The condition that leads to the index of a group's unfinished jobs. */
export const IN_GROUP = "queue = q AND group_name = lane AND state < 5";

/** The element of a census array for a state. SQL arrays begin at 1. */
export const at = (census: string, state: number | string): string => `${census}[${state} + 1]`;

export const EMPTY_CENSUS = "'{0,0,0,0,0,0,0,0,0}'::bigint[]";

/** An SQL array with one element for each of a census's. */
export const eachCount = (element: (index: number) => string): string =>
  `ARRAY[${Array.from({ length: 9 }, (_, i) => element(i + 1)).join(", ")}]`;

export const dedupeHash = (key: string): string => `sha256(convert_to(q || ':' || ${key}, 'UTF8'))`;
