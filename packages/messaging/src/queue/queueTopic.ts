import { derived } from "@millrace/core";
import { check } from "@millrace/internal";
import { type Answer, andThen } from "../shared/Answer.js";
import { aNumber } from "../shared/rules.js";
import type { NewJob } from "../store/JobStore.js";
import type { PublishOptions, TopicMessage } from "../topic/TopicMessage.js";
import type { Intake } from "./Intake.js";
import { method, readJob } from "./method.js";
import type { QueueMode, QueueTopic } from "./QueueApi.js";
import { QUEUE_PORT, type QueuePort } from "./QueuePort.js";

const PAGE = 1000;

export function queueTopic<T>(
  port: QueuePort,
  intake: Intake<T>,
  destroy: () => Answer<void>,
): QueueTopic<T, QueueMode> {
  const { engine } = port;
  const { name, caller, store, payloads } = engine;
  const { stores } = engine.monitor;

  function message(
    seq: number,
    job: Pick<NewJob, "data" | "envelope">,
    timestamp: number,
  ): TopicMessage<T> {
    const { key, headers } = (payloads.unpack(job.envelope) ?? {}) as PublishOptions;
    return { seq, value: payloads.unpack(job.data) as T, timestamp, key, headers };
  }

  function readOn(after: number, to: number, found: TopicMessage<T>[]): Answer<TopicMessage<T>[]> {
    const limit = Math.min(to - after, PAGE);
    if (limit < 1) return found;
    return andThen(store.list({ status: undefined, after, limit }), (jobs) => {
      for (const job of jobs) if (job.seq <= to) found.push(message(job.seq, job, job.addedAt));
      return jobs.length < limit ? found : readOn(jobs.at(-1)?.seq ?? to, to, found);
    });
  }

  const lastAdded = derived([stores.pulse], () => intake.last);
  const topic: QueueTopic<T, QueueMode> = {
    name,
    depth: stores.counts.waiting,
    latest: derived([lastAdded], () => {
      const last = lastAdded.get();
      return last && message(last.seq, last.job, last.at);
    }),
    publish: method(engine, "publish", (value: T, options?: PublishOptions) =>
      intake.publish(value, options),
    ),
    get: method(
      engine,
      "get",
      (seq: number) =>
        andThen(readJob(engine, seq), (job) => job && message(seq, job, job.addedAt)),
      true,
    ),
    slice: method(
      engine,
      "slice",
      (from: number = 1, to: number = Infinity) => {
        check(caller, "from", from, aNumber);
        check(caller, "to", to, aNumber);
        return readOn(Math.max(Math.ceil(from) - 1, 0), Math.floor(to), []);
      },
      true,
    ),
    destroy,
  };
  return Object.defineProperty(topic, QUEUE_PORT, { value: port });
}
