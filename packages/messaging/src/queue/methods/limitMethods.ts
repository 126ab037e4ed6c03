import { anObject, aWholeNumber, check, checkOptions, invalid } from "@millrace/internal";
import { andThen, type MaybePromise } from "../../base/MaybePromise.js";
import type { QueueMode } from "../../base/persistence.js";
import { aShortName } from "../../base/rules.js";
import { addRules, timeOf } from "../AddOptions.js";
import type { JobQueue, PauseOptions, StoredLimits } from "../QueueApi.js";
import { checkRateLimit } from "../QueueOptions.js";
import type { QueueRuntime } from "../QueueRuntime.js";
import { NEVER } from "../store/counts.js";
import type { Limits } from "../store/records.js";
import type { Pause } from "./Pause.js";
import { queueMethod } from "./queueMethod.js";

type LimitMethods = Pick<
  JobQueue<unknown, unknown, QueueMode>,
  "pause" | "resume" | "setLimits" | "limits"
>;

export function limitMethods(runtime: QueueRuntime, pause: Pause): LimitMethods {
  const { caller, store } = runtime;

  function pauseUntil(given?: PauseOptions): MaybePromise<void> {
    const options = isFromEmitter(given) ? undefined : given;
    if (options instanceof Date) throw invalid(caller, "options", options, "an object: { until }");
    checkOptions(caller, options, { until: addRules.runAt });
    return pause.set(Math.min(Math.max(timeOf(options?.until) ?? NEVER, 1), NEVER));
  }

  function setLimits(limits: Limits, options?: { group?: string }): MaybePromise<void> {
    check(caller, "limits", limits, anObject);
    checkOptions(caller, limits, { concurrency: aWholeNumber(1), rateLimit: anObject });
    checkOptions(caller, options, { group: aShortName });
    const changes = {
      ...("concurrency" in limits && { concurrency: limits.concurrency }),
      ...("rateLimit" in limits && {
        rateLimit: checkRateLimit(caller, "rateLimit.", limits.rateLimit),
      }),
    };
    // What this process has claimed and not started was claimed under the old limits.
    runtime.worker.handBackAllBut(undefined);
    return andThen(store.setLimits(changes, options?.group), () => runtime.changedHere("anything"));
  }

  const limits = (): MaybePromise<StoredLimits> =>
    andThen(store.limits(), ([queue, groups]) => ({
      ...copyOf(queue),
      groups: Object.fromEntries(groups.map(([name, own]) => [name, copyOf(own)])),
    }));

  return {
    pause: queueMethod(runtime, "pause", pauseUntil),
    resume: queueMethod(runtime, "resume", () => pause.set(0)),
    setLimits: queueMethod(runtime, "setLimits", setLimits),
    limits: queueMethod(runtime, "limits", limits, true),
  };
}

function copyOf({ concurrency, rateLimit }: Limits): Limits {
  return {
    concurrency,
    rateLimit: rateLimit && { max: rateLimit.max, windowMs: rateLimit.windowMs },
  };
}

/** As a callback, `pause` is given a signal's name, an error or an event, and that is no mistake. */
function isFromEmitter(given: unknown): boolean {
  if (typeof given !== "object" || given === null) return typeof given !== "number";
  const prototype = Object.getPrototypeOf(given);
  return (
    !(given instanceof Date) && prototype !== null && Object.getPrototypeOf(prototype) !== null
  );
}
