import {
  aDuration,
  anObject,
  anything,
  check,
  checkOptions,
  invalid,
  oneOf,
  type Rule,
  type Rules,
  withMethods,
} from "@millrace/internal";
import type { Payload } from "../base/Payloads.js";
import { connectionOf } from "../base/persistence.js";
import { aKey, aShortName } from "../base/rules.js";
import { aCount, aDeadline } from "./QueueOptions.js";
import { type NewJob, plainJob } from "./store/records.js";
import type { JobOptions } from "./worker/Lease.js";

export interface AddOptions {
  /** Lower runs first, over the whole backlog. Default: 0. A steady stream of lower ones starves it. */
  priority?: number;
  /** Not before this time: a Date, or milliseconds since 1970. Default: at once. */
  runAt?: number | Date;
  /** Not before this many milliseconds from now, by the storage's clock. Default: 0. */
  delay?: number;
  /** Groups take turns, and `groups` limits each. Default: none; such jobs share one turn. */
  group?: string;
  /** While a job with this key is unfinished, its seq is returned and nothing is added. Default: none. */
  dedupeKey?: string;
  /**
   * With `dedupeKey`. `"replace"` gives a twin that is not running this data and due time; if the twin
   * is running, it adds a job that starts after it. `"hasten"` does the same, but only ever makes a
   * twin due sooner, and leaves its data. Default: `"keep"`, which changes nothing.
   */
  onDuplicate?: "keep" | "replace" | "hasten";
  /** Your own name for the job. While a job with it is kept, that job's seq is returned. Default: none. */
  id?: string;
  /** For this job, over the queue's `retry.maxRetries`. */
  maxRetries?: number;
  /** For this job, over the queue's. */
  timeout?: number;
  /**
   * The open transaction that the job joins: a `pg` client, or that of Drizzle, Kysely, Knex, Prisma,
   * postgres.js, Sequelize or TypeORM. Default: none, so the job is stored at once.
   */
  client?: object;
}

type PerItem = "priority" | "group" | "dedupeKey" | "id";

/** The options of `add`, for every item. Four of them can also be a function of the item. */
export interface AddBatchOptions<T> extends Omit<AddOptions, PerItem> {
  priority?: number | ((item: T, index: number) => number | undefined);
  group?: string | ((item: T, index: number) => string | undefined);
  dedupeKey?: string | ((item: T, index: number) => string | undefined);
  id?: string | ((item: T, index: number) => string | undefined);
}

const aTime: Rule = {
  allowed: "a Date, or a finite number of milliseconds since 1970",
  test: (value) => Number.isFinite(timeOf(value)),
};

export const addRules: Rules<AddOptions> = {
  priority: { allowed: "a finite number", test: Number.isFinite },
  runAt: aTime,
  delay: aDuration,
  group: aShortName,
  dedupeKey: /* @__PURE__ */ aKey(16_384),
  onDuplicate: /* @__PURE__ */ oneOf("keep", "replace", "hasten"),
  id: aShortName,
  maxRetries: aCount,
  timeout: aDeadline,
  client: anything,
};

export function timeOf(value: unknown): number | undefined {
  return ((value as Partial<Date> | null)?.getTime?.() ?? value) as number | undefined;
}

/** `hasDedupeKeys` says that the keys come with each item. */
export function checkAddOptions(caller: string, options: AddOptions, hasDedupeKeys = false): void {
  checkOptions(caller, options, addRules);
  const { runAt, delay, onDuplicate = "keep", dedupeKey } = options;
  if (runAt !== undefined && delay !== undefined) {
    throw invalid(caller, "delay", delay, "left out when runAt is given");
  }
  if (onDuplicate !== "keep" && dedupeKey === undefined && !hasDedupeKeys) {
    throw invalid(caller, "onDuplicate", onDuplicate, "left out unless dedupeKey is given");
  }
}

/** Checks `client`, and gives what the store is to run its statement on, if not its own connection. */
export function transactionOf(caller: string, client: unknown, persistence?: object): unknown {
  if (client === undefined) return undefined;
  const connection = persistence && connectionOf(persistence);
  if (connection?.join) return connection.join(client, caller);
  if (connection?.dialect === "postgres") {
    check(caller, "client", client, withMethods("a pg client", "query"));
    return client;
  }
  if (client === connection?.database) return undefined;
  throw invalid(
    caller,
    "client",
    client,
    "left out unless persistence is postgresAdapter or sqliteAdapter",
  );
}

/** Checks a batch's options, and gives the function that works out each item's. */
export function batchOptions<T>(
  caller: string,
  options: AddBatchOptions<T>,
  size: number,
): (item: T, index: number) => AddOptions {
  check(caller, "options", options, anObject);
  const names = ["priority", "group", "dedupeKey", "id"] as const;
  const varying = names.filter((name) => typeof options[name] === "function");
  const fixed = { ...options } as AddOptions;
  for (const name of varying) fixed[name] = undefined;
  checkAddOptions(caller, fixed, varying.includes("dedupeKey"));
  for (const name of ["dedupeKey", "id"] as const) {
    if (fixed[name] === undefined || size <= 1) continue;
    const allowed =
      "a function of the item, since one key would drop all but the first of the batch";
    throw invalid(caller, name, fixed[name], allowed);
  }
  if (varying.length === 0) return () => fixed;
  return (item, index) => {
    const own: Record<string, unknown> = { ...fixed };
    for (const name of varying) {
      own[name] = (options[name] as (item: T, index: number) => unknown)(item, index);
      if (own[name] !== undefined)
        check(caller, `${name} of item ${index}`, own[name], addRules[name]);
    }
    return own;
  };
}

export function newJob(data: Payload, options: AddOptions | undefined): NewJob {
  if (!options) return plainJob(data);
  return {
    data,
    // Not `??`, so that -0 is stored as 0 everywhere.
    priority: options.priority || 0,
    runAt: timeOf(options.runAt) ?? 0,
    delay: options.delay ?? 0,
    group: options.group,
    id: options.id,
    dedupeKey: options.dedupeKey,
    replaces: (options.onDuplicate ?? "keep") !== "keep",
    onlyHastens: options.onDuplicate === "hasten",
    options: ownOptions(options),
    envelope: undefined,
  };
}

function ownOptions({ maxRetries, timeout }: JobOptions): string | undefined {
  if (maxRetries === undefined && timeout === undefined) return undefined;
  // JSON has no Infinity.
  return JSON.stringify({ maxRetries, timeout }, (_, value) =>
    value === Infinity ? Number.MAX_SAFE_INTEGER : value,
  );
}
