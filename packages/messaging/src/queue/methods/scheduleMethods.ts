import { check, checkOptions, oneOf } from "@millrace/internal";
import { andThen, type MaybePromise } from "../../base/MaybePromise.js";
import type { QueueMode } from "../../base/persistence.js";
import { aShortName } from "../../base/rules.js";
import type { JobAdder } from "../JobAdder.js";
import type { JobQueue, Schedule, ScheduleOptions } from "../QueueApi.js";
import type { QueueRuntime } from "../QueueRuntime.js";
import { checkTiming, nextTick, type Timing } from "../schedule/timing.js";
import { queueMethod } from "./queueMethod.js";

type ScheduleMethods<T> = Pick<
  JobQueue<T, unknown, QueueMode>,
  "schedule" | "unschedule" | "schedules"
>;

export function scheduleMethods<T>(runtime: QueueRuntime, adder: JobAdder<T>): ScheduleMethods<T> {
  const { caller, store, payloads } = runtime;

  function schedule(
    id: string,
    given: Timing,
    data: T,
    options?: ScheduleOptions,
  ): MaybePromise<void> {
    check(caller, "id", id, aShortName);
    checkOptions(caller, options, { overlap: oneOf("allow", "skip") });
    const timing = checkTiming(caller, given);
    const dedupeKey = options?.overlap === "skip" ? `millrace:schedule:${id}` : undefined;
    const stored = { id, timing: JSON.stringify(timing), data: adder.pack(data), dedupeKey };
    return andThen(
      store.putSchedule(stored, (now) => nextTick(timing, now)),
      () => {
        runtime.keepSchedules();
        runtime.changedHere("anything");
      },
    );
  }

  function unschedule(id: string): MaybePromise<boolean> {
    check(caller, "id", id, aShortName);
    return andThen(store.deleteSchedule(id), (wasThere) => {
      runtime.changedHere("anything");
      return wasThere;
    });
  }

  const schedules = (): MaybePromise<Schedule<T>[]> =>
    andThen(store.readSchedules("all"), ({ schedules }) =>
      schedules.map(({ id, timing, data, dedupeKey, nextAt }) => ({
        id,
        ...(JSON.parse(timing) as Timing),
        data: payloads.unpack(data) as T,
        nextAt,
        ...(dedupeKey !== undefined && { overlap: "skip" as const }),
      })),
    );

  return {
    schedule: queueMethod(runtime, "schedule", schedule),
    unschedule: queueMethod(runtime, "unschedule", unschedule),
    schedules: queueMethod(runtime, "schedules", schedules, true),
  };
}
