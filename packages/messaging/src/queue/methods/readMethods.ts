import type { Store } from "@millrace/core";
import {
  aWholeNumber,
  checkOptions,
  isThenable,
  oneOf,
  type Rules,
  show,
} from "@millrace/internal";
import { andThen, type MaybePromise } from "../../base/MaybePromise.js";
import type { QueueMode } from "../../base/persistence.js";
import { aShortName } from "../../base/rules.js";
import { detailsFromStore, type Job, type JobDetails, jobFromStore } from "../Job.js";
import { type JobFilter, listJobs } from "../JobSearch.js";
import type { JobQueue, ListOptions, WorkerInfo } from "../QueueApi.js";
import type { QueueRuntime } from "../QueueRuntime.js";
import { COMPLETED, FAILED, STATES_OF } from "../store/JobState.js";
import { countsOf, type JobCounts } from "../watch/CountStores.js";
import type { JobRef } from "../watch/JobWatchers.js";
import { deferred, noJob, rejectQuietly } from "../watch/ResultWaits.js";
import { aSeq, checkJobRef, queueMethod, readJob } from "./queueMethod.js";

const SEARCH_LENGTH = 16_384;

export const filterRules: Rules<JobFilter> = {
  status: /* @__PURE__ */ oneOf(...Object.keys(STATES_OF)),
  group: aShortName,
  search: {
    allowed: `a string of up to ${SEARCH_LENGTH} characters`,
    test: (value) => typeof value === "string" && value.length <= SEARCH_LENGTH,
  },
};

type ReadMethods<T, R> = Pick<
  JobQueue<T, R, QueueMode>,
  "getJob" | "list" | "counts" | "workers" | "watch" | "result" | "idle"
>;

export function readMethods<T, R>(runtime: QueueRuntime): ReadMethods<T, R> {
  const { caller, store, payloads, worker, tracker } = runtime;
  const listRules = { ...filterRules, after: aSeq, limit: aWholeNumber(1) };

  const getJob = (ref: JobRef): MaybePromise<JobDetails<T, R> | undefined> =>
    andThen(
      readJob(runtime, ref),
      (job) => job && detailsFromStore(job, payloads, worker.held.get(job.seq)),
    );

  function list(options?: ListOptions): MaybePromise<Job<T, R>[]> {
    checkOptions(caller, options, listRules);
    return andThen(listJobs(runtime, { ...options, limit: options?.limit ?? 100 }), (jobs) =>
      jobs.map((job) => jobFromStore<T, R>(job, payloads, worker.held.get(job.seq))),
    );
  }

  const counts = (): MaybePromise<JobCounts> =>
    andThen(store.summary(), (summary) => {
      tracker.stores.learn(summary);
      tracker.stores.update();
      return countsOf(summary);
    });

  const workers = (): MaybePromise<WorkerInfo[]> =>
    andThen(store.workers(), (live) =>
      live
        .map(({ id, host, pid, concurrency, active, since }) => {
          return { id, host, pid, concurrency: concurrency ?? Infinity, active, since };
        })
        .sort((a, b) => a.since - b.since || (a.id < b.id ? -1 : 1)),
    );

  function resultOf(ref: JobRef, seq: number | undefined): Promise<unknown> {
    if (seq === undefined) throw noJob(caller, `with the id ${show((ref as { id: string }).id)}`);
    runtime.checkUsable("result", true);
    return runtime.phase === "closed" ? resultOnceClosed(seq) : tracker.result(seq);
  }

  async function resultOnceClosed(seq: number): Promise<unknown> {
    const job = await readJob(runtime, seq);
    if (job?.state !== COMPLETED && job?.state !== FAILED) runtime.checkUsable("waiting for a job");
    if (job?.error !== undefined) throw payloads.unpack(job.error);
    return payloads.unpack(job?.result);
  }

  return {
    getJob: queueMethod(runtime, "getJob", getJob, true),
    list: queueMethod(runtime, "list", list, true),
    counts: queueMethod(runtime, "counts", counts, true),
    workers: queueMethod(runtime, "workers", workers, true),
    watch(ref) {
      runtime.checkUsable("watch");
      checkJobRef(runtime, ref);
      const own = typeof ref === "number" ? ref : { id: ref.id };
      return tracker.watchers.watch(own) as Store<JobDetails<T, R> | undefined>;
    },
    // These two are not async functions, whose own promise a closing queue could not mark as handled.
    result(ref) {
      try {
        runtime.checkUsable("result", true);
        checkJobRef(runtime, ref);
        const seq = typeof ref === "number" ? ref : store.seqOf(ref.id);
        if (!isThenable(seq)) return resultOf(ref, seq) as Promise<R>;
        const wait = deferred();
        seq
          .then((found) => resultOf(ref, found))
          .then(wait.resolve, (error) =>
            runtime.phase === "open" ? wait.reject(error) : rejectQuietly(wait, error),
          );
        return wait.promise as Promise<R>;
      } catch (error) {
        return Promise.reject(error);
      }
    },
    idle() {
      try {
        runtime.checkUsable("idle");
        return tracker.idle();
      } catch (error) {
        return Promise.reject(error);
      }
    },
  };
}
