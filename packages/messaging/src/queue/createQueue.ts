import {
  aDuration,
  aWholeNumber,
  check,
  checkOptions,
  oneOf,
  orInfinity,
} from "@millrace/internal";
import { coded } from "../base/errors.js";
import { andThen, type MaybePromise } from "../base/MaybePromise.js";
import type { QueueMode } from "../base/persistence.js";
import { aShortName } from "../base/rules.js";
import type { AddBatchOptions, AddOptions } from "./AddOptions.js";
import { countsOf } from "./CountStores.js";
import { type Job, jobFromStore } from "./Job.js";
import { JobAdder } from "./JobAdder.js";
import { Pause } from "./Pause.js";
import type { JobQueue, ListOptions, Schedule } from "./QueueApi.js";
import type { QueueOptions } from "./QueueOptions.js";
import { QueueRuntime } from "./QueueRuntime.js";
import { aSeq, queueMethod, readJob } from "./queueMethod.js";
import { queueTopic } from "./queueTopic.js";
import { checkTiming, nextTick, type Timing } from "./schedule/timing.js";
import { COMPLETED, FAILED, STATES_OF } from "./store/JobState.js";
import type { StoredJob } from "./store/JobStore.js";
import type { Runner } from "./worker/Runner.js";

type AnyQueue<T, R> = JobQueue<T, R, QueueMode>;

/** The public face of a queue. Its options' top level has been checked. */
export function createQueue<T, R>(
  name: string,
  caller: string,
  options: QueueOptions<T>,
  runner: Runner | undefined,
): AnyQueue<T, R> {
  const runtime = new QueueRuntime(name, caller, options as QueueOptions);
  const { store, tracker } = runtime;
  const adder = new JobAdder(runtime, options);
  const pause = new Pause(runtime);

  function destroy(): MaybePromise<void> {
    const ended = runtime.destroy();
    return store.isAsync ? ended : undefined;
  }

  // A worker reports a failure to open by itself. Any other queue does at its first call.
  if (runner) runtime.attach(runner);
  else if (store.isAsync) (store.open() as Promise<void>).then(() => tracker.stores.update(), noop);

  return {
    name,
    get ready() {
      return Promise.resolve(store.isAsync ? store.open() : undefined);
    },
    get isPaused() {
      return pause.isPaused;
    },
    ...tracker.stores.counts,
    progress: tracker.stores.progress,
    inner: { topic: queueTopic({ runtime, runner }, adder, destroy) },
    add: queueMethod(runtime, "add", (data: T, given?: AddOptions) => adder.add(data, given)),
    addBatch: queueMethod(runtime, "addBatch", (items: readonly T[], given?: AddBatchOptions<T>) =>
      adder.addBatch(items, given),
    ),
    ...edits(runtime),
    ...reads<T, R>(runtime),
    ...waits<R>(runtime),
    ...schedules(runtime, adder),
    on(event, listener) {
      runtime.checkUsable("on", true);
      return runtime.events.on(event, listener);
    },
    pause: queueMethod(runtime, "pause", () => pause.set(true)),
    resume: queueMethod(runtime, "resume", () => pause.set(false)),
    async close(closeOptions) {
      checkOptions(caller, closeOptions, { timeout: orInfinity(aDuration) });
      return runtime.close(closeOptions?.timeout ?? Infinity);
    },
    destroy,
  };
}

function noop(): void {}

function edits(runtime: QueueRuntime): Pick<AnyQueue<unknown, unknown>, "remove" | "retry"> {
  const { caller, store, worker, tracker } = runtime;
  return {
    remove: queueMethod(runtime, "remove", (seq: number) => {
      check(caller, "seq", seq, aSeq);
      return andThen(store.remove(seq), (wasThere) => {
        if (!wasThere) return false;
        const lease = worker.held.get(seq);
        const message = `${caller}: job ${seq} was removed`;
        if (lease) worker.revoke(lease, coded("MILLRACE_NO_JOB", message, "AbortError"));
        // A claim that is under way may yet bring it.
        else if (store.isAsync && worker.runners.size > 0) worker.heartbeat.within(20);
        tracker.waiters.removed(seq);
        runtime.changedHere("anything");
        runtime.interestChanged();
        return true;
      });
    }),
    retry: queueMethod(runtime, "retry", (seq: number) => {
      check(caller, "seq", seq, aSeq);
      return andThen(store.retry(seq), (wasFailed) => {
        if (wasFailed) runtime.changedHere("jobs");
        return wasFailed;
      });
    }),
  };
}

