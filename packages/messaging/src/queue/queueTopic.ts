import { derived } from "@millrace/core";
import { check } from "@millrace/internal";
import { andThen, asyncIf, type MaybePromise } from "../base/MaybePromise.js";
import type { QueueMode } from "../base/persistence.js";
import { aNumber } from "../base/rules.js";
import type { PublishOptions, TopicMessage } from "../topic/TopicMessage.js";
import type { JobAdder } from "./JobAdder.js";
import { listJobs } from "./JobSearch.js";
import { queueMethod, readJob } from "./methods/queueMethod.js";
import type { QueueTopic } from "./QueueApi.js";
import { QUEUE_PORT, type QueuePort } from "./QueuePort.js";
import type { NewJob } from "./store/records.js";

export function queueTopic<T>(
  port: QueuePort,
  adder: JobAdder<T>,
  destroy: () => MaybePromise<void>,
): QueueTopic<T, QueueMode> {
  const { runtime } = port;
  const { name, caller, store, payloads } = runtime;
  const { stores } = runtime.tracker;

  function message(
    seq: number,
    job: Pick<NewJob, "data" | "envelope">,
    timestamp: number,
  ): TopicMessage<T> {
    const { key, headers } = (payloads.unpack(job.envelope) ?? {}) as PublishOptions;
    return { seq, value: payloads.unpack(job.data) as T, timestamp, key, headers };
  }

  function slice(after: number, upTo: number): MaybePromise<TopicMessage<T>[]> {
    return andThen(listJobs(runtime, { after, upTo, limit: Infinity }), (jobs) =>
      jobs.map((job) => message(job.seq, job, job.addedAt)),
    );
  }

  const lastAdded = derived([stores.pulse], () => adder.last);
  const topic: QueueTopic<T, QueueMode> = {
    name,
    depth: stores.counts.waiting,
    latest: derived([lastAdded], () => {
      const last = lastAdded.get();
      return last && message(last.seq, last.job, last.at);
    }),
    publish: asyncIf(store.isAsync, (value: T, options?: PublishOptions) =>
      adder.publish(value, options),
    ),
    get: queueMethod(
      runtime,
      "get",
      (seq: number) =>
        andThen(readJob(runtime, seq), (job) => job && message(seq, job, job.addedAt)),
      true,
    ),
    slice: queueMethod(
      runtime,
      "slice",
      (from: number = 1, to: number = Infinity) => {
        check(caller, "from", from, aNumber);
        check(caller, "to", to, aNumber);
        return slice(Math.max(Math.ceil(from) - 1, 0), Math.floor(to));
      },
      true,
    ),
    destroy,
  };
  return Object.defineProperty(topic, QUEUE_PORT, { value: port });
}
