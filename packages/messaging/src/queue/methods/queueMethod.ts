import { aWholeNumber, check, invalid } from "@millrace/internal";
import { andThen, asyncIf, type MaybePromise } from "../../base/MaybePromise.js";
import { aShortName } from "../../base/rules.js";
import type { QueueRuntime } from "../QueueRuntime.js";
import type { StoredJob } from "../store/records.js";
import { type JobRef, seqOf } from "../watch/JobWatchers.js";

export const aSeq = /* @__PURE__ */ aWholeNumber(0);

/** Makes a queue's method: refused once the queue has ended, and never throwing where it could reject. */
export function queueMethod<Arguments extends unknown[], Value>(
  runtime: QueueRuntime,
  name: string,
  body: (...values: Arguments) => MaybePromise<Value>,
  onlyReads = false,
): (...values: Arguments) => MaybePromise<Value> {
  return asyncIf(runtime.store.isAsync, (...values: Arguments) => {
    runtime.checkUsable(name, onlyReads);
    return body(...values);
  });
}

export function checkJobRef({ caller }: QueueRuntime, job: JobRef): void {
  if (typeof job !== "object" || job === null) check(caller, "seq", job, aSeq);
  else if (Object.keys(job).join() === "id") check(caller, "id", job.id, aShortName);
  else throw invalid(caller, "seq", job, `${aSeq.allowed}, or { id }`);
}

/** Calls `use` with the job's seq, or gives `otherwise` if no job has that id. */
function withSeq<Value>(
  runtime: QueueRuntime,
  job: JobRef,
  otherwise: Value,
  use: (seq: number) => MaybePromise<Value>,
): MaybePromise<Value> {
  checkJobRef(runtime, job);
  return andThen(seqOf(runtime.store, job), (seq) => (seq === undefined ? otherwise : use(seq)));
}

/** The same for an edit, which must take effect before the writes that are called after it. */
export function editBySeq(
  runtime: QueueRuntime,
  job: JobRef,
  edit: (seq: number) => MaybePromise<boolean>,
): MaybePromise<boolean> {
  const { store } = runtime;
  if (typeof job === "number" || !store.writeById) return withSeq(runtime, job, false, edit);
  checkJobRef(runtime, job);
  return store.writeById(job.id, (seq) => seq !== undefined && edit(seq));
}

export function readJob(runtime: QueueRuntime, job: JobRef): MaybePromise<StoredJob | undefined> {
  return withSeq<StoredJob | undefined>(runtime, job, undefined, (seq) =>
    andThen(runtime.store.get([seq]), (jobs) => jobs[0]),
  );
}
