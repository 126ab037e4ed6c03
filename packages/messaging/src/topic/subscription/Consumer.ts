import { isThenable, startTimer, toError } from "@millrace/internal";
import { exponential } from "@millrace/utils";
import type { DeadLetterTopic } from "../../base/DeadLetterTopic.js";
import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import type { ErrorStore } from "../../base/ErrorStore.js";
import { coded } from "../../base/errors.js";
import { andThen, type MaybePromise, tryThen } from "../../base/MaybePromise.js";
import { type RetryPolicy, retryDelay } from "../../base/retryDelay.js";
import type { MessageLog } from "../MessageLog.js";
import type { Claim, Claimed, Cursor, MessageLease } from "../store/Cursor.js";
import type { StoredMessage } from "../store/StoredMessage.js";
import type { TopicStore } from "../store/TopicStore.js";
import { LeaseKeeper } from "./LeaseKeeper.js";
import type { Delivery, SubscriptionOptions } from "./SubscriptionApi.js";

/** Stands for "never" in storage, where JSON has no Infinity. */
const LONGEST_LEASE_MS = 2 ** 52;
/** How long `extend` waits for storage before it relies on the helper thread's renewals. */
const EXTEND_WAIT_MS = 1000;

const SWEEP_SIZE = 100;
const SHORTEST_SWEEP_GAP_MS = 250;
const LONGEST_SWEEP_GAP_MS = 30_000;

/** What became of the messages of one claim. */
interface Taken<T> {
  readonly deliveries: Delivery<T>[];
  /** For each message that had no attempt left, whether it is now settled. */
  readonly deadLettered: MaybePromise<boolean>[];
}

/** Decides what becomes of the messages that one subscription object is given. */
export class Consumer<T> {
  readonly cursor: Cursor;
  readonly keeper: LeaseKeeper;
  readonly ackTimeout: number;
  readonly #log: MessageLog<T>;
  readonly #store: TopicStore;
  readonly #name: string;
  readonly #caller: string;
  readonly #errors: ErrorStore;
  readonly #retry: RetryPolicy;
  readonly #deadLetters: DeadLetterTopic<T> | undefined;
  /** The seqs whose dead letters are on their way. */
  readonly #deadLettering = new Set<number>();
  readonly #sweepTimer = new DeadlineTimer(() => this.#sweep(), { keepAlive: false });
  /** Found by claims, and not yet told with a delivery. */
  #missed = 0;
  #mayHold = false;
  #isClaiming = true;

  constructor(
    log: MessageLog<T>,
    { name, caller, errors }: { name: string; caller: string; errors: ErrorStore },
    { ackTimeout = 30_000, maxBlockMs = 300_000, retry, deadLetterTopic }: SubscriptionOptions<T>,
  ) {
    this.cursor = log.store.cursor(name);
    this.keeper = new LeaseKeeper(log.store, this.cursor, {
      ackTimeout,
      maxBlockMs,
      onExpired: (leases) => this.#expired(leases),
      onError: errors.report,
    });
    this.ackTimeout = ackTimeout;
    this.#log = log;
    this.#store = log.store;
    this.#name = name;
    this.#caller = caller;
    this.#errors = errors;
    this.#retry = {
      maxRetries: retry?.maxRetries ?? (deadLetterTopic ? 3 : Infinity),
      backoff: retry?.backoff ?? exponential(),
    };
    this.#deadLetters = deadLetterTopic;
    if (this.#retry.maxRetries !== Infinity) this.#sweepTimer.within(0);
  }

