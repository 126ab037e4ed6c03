import {
  aDuration,
  aWholeNumber,
  check,
  checkOptions,
  oneOf,
  orInfinity,
} from "@millrace/internal";
import { checkTiming, nextTick, type Timing } from "../schedule/timing.js";
import { type Answer, andThen } from "../shared/Answer.js";
import { aShortName } from "../shared/rules.js";
import { COMPLETED, FAILED, STATES_OF } from "../store/JobState.js";
import type { StoredJob } from "../store/JobStore.js";
import { coded } from "../worker/errors.js";
import type { Runner } from "../worker/Runner.js";
import type { AddBatchOptions, AddOptions } from "./AddOptions.js";
import { countsOf } from "./CountStores.js";
import { Engine } from "./Engine.js";
import { Intake } from "./Intake.js";
import { type Job, jobFromStore } from "./Job.js";
import { aSeq, method, readJob } from "./method.js";
import { Pause } from "./Pause.js";
import type { JobQueue, ListOptions, QueueMode, Schedule } from "./QueueApi.js";
import type { QueueOptions } from "./QueueOptions.js";
import { queueTopic } from "./queueTopic.js";

type AnyQueue<T, R> = JobQueue<T, R, QueueMode>;

/** The public face of a queue. Its options' top level has been checked. */
export function createQueue<T, R>(
  name: string,
  caller: string,
  options: QueueOptions<T>,
  runner: Runner | undefined,
): AnyQueue<T, R> {
  const engine = new Engine(name, caller, options as QueueOptions);
  const { store, monitor } = engine;
  const intake = new Intake(engine, options);
  const pause = new Pause(engine);

  function destroy(): Answer<void> {
    const ended = engine.destroy();
    return store.isAsync ? ended : undefined;
  }

  // A worker reports a failure to open by itself. Any other queue does at its first call.
  if (runner) engine.attach(runner);
  else if (store.isAsync) (store.open() as Promise<void>).then(() => monitor.stores.update(), noop);

  return {
    name,
    get ready() {
      return Promise.resolve(store.isAsync ? store.open() : undefined);
    },
    get isPaused() {
      return pause.isPaused;
    },
    ...monitor.stores.counts,
    progress: monitor.stores.progress,
    inner: { topic: queueTopic({ engine, runner }, intake, destroy) },
    add: method(engine, "add", (data: T, given?: AddOptions) => intake.add(data, given)),
    addBatch: method(engine, "addBatch", (items: readonly T[], given?: AddBatchOptions<T>) =>
      intake.addBatch(items, given),
    ),
    ...edits(engine),
    ...reads<T, R>(engine),
    ...waits<R>(engine),
    ...schedules(engine, intake),
    on(event, listener) {
      engine.checkUsable("on", true);
      return engine.events.on(event, listener);
    },
    pause: method(engine, "pause", () => pause.set(true)),
    resume: method(engine, "resume", () => pause.set(false)),
    async close(closeOptions) {
      checkOptions(caller, closeOptions, { timeout: orInfinity(aDuration) });
      return engine.close(closeOptions?.timeout ?? Infinity);
    },
    destroy,
  };
}

function noop(): void {}

function edits(engine: Engine): Pick<AnyQueue<unknown, unknown>, "remove" | "retry"> {
  const { caller, store, worker, monitor } = engine;
  return {
    remove: method(engine, "remove", (seq: number) => {
      check(caller, "seq", seq, aSeq);
      return andThen(store.remove(seq), (wasThere) => {
        if (!wasThere) return false;
        const lease = worker.held.get(seq);
        const message = `${caller}: job ${seq} was removed`;
        if (lease) worker.revoke(lease, coded("MILLRACE_NO_JOB", message, "AbortError"));
        // A claim that is under way may yet bring it.
        else if (store.isAsync && worker.runners.size > 0) worker.heartbeat.within(20);
        monitor.waiters.removed(seq);
        engine.changedHere("anything");
        engine.interestChanged();
        return true;
      });
    }),
    retry: method(engine, "retry", (seq: number) => {
      check(caller, "seq", seq, aSeq);
      return andThen(store.retry(seq), (wasFailed) => {
        if (wasFailed) engine.changedHere("jobs");
        return wasFailed;
      });
    }),
  };
}

