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
import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { ErrorStore } from "../../base/ErrorStore.js";
import { coded } from "../../base/errors.js";
import { andThen, asyncIf, type MaybePromise } from "../../base/MaybePromise.js";
import type { QueueMode } from "../../base/persistence.js";
import { randomId } from "../../base/randomId.js";
import { aShortName } from "../../base/rules.js";
import { closeWithin } from "../closeWithin.js";
import { logOf, type MessageLog } from "../MessageLog.js";
import { StorageView } from "../StorageView.js";
import type { Cursor, Position } from "../store/Cursor.js";
import type { Topic } from "../TopicApi.js";
import { Consumer } from "./Consumer.js";
import { MessageIterators } from "./MessageIterators.js";
import type { Subscription, SubscriptionOptions } from "./SubscriptionApi.js";

const aCount = /* @__PURE__ */ aWholeNumber(0);
const aLimit = /* @__PURE__ */ orInfinity(aCount);
const aPosition: Rule = {
  allowed: '"earliest", "latest" or a seq',
  test: (value) => value === "earliest" || value === "latest" || aCount.test(value),
};
const aTimeout = /* @__PURE__ */ orInfinity(aPositiveDuration);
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
  const iterators = new MessageIterators(log, consumer, errors);
  const view = countsView(name, log, cursor, errors);
  let opening: Promise<void> | undefined;
  let ending: { readonly result: MaybePromise<void> } | undefined;

  function ready(): Promise<void> {
    if (opening) return opening;
    opening = Promise.resolve(andThen(cursor.open(initialPosition), () => view.update()));
    // Whichever call comes first tries again, and throws what it meets.
    opening.catch(() => {
      opening = undefined;
    });
    return opening;
  }

  function checkUsable(use: string): void {
    if (ending) throw coded("MILLRACE_CLOSED", `${caller}: ${use} cannot be used after destroy()`);
  }

  function drain(): Promise<void> {
    iterators.stop();
    consumer.stopClaiming();
    return consumer.keeper.drain();
  }

  function destroy(): MaybePromise<void> {
    if (ending) return ending.result;
    ending = { result: undefined };
    iterators.stop();
    view.freeze();
    // Until it has left, the topic's own `destroy` must wait for it.
    ending = { result: andThen(leave(), () => void log.dependants.delete(closable)) };
    return ending.result;
  }

  /** If this fails, what it holds comes back after `ackTimeout` all the same. */
  function leave(): MaybePromise<void> {
    const holders = consumer.stop();
    if (store.isClosed) return store.isAsync ? Promise.resolve() : undefined;
    const work = (): unknown[] =>
      options.name === undefined
        ? [cursor.remove()]
        : holders.map((holder) => andThen(cursor.handBack(holder), consumer.announced));
    if (!store.isAsync) return errors.guard(work);
    return Promise.all([opening, ...work()]).then(() => {}, errors.report);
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
    derived([view.store], () => view.store.get()[key], { name: `${name}.${key}` });

  void ready();
  const closable = { drain, destroy };
  log.dependants.add(closable);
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
    extend: method("extend", (seq: number, ms: number = consumer.ackTimeout) => {
      check(caller, "seq", seq, aCount);
      check(caller, "ms", ms, aTimeout);
      return consumer.extend(seq, ms);
    }),
    seek: method("seek", (position: Position) => {
      check(caller, "position", position, aPosition);
      const release = consumer.keeper.releaser();
      return andThen(andThen(cursor.seek(position), release), consumer.announced);
    }),
    close: (given) => closeWithin(caller, closable, given),
    destroy,
    [Symbol.asyncIterator]() {
      checkUsable("for await");
      return iterators.loop();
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
    ackTimeout: aTimeout,
    maxBlockMs: aTimeout,
    retry: anObject,
    deadLetterTopic: withMethods("a topic", "publish"),
  });
  checkOptions(caller, options.retry, { maxRetries: aLimit, backoff: aFunction }, "retry.");
  if (logOf(options.deadLetterTopic) === log) {
    throw invalid(caller, "deadLetterTopic", topic, "another topic than the one that is read");
  }
  return log as MessageLog<T>;
}

interface SubscriptionCounts {
  readonly backlog: number;
  readonly pending: number;
  readonly missed: number;
}

/** A subscription's counts, which also change by themselves when a lease ends. */
function countsView(
  name: string,
  log: MessageLog,
  cursor: Cursor,
  errors: ErrorStore,
): StorageView<SubscriptionCounts> {
  const timer = new DeadlineTimer(() => view.refresh(), { keepAlive: false });
  const view: StorageView<SubscriptionCounts> = new StorageView(log, errors, {
    name,
    initial: { backlog: 0, pending: 0, missed: 0 },
    refresh: () => cursor.refresh(),
    onWatched: (isWatched) => (isWatched ? view.refresh() : timer.cancel()),
    read() {
      const { position, missed, leased, returned, changesInMs } = cursor.counts();
      const { first, last } = log.store.counts();
      if (view.isWatched && leased > 0) timer.within(changesInMs);
      return {
        backlog: Math.max(last + 1 - Math.max(position, first), 0) + returned,
        pending: leased,
        missed: missed + Math.max(first - position, 0),
      };
    },
  });
  return view;
}
