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

  const pauseUntil = queueMethod(runtime, "pause", (options?: PauseOptions) => {
    if (options instanceof Date) throw invalid(caller, "options", options, "an object: { until }");
    checkOptions(caller, options, { until: addRules.runAt });
    return pause.set(Math.min(Math.max(timeOf(options?.until) ?? NEVER, 1), NEVER));
  });

  function pauseMethod(this: { pause?: unknown } | undefined, given?: PauseOptions) {
    return pauseUntil(isMeantAsOptions(given, this?.pause === pauseMethod) ? given : undefined);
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
    pause: pauseMethod,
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

/**
 * Whether `pause` is to check its argument as options. As a listener it is given a job, an event or
 * an exit code, and that is no mistake. A listener may be bound to the queue too, so even a call on
 * the queue is refused only for what looks like a try at `{ until }`.
 */
function isMeantAsOptions(given: unknown, isCalledOnQueue: boolean): boolean {
  const keys = isPlainObject(given) ? Object.keys(given) : [];
  if (keys.includes("until")) return true;
  return (
    isCalledOnQueue && (keys.length === 1 || typeof given === "number" || given instanceof Date)
  );
}

function isPlainObject(value: unknown): value is object {
  if (!anObject.test(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