  pull(limit: number): MaybePromise<Delivery<T>[]> {
    if (this.#store.isAsync) return this.#pullAsync(limit);
    while (this.#isClaiming) {
      const { deliveries, deadLettered } = this.#claim(limit) as Taken<T>;
      if (deliveries.length > 0 || !deadLettered.includes(true)) return deliveries;
    }
    return [];
  }

  ack(seq: number): MaybePromise<boolean> {
    return this.#releasing(seq, () => this.cursor.ack(seq));
  }

  nack(seq: number, cause: unknown): MaybePromise<boolean> {
    const holder = this.#holderOf(seq);
    const postpone = (ms: number): MaybePromise<boolean> =>
      this.#releasing(seq, () => this.cursor.postpone(holder, seq, ms));
    const lease = this.keeper.get(seq);
    return andThen(this.cursor.attemptsOf(holder, seq), (attempts) => {
      if (attempts === 0) {
        this.keeper.release(lease);
        return false;
      }
      const error = toError(cause ?? "The message was nacked");
      const delay = retryDelay(this.#caller, this.#retry, attempts, error);
      if (delay !== null) return postpone(delay);
      return andThen(this.#store.read(seq - 1, 1), ({ messages: [message] }) => {
        // It has been dropped since, and the next claim will count it as missed.
        if (message?.seq !== seq) return postpone(0);
        return this.#deadLettering.has(seq) || this.#deadLetter(message, attempts, error);
      });
    });
  }

  extend(seq: number, ms: number): MaybePromise<boolean> {
    const { keeper } = this;
    const lease = keeper.get(seq);
    if (!lease || lease.state === "expiring") return false;
    keeper.extend(lease, ms);
    const extended = this.cursor.extend(lease.holder, seq, Math.min(ms, LONGEST_LEASE_MS));
    const stored = andThen(extended, (isHeld) => {
      if (!isHeld) keeper.release(lease);
      return this.announced(isHeld);
    });
    if (!isThenable(stored)) return stored;
    // The handler that asks may itself hold the connection that the statement is waiting for.
    return new Promise((resolve, reject) => {
      let fail: (error: unknown) => void = reject;
      const cancel = startTimer(EXTEND_WAIT_MS, () => {
        if (!keeper.isRenewedElsewhere) return;
        fail = this.#errors.report;
        resolve(true);
      });
      stored.then(resolve, (error) => fail(error)).finally(cancel);
    });
  }

  /** Returns one message with its attempt unspent. */
  handBack(seq: number): MaybePromise<void> {
    return this.#releasing(seq, () => this.cursor.handBack(this.#holderOf(seq), seq));
  }

  /** From now on, `pull` gives nothing. */
  stopClaiming(): void {
    this.#isClaiming = false;
    this.#sweepTimer.cancel();
  }

  /** Stops all its timers, and gives the holders whose messages are to be handed back. */
  stop(): string[] {
    this.stopClaiming();
    this.keeper.stop();
    return this.#mayHold ? this.keeper.holders : [];
  }

  readonly announced = <Value>(result: Value): Value => {
    this.#log.announce();
    return result;
  };

  #holderOf(seq: number): string {
    return (this.keeper.get(seq) ?? this.keeper).holder;
  }

