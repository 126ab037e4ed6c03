import { type CancelTimer, startTimer } from "@millrace/internal";
import { tryThen } from "../../base/MaybePromise.js";
import { randomId } from "../../base/randomId.js";
import type { Cursor, MessageLease, Renewal } from "../store/Cursor.js";
import type { TopicStore } from "../store/TopicStore.js";

const TICK_MS = 50;
/** A tick that is later than this was held up by a blocked event loop. */
const LATE_MS = 50;
/** The most that one renewal adds, and so the longest that it can delay a dead consumer's messages. */
const LONGEST_RENEWAL_MS = 10_000;
const RENEWALS_PER_LEASE = 3;
/** The helper thread ends with its last user, and brief subscriptions should not each start one. */
const KEEP_THREAD_MS = 10_000;

export interface KeeperSettings {
  readonly ackTimeout: number;
  readonly maxBlockMs: number;
  onExpired(leases: readonly MessageLease[]): void;
  onError(error: unknown): void;
}

export interface KeptLease extends MessageLease {
  /** On the keeper's clock. Infinity while its expiry is being stored. */
  deadline: number;
  /** `settled` is for one that was settled in a transaction, which may yet be rolled back. */
  state: "running" | "expiring" | "settled";
}

/**
 * Times the messages that one consumer has in hand. Its clock stands still while the event loop is
 * blocked, and it ends each lease itself when `ackTimeout` has passed on that clock. Until then the
 * stored lease is renewed, from a helper thread where there is one, so the stored time runs out only
 * for a consumer that has died.
 */
export class LeaseKeeper {
  /** What new claims are made under. */
  holder = randomId();
  readonly #store: TopicStore;
  readonly #cursor: Cursor;
  readonly #settings: KeeperSettings;
  readonly #renewalMs: number;
  readonly #leases = new Map<number, KeptLease>();
  /** Those whose stored leases are being renewed. */
  readonly #holders = new Set<string>();
  #renewal: Renewal | undefined;
  #hasTriedRenewal = false;
  #cancelTick: CancelTimer | undefined;
  #tickAt = Infinity;
  #blockedMs = 0;
  /** No deadline is earlier, though none may be this early. */
  #earliest = Infinity;
  /** When this thread must next renew. It does so only once it has been blocked. */
  #renewAt = Infinity;
  #isRenewing = false;
  #onDrained: (() => void)[] = [];
  #isStopped = false;

  constructor(store: TopicStore, cursor: Cursor, settings: KeeperSettings) {
    this.#store = store;
    this.#cursor = cursor;
    this.#settings = settings;
    this.#renewalMs = Math.min(settings.ackTimeout, LONGEST_RENEWAL_MS);
  }

