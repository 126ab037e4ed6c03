import { derived, type Store } from "@millrace/core";
import {
  aFunction,
  anObject,
  aPositiveDuration,
  aWholeNumber,
  check,
  checkOptions,
  invalid,
  orInfinity,
  type Rule,
  show,
  withMethods,
} from "@millrace/internal";
import { ErrorStore } from "../../base/ErrorStore.js";
import { coded } from "../../base/errors.js";
import { andThen, asyncIf, type MaybePromise } from "../../base/MaybePromise.js";
import type { QueueMode } from "../../base/persistence.js";
import { randomId } from "../../base/randomId.js";
import { aShortName } from "../../base/rules.js";
import { logOf, type MessageLog } from "../MessageLog.js";
import type { Position } from "../store/Cursor.js";
import type { Topic } from "../TopicMessage.js";
import { Consumer } from "./Consumer.js";
import { Readers } from "./Readers.js";
import type { Subscription, SubscriptionOptions } from "./SubscriptionApi.js";
import { type SubscriptionCounts, standingGauge } from "./standingGauge.js";

const aCount = /* @__PURE__ */ aWholeNumber(0);
const aLimit = /* @__PURE__ */ orInfinity(aCount);
const aPosition: Rule = {
  allowed: '"earliest", "latest" or a seq',
  test: (value) => value === "earliest" || value === "latest" || aCount.test(value),
};
/** The most that one `pull` asks for, so that sums of seqs and limits stay exact. */
const LARGEST_PULL = 2 ** 31;

/** Reads a topic with acknowledgements, from a position that is stored with the topic. */
export function subscription<T, Mode extends QueueMode = "sync">(
  topic: Topic<T, Mode>,
  options?: SubscriptionOptions<T>,
): Subscription<T, Mode>;
export function subscription<T>(
  topic: Topic<T, QueueMode>,
  options: SubscriptionOptions<T> = {},
): Subscription<T, QueueMode> {
  const log = checkArguments(topic, options);
  const { name = `unnamed-${randomId()}`, initialPosition = "earliest" } = options;
  const caller = `subscription ${show(name)} of ${log.caller}`;
  const { store } = log;
  const errors = new ErrorStore(name);
  const consumer = new Consumer(log, { name, caller, errors }, options);
  const { cursor } = consumer;
  const readers = new Readers(log, consumer, errors);
  const gauge = standingGauge(name, log, cursor, errors);
  let opening: Promise<void> | undefined;
  let ending: { readonly answer: MaybePromise<void> } | undefined;

  function ready(): Promise<void> {
    if (opening) return opening;
    opening = Promise.resolve(andThen(cursor.open(initialPosition), () => gauge.update()));
    // Whichever call comes first tries again, and throws what it meets.
    opening.catch(() => {
      opening = undefined;
    });
    return opening;
  }

  function checkUsable(use: string): void {
    if (ending) throw coded("MILLRACE_CLOSED", `${caller}: ${use} cannot be used after destroy()`);
  }

  function destroy(): MaybePromise<void> {
    if (ending) return ending.answer;
    ending = { answer: undefined };
    readers.stop();
    gauge.freeze();
    // Until it has left, the topic's own `destroy` must wait for it.
    ending = { answer: andThen(leave(), () => void log.dependants.delete(destroy)) };
    return ending.answer;
  }

  /** If this fails, what it holds comes back after `ackTimeout` all the same. */
  function leave(): MaybePromise<void> {
    if (store.isClosed) return store.isAsync ? Promise.resolve() : undefined;
    const work = (): MaybePromise<void> =>
      options.name === undefined ? cursor.remove() : consumer.handBack();
    if (!store.isAsync) return errors.guard(work);
    return Promise.all([opening, work()]).then(() => {}, errors.report);
  }

  const method = <Arguments extends unknown[], Value>(
    use: string,
    body: (...values: Arguments) => MaybePromise<Value>,
  ): ((...values: Arguments) => MaybePromise<Value>) =>
    asyncIf(store.isAsync, (...values: Arguments) => {
      checkUsable(use);
      return body(...values);
    });
  const count = (key: keyof SubscriptionCounts): Store<number> =>
    derived([gauge.store], () => gauge.store.get()[key], { name: `${name}.${key}` });

  void ready();
  log.dependants.add(destroy);
  return {
    name,
    get ready() {
      return ready();
    },
    backlog: count("backlog"),
    pending: count("pending"),
    missed: count("missed"),
    error: errors.store,
    pull: method("pull", (limit: number = 1) => {
      check(caller, "limit", limit, aLimit);
      return consumer.pull(Math.min(limit, LARGEST_PULL));
    }),
    ack: method("ack", (seq: number) => {
      check(caller, "seq", seq, aCount);
      return consumer.ack(seq);
    }),
    nack: method("nack", (seq: number, cause?: unknown) => {
      check(caller, "seq", seq, aCount);
      return consumer.nack(seq, cause);
    }),
    seek: method("seek", (position: Position) => {
      check(caller, "position", position, aPosition);
      return andThen(cursor.seek(position), consumer.announced);
    }),
    destroy,
    [Symbol.asyncIterator]() {
      checkUsable("for await");
      return readers.loop();
    },
  };
}

function checkArguments<T>(topic: unknown, options: SubscriptionOptions<T>): MessageLog<T> {
  const caller = "subscription";
  const log = logOf(topic);
  if (!log) {
    throw invalid(caller, "topic", topic, "made by topic() (a queue's jobs go to its processor)");
  }
  log.checkUsable(caller);
  checkOptions(caller, options, {
    name: aShortName,
    initialPosition: aPosition,
    ackTimeout: orInfinity(aPositiveDuration),
    retry: anObject,
    deadLetterTopic: withMethods("a topic", "publish"),
  });
  checkOptions(caller, options.retry, { maxRetries: aLimit, backoff: aFunction }, "retry.");
  if (logOf(options.deadLetterTopic) === log) {
    throw invalid(caller, "deadLetterTopic", topic, "another topic than the one that is read");
  }
  return log as MessageLog<T>;
}
