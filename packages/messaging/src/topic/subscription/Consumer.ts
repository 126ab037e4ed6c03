import { isThenable, toError } from "@millrace/internal";
import { exponential } from "@millrace/utils";
import type { DeadLetterTopic } from "../../base/DeadLetterTopic.js";
import type { ErrorStore } from "../../base/ErrorStore.js";
import { coded } from "../../base/errors.js";
import { andThen, type MaybePromise } from "../../base/MaybePromise.js";
import { randomId } from "../../base/randomId.js";
import { type RetryPolicy, retryDelay } from "../../base/retryDelay.js";
import type { MessageLog } from "../MessageLog.js";
import type { Claim, Claimed, Cursor } from "../store/Cursor.js";
import type { StoredMessage } from "../store/StoredMessage.js";
import type { Delivery, SubscriptionOptions } from "./SubscriptionApi.js";

/** Stands for "never" in storage, where JSON has no Infinity. */
const LONGEST_LEASE_MS = 2 ** 52;

/** Decides what becomes of the messages that one subscription object is given. */
export class Consumer<T> {
  readonly cursor: Cursor;
  readonly #log: MessageLog<T>;
  readonly #name: string;
  readonly #caller: string;
  readonly #errors: ErrorStore;
  readonly #holder = randomId();
  readonly #leaseMs: number;
  readonly #retry: RetryPolicy;
  readonly #deadLetters: DeadLetterTopic<T> | undefined;
  readonly #isAsync: boolean;
  /** Found by claims, and not yet told with a delivery. */
  #missed = 0;
  #mayHold = false;

  constructor(
    log: MessageLog<T>,
    { name, caller, errors }: { name: string; caller: string; errors: ErrorStore },
    { ackTimeout = 30_000, retry, deadLetterTopic }: SubscriptionOptions<T>,
  ) {
    this.cursor = log.store.cursor(name);
    this.#log = log;
    this.#name = name;
    this.#caller = caller;
    this.#errors = errors;
    this.#leaseMs = Math.min(ackTimeout, LONGEST_LEASE_MS);
    this.#retry = {
      maxRetries: retry?.maxRetries ?? (deadLetterTopic ? 3 : Infinity),
      backoff: retry?.backoff ?? exponential(),
    };
    this.#deadLetters = deadLetterTopic;
    this.#isAsync = log.store.isAsync;
  }

  pull(limit: number): MaybePromise<Delivery<T>[]> {
    if (this.#isAsync) return this.#pullAsync(limit);
    for (;;) {
      const claim = this.#claim(limit) as Claim;
      const { deliveries, deadLettered } = this.#deliverAll(claim);
      if (deliveries.length > 0 || !deadLettered.includes(true)) return deliveries;
    }
  }

  ack(seq: number): MaybePromise<boolean> {
    return andThen(this.cursor.ack(seq), this.announced);
  }

  nack(seq: number, cause: unknown): MaybePromise<boolean> {
    const { store } = this.#log;
    return andThen(this.cursor.attemptsOf(this.#holder, seq), (attempts) => {
      if (attempts === 0) return false;
      const error = toError(cause ?? "The message was nacked");
      const delay = retryDelay(this.#caller, this.#retry, attempts, error);
      if (delay !== null) return this.#postpone(seq, delay);
      return andThen(store.read(seq - 1, 1), ({ messages: [message] }) => {
        // It has been dropped since, and the next claim will count it as missed.
        if (message?.seq !== seq) return this.#postpone(seq, 0);
        return this.#deadLetter(message, attempts, error);
      });
    });
  }

  handBack(seq?: number): MaybePromise<void> {
    if (this.#mayHold) return andThen(this.cursor.handBack(this.#holder, seq), this.announced);
  }

  readonly announced = <Value>(result: Value): Value => {
    this.#log.announce();
    return result;
  };

  async #pullAsync(limit: number): Promise<Delivery<T>[]> {
    for (;;) {
      const { deliveries, deadLettered } = this.#deliverAll(await this.#claim(limit));
      const settled = await Promise.all(deadLettered);
      if (deliveries.length > 0 || !settled.includes(true)) return deliveries;
    }
  }

  #claim(limit: number): MaybePromise<Claim> {
    this.#mayHold = true;
    return this.cursor.claim(this.#holder, limit, this.#leaseMs);
  }

  /** One message that is spent or damaged must not cost the caller the others. */
  #deliverAll({ claimed, missed }: Claim): {
    deliveries: Delivery<T>[];
    deadLettered: MaybePromise<boolean>[];
  } {
    const deliveries: Delivery<T>[] = [];
    const deadLettered: MaybePromise<boolean>[] = [];
    this.#missed += missed;
    for (const each of claimed.toSorted((a, b) => a.message.seq - b.message.seq)) {
      try {
        if (each.attempts - 1 > this.#retry.maxRetries)
          deadLettered.push(this.#deadLetterTimedOut(each));
        else deliveries.push(this.#deliver(each));
      } catch (cause) {
        this.#failed(each.message.seq, cause);
      }
    }
    if (claimed.length + missed > 0) this.#log.announce();
    return { deliveries, deadLettered };
  }

  #deliver({ message, attempts }: Claimed): Delivery<T> {
    const { seq, value, timestamp, key, headers } = this.#log.unpack(message);
    const missed = this.#missed;
    this.#missed = 0;
    return { seq, value, timestamp, key, headers, attempts, missed };
  }

  #postpone(seq: number, ms: number): MaybePromise<boolean> {
    return andThen(this.cursor.postpone(this.#holder, seq, ms), this.announced);
  }

  #deadLetterTimedOut({ message, attempts }: Claimed): MaybePromise<boolean> {
    const error = coded("MILLRACE_TIMEOUT", "The message was not acknowledged", "TimeoutError");
    const sent = this.#deadLetter(message, attempts - 1, error);
    return isThenable(sent) ? sent.catch((cause) => this.#failed(message.seq, cause)) : sent;
  }

  /** The dead letter is published before the message is settled, so a crash between repeats it. */
  #deadLetter(stored: StoredMessage, attempts: number, cause: Error): MaybePromise<boolean> {
    const { seq } = stored;
    if (!this.#deadLetters) {
      const message = `${this.#caller}: message ${seq} was dropped after ${attempts} attempts, since there is no deadLetterTopic`;
      this.#errors.report(Object.assign(coded("MILLRACE_DROPPED", message), { cause, seq }));
      return this.ack(seq);
    }
    const { value, key, headers } = this.#log.unpack(stored);
    const deadLetter = {
      ...(key !== undefined && { key }),
      headers: {
        ...headers,
        topic: this.#log.name,
        subscription: this.#name,
        seq: `${seq}`,
        attempts: `${attempts}`,
        error: String(cause.message),
        errorName: String(cause.name),
      },
    };
    const published = this.#deadLetters.publish(value, deadLetter);
    if (!isThenable(published)) return this.ack(seq);
    const settled = Promise.resolve(published).then(() => this.ack(seq));
    if (this.#isAsync) return settled;
    // A synchronous call cannot wait for a dead-letter topic on PostgreSQL.
    settled.catch((error) => this.#failed(seq, error));
    return true;
  }

  #failed(seq: number, cause: unknown): false {
    const message = `${this.#caller}: message ${seq} is set aside until its ackTimeout: ${toError(cause).message}`;
    this.#errors.report(Object.assign(new Error(message, { cause }), { seq }));
    return false;
  }
}
