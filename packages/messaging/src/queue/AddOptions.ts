import {
  aDuration,
  anObject,
  check,
  checkOptions,
  invalid,
  type Rule,
  type Rules,
  withMethods,
} from "@millrace/internal";
import type { Payload } from "../base/Payloads.js";
import { connectionOf } from "../base/persistence.js";
import { aKey, aShortName } from "../base/rules.js";
import type { NewJob } from "./store/JobStore.js";
import { plainJob } from "./store/plainJob.js";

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
  /** On PostgreSQL, a `pg` client whose open transaction the job joins. Default: the queue's own. */
  client?: object;
}

type PerItem = "priority" | "group" | "dedupeKey";

/** The options of `add`, for every item. Three of them can also be a function of the item. */
export interface AddBatchOptions<T> extends Omit<AddOptions, PerItem> {
  priority?: number | ((item: T, index: number) => number | undefined);
  group?: string | ((item: T, index: number) => string | undefined);
  dedupeKey?: string | ((item: T, index: number) => string | undefined);
}

const aTime: Rule = {
  allowed: "a Date, or a finite number of milliseconds since 1970",
  test: (value) => Number.isFinite(timeOf(value)),
};

const addRules: Rules<AddOptions> = {
  priority: { allowed: "a finite number", test: Number.isFinite },
  runAt: aTime,
  delay: aDuration,
  group: aShortName,
  dedupeKey: /* @__PURE__ */ aKey(16_384),
  client: anObject,
};

function timeOf(value: unknown): unknown {
  return (value as Partial<Date> | null)?.getTime?.() ?? value;
}

export function checkAddOptions(caller: string, options: AddOptions, persistence?: object): void {
  checkOptions(caller, options, addRules);
  const { runAt, delay, client } = options;
  if (runAt !== undefined && delay !== undefined) {
    throw invalid(caller, "delay", delay, "left out when runAt is given");
  }
  if (client === undefined) return;
  const connection = persistence && connectionOf(persistence);
  if (connection?.dialect === "postgres") {
    check(caller, "client", client, withMethods("a pg client", "query"));
  } else if (client !== connection?.database) {
    const allowed =
      "left out unless persistence is postgresAdapter (SQLite's open transaction is joined anyway)";
    throw invalid(caller, "client", client, allowed);
  }
}

/** Checks a batch's options, and gives the function that works out each item's. */
export function batchOptions<T>(
  caller: string,
  options: AddBatchOptions<T>,
  size: number,
  persistence?: object,
): (item: T, index: number) => AddOptions {
  check(caller, "options", options, anObject);
  const names = ["priority", "group", "dedupeKey"] as const;
  const varying = names.filter((name) => typeof options[name] === "function");
  const fixed = { ...options } as AddOptions;
  for (const name of varying) fixed[name] = undefined;
  checkAddOptions(caller, fixed, persistence);
  if (fixed.dedupeKey !== undefined && size > 1) {
    const allowed =
      "a function of the item, since one key would drop all but the first of the batch";
    throw invalid(caller, "dedupeKey", fixed.dedupeKey, allowed);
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
    runAt: (timeOf(options.runAt) as number | undefined) ?? 0,
    delay: options.delay ?? 0,
    group: options.group,
    dedupeKey: options.dedupeKey,
    envelope: undefined,
  };
}
