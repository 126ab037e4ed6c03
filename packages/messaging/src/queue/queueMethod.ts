import { aWholeNumber, check } from "@millrace/internal";
import { andThen, type MaybePromise } from "../base/MaybePromise.js";
import type { QueueRuntime } from "./QueueRuntime.js";
import type { StoredJob } from "./store/JobStore.js";

export const aSeq = /* @__PURE__ */ aWholeNumber(0);

/** Makes a queue's method: refused once the queue has ended, and never throwing where it could reject. */
export function queueMethod<Arguments extends unknown[], Value>(
  runtime: QueueRuntime,
  name: string,
  body: (...values: Arguments) => MaybePromise<Value>,
  onlyReads = false,
): (...values: Arguments) => MaybePromise<Value> {
  const checked = (...values: Arguments): MaybePromise<Value> => {
    runtime.checkUsable(name, onlyReads);
    return body(...values);
  };
  return runtime.store.isAsync ? async (...values) => checked(...values) : checked;
}

export function readJob(runtime: QueueRuntime, seq: number): MaybePromise<StoredJob | undefined> {
  check(runtime.caller, "seq", seq, aSeq);
  return andThen(runtime.store.get([seq]), (jobs) => jobs[0]);
}