  #releasing<Value>(seq: number, call: () => MaybePromise<Value>): MaybePromise<Value> {
    const lease = this.keeper.get(seq);
    return andThen(call(), (result) => {
      this.keeper.release(lease);
      return this.announced(result);
    });
  }

  async #pullAsync(limit: number): Promise<Delivery<T>[]> {
    while (this.#isClaiming) {
      const { deliveries, deadLettered } = await this.#claim(limit);
      const settled = await Promise.all(deadLettered);
      if (deliveries.length > 0 || !settled.includes(true)) return deliveries;
    }
    return [];
  }

  #claim(limit: number, minAttempts = 0): MaybePromise<Taken<T>> {
    const { keeper } = this;
    keeper.catchUp();
    this.#mayHold = true;
    const { holder } = keeper;
    const leaseMs = Math.min(this.ackTimeout, LONGEST_LEASE_MS);
    const claim = this.cursor.claim({ holder, limit, leaseMs, minAttempts });
    if (!isThenable(claim)) return this.#take(holder, claim);
    return claim.then(
      (result) => this.#take(holder, result),
      (error) => {
        keeper.changeHolder();
        throw error;
      },
    );
  }

  /** One message that is spent or damaged must not cost the caller the others. */
  #take(holder: string, { claimed, missed }: Claim): Taken<T> {
    const taken: Taken<T> = { deliveries: [], deadLettered: [] };
    this.#missed += missed;
    for (const each of claimed.toSorted((a, b) => a.message.seq - b.message.seq)) {
      const { seq } = each.message;
      this.keeper.add(seq, holder, each.attempts);
      try {
        if (each.attempts - 1 <= this.#retry.maxRetries) taken.deliveries.push(this.#deliver(each));
        else if (!this.#deadLettering.has(seq)) taken.deadLettered.push(this.#giveUp(each));
      } catch (cause) {
        this.#failed(seq, cause);
      }
    }
    if (claimed.length + missed > 0) this.#log.announce();
    return taken;
  }

  #deliver({ message, attempts }: Claimed): Delivery<T> {
    const { seq, value, timestamp, key, headers } = this.#log.unpack(message);
    const missed = this.#missed;
    this.#missed = 0;
    return { seq, value, timestamp, key, headers, attempts, missed };
  }

  #expired(leases: readonly MessageLease[]): void {
    const isSpent = leases.some(({ attempts }) => attempts > this.#retry.maxRetries);
    if (isSpent && this.#isClaiming) this.#sweepTimer.within(0);
    this.#log.announce();
  }

  /** Gives up on the messages whose last attempt has timed out, since nobody may ever pull again. */
  #sweep(): void {
    const store = this.#store;
    const again = (ms: number): void => {
      if (this.#isClaiming && !store.isClosed) this.#sweepTimer.within(ms);
    };
    const gapMs = Math.min(Math.max(this.ackTimeout, SHORTEST_SWEEP_GAP_MS), LONGEST_SWEEP_GAP_MS);
    const nextSweepMs = ({ deadLettered }: Taken<T>): number => {
      if (deadLettered.length === SWEEP_SIZE) return 0;
      // Only on shared storage can a consumer die and leave a lease behind.
      if (!store.watch) return Infinity;
      const { leased, returned } = this.cursor.counts();
      return leased + returned > 0 ? gapMs : LONGEST_SWEEP_GAP_MS;
    };
    if (store.isClosed || store.inUserTransaction) again(SHORTEST_SWEEP_GAP_MS);
    else {
      tryThen(
        () => andThen(this.#claim(SWEEP_SIZE, this.#retry.maxRetries + 1), nextSweepMs),
        again,
        (error) => {
          again(gapMs);
          if (this.#isClaiming && !store.isClosed) this.#errors.report(error);
        },
      );
    }
  }

  #giveUp({ message, attempts }: Claimed): MaybePromise<boolean> {
    const error = coded("MILLRACE_TIMEOUT", "The message was not acknowledged", "TimeoutError");
    const sent = this.#deadLetter(message, attempts - 1, error);
    return isThenable(sent) ? sent.catch((cause) => this.#failed(message.seq, cause)) : sent;
  }

  /** The dead letter is published before the message is settled, so a crash between repeats it. */
  #deadLetter(stored: StoredMessage, attempts: number, cause: Error): MaybePromise<boolean> {
    const { seq } = stored;
    const sent = andThen(this.#publishDeadLetter(stored, attempts, cause), () => this.ack(seq));
    if (!isThenable(sent)) return sent;
    this.#deadLettering.add(seq);
    const settled = Promise.resolve(sent).finally(() => this.#deadLettering.delete(seq));
    if (this.#store.isAsync) return settled;
    // A synchronous call cannot wait for a dead-letter topic on PostgreSQL.
    settled.catch((error) => this.#failed(seq, error));
    return true;
  }

  #publishDeadLetter(stored: StoredMessage, attempts: number, cause: Error): unknown {
    const { seq } = stored;
    if (!this.#deadLetters) {
      const message = `${this.#caller}: message ${seq} was dropped after ${attempts} attempts, since there is no deadLetterTopic`;
      this.#errors.report(Object.assign(coded("MILLRACE_DROPPED", message), { cause, seq }));
      return;
    }
    const { value, key, headers } = this.#log.unpack(stored);
    const published = this.#deadLetters.publish(value, {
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
    });
    return isThenable(published) ? Promise.resolve(published) : undefined;
  }

  #failed(seq: number, cause: unknown): false {
    const message = `${this.#caller}: message ${seq} is set aside until its ackTimeout: ${toError(cause).message}`;
    this.#errors.report(Object.assign(new Error(message, { cause }), { seq }));
    return false;
  }
}
