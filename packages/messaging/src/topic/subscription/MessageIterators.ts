import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import type { ErrorStore } from "../../base/ErrorStore.js";
import { tryThen } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import { isClosedError } from "../../base/RetryingTask.js";
import { YieldingLoop } from "../../base/YieldingLoop.js";
import type { MessageLog } from "../MessageLog.js";
import type { Consumer } from "./Consumer.js";
import type { Delivery } from "./SubscriptionApi.js";

const RETRY_MS = 500;
const DONE = { done: true, value: undefined } as const;

interface PendingNext<T> {
  readonly loop: object;
  resolve(result: IteratorResult<Delivery<T>>): void;
  reject(error: unknown): void;
}

/** A subscription's `for await` loops. Nothing is fetched ahead, so a slow loop keeps no message from others. */
export class MessageIterators<T> {
  readonly #log: MessageLog<T>;
  readonly #consumer: Consumer<T>;
  readonly #errors: ErrorStore;
  readonly #loop = new YieldingLoop(() => this.#step());
  readonly #timer = new DeadlineTimer(() => this.#wake());
  readonly #loops = new Set<object>();
  #waiting: PendingNext<T>[] = [];
  #unwatch: (() => void) | undefined;
  #isPulling = false;
  #isStale = false;
  #isStopped = false;

  constructor(log: MessageLog<T>, consumer: Consumer<T>, errors: ErrorStore) {
    this.#log = log;
    this.#consumer = consumer;
    this.#errors = errors;
  }

  loop(): AsyncIterableIterator<Delivery<T>> {
    const loop: AsyncIterableIterator<Delivery<T>> = {
      next: () =>
        new Promise((resolve, reject) => {
          if (!this.#loops.has(loop)) return resolve(DONE);
          this.#waiting.push({ loop, resolve, reject });
          this.#wake();
        }),
      return: async () => {
        this.#end(loop);
        return DONE;
      },
      [Symbol.asyncIterator]: () => loop,
    };
    if (!this.#isStopped) this.#loops.add(loop);
    return loop;
  }

  stop(): void {
    this.#isStopped = true;
    for (const loop of this.#loops) this.#end(loop);
    this.#loop.stop();
  }

  #end(loop: object): void {
    this.#loops.delete(loop);
    for (const waiter of this.#waiting) if (waiter.loop === loop) waiter.resolve(DONE);
    this.#waiting = this.#waiting.filter((waiter) => waiter.loop !== loop);
    if (this.#waiting.length > 0) return;
    this.#timer.cancel();
    this.#unwatch?.();
    this.#unwatch = undefined;
  }

  readonly #wake = (): void => {
    this.#isStale = true;
    if (this.#waiting.length > 0) this.#loop.request();
  };

  #step(): void {
    if (this.#isPulling || this.#waiting.length === 0) return;
    this.#unwatch ??= this.#log.watch({ onChange: this.#wake, onError: this.#failed });
    if (this.#log.store.inUserTransaction) {
      this.#timer.within(USER_TRANSACTION_RETRY_MS);
      return;
    }
    this.#isPulling = true;
    this.#isStale = false;
    const failed = (error: unknown): void => {
      this.#isPulling = false;
      this.#failed(error);
    };
    tryThen(() => this.#consumer.pull(this.#waiting.length), this.#serve, failed);
  }

  readonly #serve = (deliveries: Delivery<T>[]): void => {
    this.#isPulling = false;
    const served = this.#waiting.splice(0, deliveries.length);
    deliveries.forEach((value, i) => {
      const waiter = served[i];
      if (waiter) waiter.resolve({ done: false, value });
      // Its loop ended while storage was being asked.
      else tryThen(() => this.#consumer.handBack(value.seq), this.#wake, this.#errors.report);
    });
    if (this.#waiting.length === 0) this.#timer.cancel();
    else if (this.#isStale) this.#wake();
    else {
      const wait = (ms: number): void => this.#timer.within(ms);
      tryThen(() => this.#consumer.cursor.counts().dueInMs, wait, this.#failed);
    }
  };

  /** A loop outlasts an outage, but not storage that can never answer. */
  readonly #failed = (error: unknown): void => {
    const { code } = (error ?? {}) as { code?: unknown };
    const isFinal = isClosedError(error) || code === "MILLRACE_NEWER_FORMAT";
    if (!isFinal || this.#waiting.length === 0) this.#errors.report(error);
    else
      for (const waiter of this.#waiting.splice(0)) {
        waiter.reject(error);
        this.#end(waiter.loop);
      }
    if (this.#waiting.length > 0) this.#timer.within(RETRY_MS);
  };
}