function reads<T, R>(engine: Engine): Pick<AnyQueue<T, R>, "getJob" | "list" | "counts"> {
  const { caller, store, payloads, worker, monitor } = engine;
  const show = (job: StoredJob): Job<T, R> => jobFromStore(job, payloads, worker.held.get(job.seq));
  const listRules = {
    status: oneOf(...Object.keys(STATES_OF)),
    after: aSeq,
    limit: aWholeNumber(1),
  };

  const getJob = (seq: number): Answer<Job<T, R> | undefined> =>
    andThen(readJob(engine, seq), (job) => job && show(job));
  const list = (options?: ListOptions): Answer<Job<T, R>[]> => {
    checkOptions(caller, options, listRules);
    const { status, after = 0, limit = 100 } = options ?? {};
    return andThen(store.list({ status, after, limit }), (jobs) => jobs.map(show));
  };
  const counts = () =>
    andThen(store.summary(), (summary) => {
      monitor.stores.learn(summary);
      monitor.stores.update();
      return countsOf(summary);
    });
  return {
    getJob: method(engine, "getJob", getJob, true),
    list: method(engine, "list", list, true),
    counts: method(engine, "counts", counts, true),
  };
}

function waits<R>(engine: Engine): Pick<AnyQueue<unknown, R>, "result" | "idle"> {
  const { caller, monitor, payloads } = engine;

  function watched<Value>(waiter: Promise<Value>): Promise<Value> {
    monitor.look();
    return waiter;
  }

  async function resultOnceClosed(seq: number): Promise<R> {
    const job = await readJob(engine, seq);
    if (job?.state === FAILED) throw payloads.unpack(job.error);
    if (job?.state !== COMPLETED) engine.checkUsable("waiting for a job");
    return payloads.unpack(job?.result) as R;
  }

  return {
    result(seq) {
      try {
        engine.checkUsable("result", true);
        check(caller, "seq", seq, aSeq);
      } catch (error) {
        return Promise.reject(error);
      }
      if (engine.phase === "closed") return resultOnceClosed(seq);
      return watched(monitor.waiters.result(seq) as Promise<R>);
    },
    idle() {
      try {
        engine.checkUsable("idle");
      } catch (error) {
        return Promise.reject(error);
      }
      return watched(monitor.waiters.idle());
    },
  };
}

function schedules<T>(
  engine: Engine,
  intake: Intake<T>,
): Pick<AnyQueue<T, unknown>, "schedule" | "unschedule" | "schedules"> {
  const { caller, store, payloads } = engine;
  const readAll = (): Answer<Schedule<T>[]> =>
    andThen(store.readSchedules("all"), ({ schedules }) =>
      schedules.map(({ id, timing, data, nextAt }) => ({
        id,
        ...(JSON.parse(timing) as Timing),
        data: payloads.unpack(data) as T,
        nextAt,
      })),
    );
  return {
    schedule: method(engine, "schedule", (id: string, given: Timing, data: T) => {
      check(caller, "id", id, aShortName);
      const timing = checkTiming(caller, given);
      const schedule = { id, timing: JSON.stringify(timing), data: intake.pack(data) };
      const stored = store.putSchedule(schedule, (now) => nextTick(timing, now));
      return andThen(stored, () => {
        engine.keepSchedules();
        engine.changedHere("anything");
      });
    }),
    unschedule: method(engine, "unschedule", (id: string) => {
      check(caller, "id", id, aShortName);
      return andThen(store.deleteSchedule(id), (wasThere) => {
        engine.changedHere("anything");
        return wasThere;
      });
    }),
    schedules: method(engine, "schedules", readAll, true),
  };
}