function reads<T, R>(runtime: QueueRuntime): Pick<AnyQueue<T, R>, "getJob" | "list" | "counts"> {
  const { caller, store, payloads, worker, tracker } = runtime;
  const show = (job: StoredJob): Job<T, R> => jobFromStore(job, payloads, worker.held.get(job.seq));
  const listRules = {
    status: oneOf(...Object.keys(STATES_OF)),
    after: aSeq,
    limit: aWholeNumber(1),
  };

  const getJob = (seq: number): MaybePromise<Job<T, R> | undefined> =>
    andThen(readJob(runtime, seq), (job) => job && show(job));
  const list = (options?: ListOptions): MaybePromise<Job<T, R>[]> => {
    checkOptions(caller, options, listRules);
    const { status, after = 0, limit = 100 } = options ?? {};
    return andThen(store.list({ status, after, limit }), (jobs) => jobs.map(show));
  };
  const counts = () =>
    andThen(store.summary(), (summary) => {
      tracker.stores.learn(summary);
      tracker.stores.update();
      return countsOf(summary);
    });
  return {
    getJob: queueMethod(runtime, "getJob", getJob, true),
    list: queueMethod(runtime, "list", list, true),
    counts: queueMethod(runtime, "counts", counts, true),
  };
}

function waits<R>(runtime: QueueRuntime): Pick<AnyQueue<unknown, R>, "result" | "idle"> {
  const { caller, tracker, payloads } = runtime;

  function watched<Value>(waiter: Promise<Value>): Promise<Value> {
    tracker.look();
    return waiter;
  }

  async function resultOnceClosed(seq: number): Promise<R> {
    const job = await readJob(runtime, seq);
    if (job?.state === FAILED) throw payloads.unpack(job.error);
    if (job?.state !== COMPLETED) runtime.checkUsable("waiting for a job");
    return payloads.unpack(job?.result) as R;
  }

  return {
    result(seq) {
      try {
        runtime.checkUsable("result", true);
        check(caller, "seq", seq, aSeq);
      } catch (error) {
        return Promise.reject(error);
      }
      if (runtime.phase === "closed") return resultOnceClosed(seq);
      return watched(tracker.waiters.result(seq) as Promise<R>);
    },
    idle() {
      try {
        runtime.checkUsable("idle");
      } catch (error) {
        return Promise.reject(error);
      }
      return watched(tracker.waiters.idle());
    },
  };
}

function schedules<T>(
  runtime: QueueRuntime,
  adder: JobAdder<T>,
): Pick<AnyQueue<T, unknown>, "schedule" | "unschedule" | "schedules"> {
  const { caller, store, payloads } = runtime;
  const readAll = (): MaybePromise<Schedule<T>[]> =>
    andThen(store.readSchedules("all"), ({ schedules }) =>
      schedules.map(({ id, timing, data, nextAt }) => ({
        id,
        ...(JSON.parse(timing) as Timing),
        data: payloads.unpack(data) as T,
        nextAt,
      })),
    );
  return {
    schedule: queueMethod(runtime, "schedule", (id: string, given: Timing, data: T) => {
      check(caller, "id", id, aShortName);
      const timing = checkTiming(caller, given);
      const schedule = { id, timing: JSON.stringify(timing), data: adder.pack(data) };
      const stored = store.putSchedule(schedule, (now) => nextTick(timing, now));
      return andThen(stored, () => {
        runtime.keepSchedules();
        runtime.changedHere("anything");
      });
    }),
    unschedule: queueMethod(runtime, "unschedule", (id: string) => {
      check(caller, "id", id, aShortName);
      return andThen(store.deleteSchedule(id), (wasThere) => {
        runtime.changedHere("anything");
        return wasThere;
      });
    }),
    schedules: queueMethod(runtime, "schedules", readAll, true),
  };
}