  /** Every holder that may still have a lease. */
  get holders(): string[] {
    return [...new Set(this.#holders).add(this.holder)];
  }

  /** Whether the helper thread is renewing the stored leases. */
  get isRenewedElsewhere(): boolean {
    return this.#renewal?.isWorking() ?? false;
  }

  get(seq: number): KeptLease | undefined {
    return this.#leases.get(seq);
  }

  add(seq: number, holder: string, attempts: number): void {
    if (this.#isStopped) return;
    const lease: KeptLease = { seq, holder, attempts, deadline: Infinity, state: "running" };
    this.#leases.set(seq, lease);
    this.extend(lease, this.#settings.ackTimeout);
    if (!this.#holders.has(holder)) this.#renewFor(this.#holders.add(holder));
  }

  extend(lease: KeptLease, ms: number): void {
    if (ms === Infinity) lease.deadline = ms;
    else {
      if (!this.#cancelTick) this.#startTick(Math.min(ms, TICK_MS));
      lease.deadline = this.#now() + ms;
      this.#earliest = Math.min(this.#earliest, lease.deadline);
    }
  }

  /** Its message has been settled or returned. */
  release(lease: KeptLease | undefined): void {
    if (!lease || this.#leases.get(lease.seq) !== lease) return;
    if (this.#store.inUserTransaction) lease.state = "settled";
    else this.#leases.delete(lease.seq);
    this.#checkDrained();
  }

  /** Gives a function that releases what is in hand now. */
  releaser(): () => void {
    const leases = [...this.#leases.values()];
    return () => {
      for (const lease of leases) this.release(lease);
    };
  }

  /**
   * After a failed call, storage may have leases of this holder that nothing here would ever end. Under
   * a new name they stop being renewed, as soon as the old name has nothing else in hand.
   */
  changeHolder(): void {
    this.holder = randomId();
  }

  /** Comes before each claim, which may follow a block sooner than any timer does. */
  catchUp(): void {
    if (!this.#cancelTick) return;
    const time = performance.now();
    const blockedMs = time - this.#tickAt - LATE_MS;
    if (blockedMs > 0) {
      this.#blockedMs += blockedMs;
      this.#tickAt += blockedMs;
      this.#renewAt = Math.min(this.#renewAt, time);
    }
    if (this.#store.inUserTransaction || this.#store.isClosed) return;
    if (time - this.#blockedMs >= this.#earliest) this.#expire(time - this.#blockedMs);
    if (time >= this.#renewAt && this.#leases.size > 0) this.#renew(time);
  }

  /** Resolves when nothing is in hand. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.#onDrained.push(resolve);
      this.#checkDrained();
    });
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancelTick?.();
    this.#cancelTick = undefined;
    const renewal = this.#renewal;
    this.#renewal = undefined;
    renewal?.update(undefined);
    if (renewal) startTimer(KEEP_THREAD_MS, () => renewal.stop(), { keepAlive: false });
    this.#leases.clear();
    this.#checkDrained();
  }

  #now(): number {
    return Math.min(performance.now(), this.#tickAt + LATE_MS) - this.#blockedMs;
  }

  #startTick(ms: number): void {
    this.#tickAt = performance.now() + ms;
    this.#cancelTick = startTimer(ms, this.#tick, { keepAlive: false });
  }

  readonly #tick = (): void => {
    this.catchUp();
    if (this.#store.isClosed) this.stop();
    if (this.#isStopped) return;
    if (this.#leases.size === 0) this.#earliest = Infinity;
    this.#dropIdleHolders();
    if (this.#leases.size > 0) {
      const left = this.#earliest - this.#now();
      this.#startTick(left > 0 ? Math.min(Math.ceil(left), TICK_MS) : TICK_MS);
    } else {
      this.#cancelTick = undefined;
      this.#tickAt = this.#renewAt = Infinity;
    }
  };

  #expire(now: number): void {
    const expired: KeptLease[] = [];
    this.#earliest = Infinity;
    for (const lease of this.#leases.values()) {
      if (lease.deadline > now) this.#earliest = Math.min(this.#earliest, lease.deadline);
      else {
        lease.deadline = Infinity;
        lease.state = "expiring";
        expired.push(lease);
      }
    }
    if (expired.length === 0) return;
    const forget = (): void => {
      for (const lease of expired) this.release(lease);
    };
    tryThen(
      () => this.#cursor.expire(expired),
      () => {
        forget();
        this.#settings.onExpired(expired);
      },
      (error) => {
        forget();
        this.changeHolder();
        this.#settings.onError(error);
      },
    );
  }

  #renew(time: number): void {
    if (this.#isRenewing) return;
    this.#isRenewing = true;
    this.#renewAt = time + this.#renewalMs / RENEWALS_PER_LEASE;
    const done = (): void => {
      this.#isRenewing = false;
    };
    tryThen(
      () => this.#cursor.renew([...this.#holders], this.#renewalMs),
      done,
      (error) => {
        done();
        this.#settings.onError(error);
      },
    );
  }

  #dropIdleHolders(): void {
    const holders = this.#holders;
    if (this.#leases.size > 0 && holders.size === 1) return;
    const before = holders.size;
    holders.clear();
    for (const { holder } of this.#leases.values()) holders.add(holder);
    if (holders.size !== before) this.#renewFor(holders);
  }

  #renewFor(holders: ReadonlySet<string>): void {
    const { ackTimeout, maxBlockMs, onError } = this.#settings;
    if (!this.#hasTriedRenewal && ackTimeout !== Infinity) {
      const leaseMs = this.#renewalMs;
      const everyMs = Math.max(leaseMs / RENEWALS_PER_LEASE, TICK_MS);
      this.#renewal = this.#cursor.startRenewal?.({ leaseMs, everyMs, maxBlockMs, onError });
    }
    this.#hasTriedRenewal = true;
    this.#renewal?.update(holders.size > 0 ? [...holders] : undefined);
  }

  #checkDrained(): void {
    if (this.#onDrained.length === 0) return;
    for (const { state } of this.#leases.values()) if (state !== "settled") return;
    for (const resolve of this.#onDrained.splice(0)) resolve();
  }
}
