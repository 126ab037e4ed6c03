import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import type { Lease } from "./Lease.js";
import type { LeaseMap } from "./LeaseMap.js";

/** A job that has stalled has this long to kill its process before the next such job starts. */
const STAGGER_MS = 50;
// Jobs can wait for each other, so being alone has bounds.
const LONGEST_WAIT_MS = 60_000;
const LONGEST_ALONE_MS = 300_000;

/** The last chance that is running on each connection, whichever queue it is of. */
const lastChances = /* @__PURE__ */ new WeakMap<object, Lease>();

/** What the queue needs from its worker. */
export interface SuspectHolder {
  readonly held: LeaseMap;
  readonly runsBatches: boolean;
  /** Stores that these are about to start, and calls back for each. */
  storeStarts(leases: readonly Lease[], onStored: (lease: Lease) => void): void;
  /** Hands back every job that has not begun, but for one. */
  handBackAllBut(lease: Lease): void;
  proceed(): void;
}

/**
 * Jobs that a worker held when it died, any of which may have killed it. So that the fault is
 * charged to that one only, each is stored as started before it starts, those that have stalled
 * start one after the other, and a last chance runs alone.
 */
export class SuspectQueue {
  readonly #holder: SuspectHolder;
  readonly #connection: object;
  readonly #leaseMs: number;
  readonly #timer: DeadlineTimer;
  #waiting: Lease[] = [];
  /** Those whose starts are being stored, or have been. */
  readonly #admitted = new Set<Lease>();
  readonly #ready: Lease[] = [];
  #staggerMs = STAGGER_MS;
  #lastStalled: Lease | undefined;
  #lastChance: Lease | undefined;

  constructor(holder: SuspectHolder, connection: object, leaseMs: number) {
    this.#holder = holder;
    this.#connection = connection;
    this.#leaseMs = leaseMs;
    this.#timer = new DeadlineTimer(() => holder.proceed());
  }

  /** How many have yet to be given a slot. */
  get size(): number {
    return this.#waiting.length + this.#admitted.size;
  }

  /** Whether no other job may be claimed or started. */
  get isExclusive(): boolean {
    return this.#lastChance !== undefined;
  }

  /** Whether any waits only for `take`. */
  get isReady(): boolean {
    return this.#ready.length > 0;
  }

  add(lease: Lease): void {
    this.#waiting.push(lease);
    // However many there are, all start within about a lease.
    this.#staggerMs = Math.min(this.#staggerMs, this.#leaseMs / this.#waiting.length);
  }

  /** The next that may start. */
  take(): Lease | undefined {
    for (let lease = this.#ready.shift(); lease; lease = this.#ready.shift()) {
      if (this.#admitted.delete(lease) && !lease.hasEnded) return lease;
    }
    return undefined;
  }

  /** Lets as many go on as there are slots for and as the rules allow. */
  advance(freeSlots: number): void {
    if (this.size === 0 && !this.#lastChance) return;
    const now = Date.now();
    this.#waiting = this.#waiting.filter((lease) => !lease.hasEnded);
    for (const lease of this.#admitted) if (lease.hasEnded) this.#admitted.delete(lease);
    if (this.#lastChance && !this.#isAlone(this.#lastChance, now)) this.#lastChance = undefined;
    if (!this.#lastChance) {
      this.#lastChance = this.#waiting.find((lease) => lease.isLastChance);
      if (this.#lastChance) this.#holder.handBackAllBut(this.#lastChance);
      if (this.#lastChance) this.#waiting = [this.#lastChance];
    }

    const admitted: Lease[] = [];
    while (this.#waiting.length > 0 && this.#admitted.size < freeSlots) {
      const lease = this.#waiting[0] as Lease;
      if (!this.#mayStart(lease, now)) break;
      this.#waiting.shift();
      this.#admitted.add(lease);
      admitted.push(lease);
      if (lease.stalls > 0) this.#lastStalled = lease;
      if (lease.isLastChance) lastChances.set(this.#connection, lease);
    }
    if (admitted.length > 0) this.#holder.storeStarts(admitted, this.#stored);
    if (this.#waiting.length > 0 || this.#lastChance) {
      this.#timer.within(this.#waiting.length > 0 ? this.#staggerMs : LONGEST_ALONE_MS / 5);
    } else {
      this.#timer.cancel();
      this.#staggerMs = STAGGER_MS;
    }
  }

  stop(): void {
    this.#timer.cancel();
  }

  readonly #stored = (lease: Lease): void => {
    this.#ready.push(lease);
    this.#holder.proceed();
  };

  /** Until its outcome is stored, a crash would still be charged to it. */
  #isAtRisk(lease: Lease): boolean {
    return this.#holder.held.get(lease.seq) === lease;
  }

  #isAlone(lease: Lease, now: number): boolean {
    return this.#isAtRisk(lease) && (!lease.hasBegun || now - lease.beganAt < LONGEST_ALONE_MS);
  }

  #mayStart(lease: Lease, now: number): boolean {
    if (lease.isLastChance) {
      const other = lastChances.get(this.#connection);
      if (other && !other.hasEnded && now - other.beganAt < LONGEST_ALONE_MS) return false;
      return this.#holder.held.size === 1 || Math.abs(now - lease.beganAt) >= LONGEST_WAIT_MS;
    }
    // One after the other, a batch's jobs would each take a whole call.
    if (this.#holder.runsBatches) return true;
    const last = this.#lastStalled;
    if (lease.stalls === 0 || !last || !this.#isAtRisk(last)) return true;
    return last.hasBegun && Math.abs(now - last.beganAt) >= this.#staggerMs;
  }
}
