import { isThenable, toError } from "@millrace/internal";
import type { DeadLetterTopic } from "../base/DeadLetterTopic.js";
import { DeadlineTimer } from "../base/DeadlineTimer.js";
import { andThen, type MaybePromise } from "../base/MaybePromise.js";
import type { Payloads } from "../base/Payloads.js";
import type { JobStore } from "./store/JobStore.js";
import type { DeadLetter } from "./store/records.js";

/** How long after a failure to publish, the letters that are left are tried again. */
const RETRY_MS = 5000;
/** With no database there are no ticks. A timer stands in, and its wait doubles up to this. */
const LAST_RETRY_MS = 24 * 3_600_000;

interface LetterSource {
  readonly name: string;
  readonly store: JobStore;
  readonly payloads: Payloads;
  readonly workerKey: number;
  /** Called when `sending` has ended. */
  onSent(): void;
  onError(error: unknown): void;
}

/**
 * Publishes the letters that the store keeps with each failure, and only then deletes them. Those
 * of a worker that dies in between are published by another.
 */
export class DeadLetterSender {
  /** Only while it waits for storage or the topic. Never rejects. */
  sending: Promise<void> | undefined;
  readonly #topic: DeadLetterTopic<unknown>;
  readonly #source: LetterSource;
  #isRunning = false;
  #isWanted = false;
  #failedAt = 0;
  #retryMs = RETRY_MS;
  #isStopped = false;
  readonly #retryTimer = new DeadlineTimer(
    () => {
      this.#retryMs *= 2;
      this.send();
    },
    { keepAlive: false },
  );

  constructor(topic: DeadLetterTopic<unknown>, source: LetterSource) {
    this.#topic = topic;
    this.#source = source;
  }

  /** Looks for letters that were left, by others or by a failure. */
  check(): void {
    const { store } = this.#source;
    if (this.#isRunning || Math.abs(Date.now() - this.#failedAt) < RETRY_MS) return;
    try {
      if (!store.inUserTransaction && store.counts().deadLetters > 0) this.send();
    } catch (error) {
      this.#fail(error);
    }
  }

  send(): void {
    this.#isWanted = true;
    if (this.#isRunning) return;
    this.#isRunning = true;
    let sent: MaybePromise<void>;
    try {
      sent = this.#sendAll();
    } catch (error) {
      sent = this.#fail(error);
    }
    this.#isRunning = isThenable(sent);
    if (!isThenable(sent)) return;
    this.sending = sent.catch(this.#fail).then(() => {
      this.#isRunning = false;
      this.sending = undefined;
      // A job may have failed since the last look at `#isWanted`.
      if (this.#isWanted) this.send();
      this.#source.onSent();
      return this.sending;
    });
  }

  /** From now on, letters that fail are left for the next worker. */
  stop(): void {
    this.#isStopped = true;
    this.#retryTimer.cancel();
  }

  #sendAll(): MaybePromise<void> {
    while (this.#isWanted) {
      this.#isWanted = false;
      const sent = this.#sendSome();
      if (isThenable(sent)) return sent.then(() => this.#sendAll());
    }
  }

  #sendSome(): MaybePromise<void> {
    const { store, workerKey } = this.#source;
    return andThen(store.takeLetters(workerKey), (letters) => {
      const published = letters.map((letter) => this.#publish(letter));
      const all = published.some(isThenable) ? Promise.all(published) : (published as boolean[]);
      return andThen(all, (wereSent) => {
        const sent = letters.filter((_, i) => wereSent[i]);
        if (sent.length === 0) return;
        this.#retryMs = RETRY_MS;
        return andThen(store.deleteLetters(sent), () => {
          this.#isWanted ||= store.counts().deadLetters > letters.length - sent.length;
        });
      });
    });
  }

  /** Says whether it is published. */
  #publish({ seq, data, attempts, error }: DeadLetter): MaybePromise<boolean> {
    const { name, payloads } = this.#source;
    const unpack = (payload: unknown): unknown => {
      try {
        return payloads.unpack(payload);
      } catch {
        // The job has failed because of this damage, and its headers say so.
        return undefined;
      }
    };
    const failed = (thrown: unknown): boolean => {
      this.#fail(thrown);
      return false;
    };
    const cause = toError(unpack(error));
    const headers = {
      queue: name,
      seq: `${seq}`,
      attempts: `${attempts}`,
      error: String(cause.message),
      errorName: String(cause.name),
    };
    try {
      const published = this.#topic.publish(payloads.unpackOriginal?.(data) ?? unpack(data), {
        headers,
      });
      return isThenable(published) ? Promise.resolve(published).then(() => true, failed) : true;
    } catch (thrown) {
      return failed(thrown);
    }
  }

  readonly #fail = (error: unknown): void => {
    this.#failedAt = Date.now();
    const needsTimer = !this.#source.store.database && !this.#isStopped;
    if (needsTimer && this.#retryMs <= LAST_RETRY_MS) this.#retryTimer.within(this.#retryMs);
    this.#source.onError(error);
  };
}
