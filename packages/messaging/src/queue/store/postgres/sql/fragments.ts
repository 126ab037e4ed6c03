// Every operation is one call of a function, for three reasons: it takes one round trip; its plans
// are kept without prepared statements, which a transaction pooler would lose; and a process that
// freezes cannot hold a lock in the middle of it.
import { COUNTERS } from "../../counts.js";
import { FIRST_RANK, KEEPS_PLACE, WAITING, WAITING_IN_GROUP } from "../../JobState.js";

interface FunctionText {
  /** After `home`, `q` and `origin`. */
  readonly parameters?: string;
  readonly variables?: string;
  readonly body: string;
  /** Whether it gives up, with SQLSTATE 55P03, when another transaction keeps it waiting. */
  readonly givesWay?: boolean;
}

/**
 * A function that the store calls. `home` is its schema, which it is told so that the schema can be
 * renamed; `q` is the queue's number; `origin` marks the caller's notifications.
 *
 * Plans are made once, perhaps while the tables are empty, and must still be right for a million
 * jobs. So no two indexes of a table begin with the same column, and the settings leave the planner
 * no plan but the one that each statement was written for.
 */
export function entryPoint(name: string, text: FunctionText): string {
  const { parameters, variables = "", body, givesWay } = text;
  return `
  CREATE FUNCTION millrace_queue_${name}(
    home text, q integer, origin text${parameters ? `, ${parameters}` : ""}
  ) RETURNS json LANGUAGE plpgsql
  SET search_path = pg_catalog SET plan_cache_mode = force_generic_plan SET jit = off
  SET enable_seqscan = off SET enable_bitmapscan = off SET enable_sort = off
  ${givesWay ? "SET lock_timeout = 200" : ""} AS $$
  BEGIN
    PERFORM set_config('search_path', home || ', pg_temp', true);
    DECLARE
      now_ms float8 := ${NOW};
      delta float8[] := ${NO_CHANGE};
      touched text[] := '{}';
      ${variables}
    BEGIN
      ${body}
    END;
  END $$;`;
}

/** Called only by entry points, whose settings it inherits. */
export const HELPER = "LANGUAGE plpgsql";

/** Milliseconds since 1970 by the database's clock. */
export const NOW = "(date_part('epoch', clock_timestamp()) * 1000)";

export const jobKey = (seq: string, queue = "q"): string => `(${queue}::bigint << 40 | ${seq})`;
export const jobKeys = (seqs: string, queue = "q"): string =>
  `ARRAY(SELECT ${jobKey("given", queue)} FROM unnest(${seqs}) given)`;

/** What the index of (state, rank, seq) begins with, and the condition that leads to it. */
export const STATE_KEY = "queue * 32 + state";
export const inState = (state: number | string, queue = "q"): string =>
  `${STATE_KEY} = ${queue} * 32 + ${state}`;

/** The condition that leads to the index of a group's unfinished jobs. */
export const IN_GROUP = "queue = q AND group_name = lane AND state < 5";

export const WAITING_STATE = `CASE WHEN group_name IS NULL THEN ${WAITING} ELSE ${WAITING_IN_GROUP} END`;
export const waitingRank = (flags = "flags", priority = "priority"): string =>
  `CASE WHEN ${flags} & ${KEEPS_PLACE} > 0 THEN '${FIRST_RANK}'::float8 ELSE ${priority} END`;

/** One of an array of counters. SQL arrays begin at 1. */
export const at = (counters: string, index: number | string): string =>
  `${counters}[${typeof index === "number" ? index + 1 : `${index} + 1`}]`;
export const change = (index: number | string, by: number | string): string =>
  `${at("delta", index)} := ${at("delta", index)} + ${by}`;

/** An SQL array with one element for each counter. */
export const eachCounter = (element: (index: number) => string): string =>
  `ARRAY[${Array.from({ length: COUNTERS }, (_, i) => element(i)).join(", ")}]`;
export const NO_CHANGE = `'{${new Array(COUNTERS).fill(0)}}'::float8[]`;

/** Ends a function that has changed something: see `millrace_queue_finish`. */
export const finish = (kind: string, answer: string): string =>
  `RETURN millrace_queue_finish(q, origin, delta, touched, ${kind}, ${answer})`;
export const reply = (answer: string): string => `RETURN millrace_queue_reply(q, ${answer}, NULL)`;

/** A job holds one of two hashes of its dedupe key, so that its follower can hold the other. */
export const dedupeHash = (key: string, which: 0 | 1): string =>
  `sha256(convert_to(${which ? "'+' || " : ""}q || ':' || ${key}, 'UTF8'))`;
export const dedupeHashes = (key: string): string =>
  `ARRAY[${dedupeHash(key, 0)}, ${dedupeHash(key, 1)}]`;

/** A lock on one thing of one queue, named by the table that it guards. */
export const lockOf = (table: string): string => `'${table}'::regclass::oid::integer, q`;
