import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { tryThen } from "../../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import type { JobStore, LeasedJob } from "../store/JobStore.js";
import type { Lease } from "./Lease.js";

/** What a heartbeat needs from its worker. */
export interface Beating {
  readonly held: ReadonlyMap<number, Lease>;
  /** False once the worker is closing, and should take on nothing more. */
  readonly isOpen: boolean;
  newToken(): number;
  lost(lease: Lease): void;
  reaped(jobs: readonly LeasedJob[], token: number): void;
  onError(error: unknown): void;
}

const LONGEST_INTERVAL_MS = 1000;
const REAP_LIMIT = 1000;

/** Renews a worker's leases, notices those it has lost, and takes over those of dead workers. */
export class Heartbeat {
  readonly #store: JobStore;
  readonly #worker: Beating;
  readonly #leaseMs: number;
  readonly #interval: number;
  // Leases alone are no reason for a process to stay alive.
  readonly #timer = new DeadlineTimer(() => this.beat(), { keepAlive: false });
  #isBeating = false;
  #isWantedAgain = false;
  #isStopped = false;
  #lastRenewedAt: number | undefined;
  /** Set after a gap in renewals, and cleared when that time has come. */
  #reapsAt: number | undefined;

  constructor(store: JobStore, worker: Beating, leaseMs: number) {
    this.#store = store;
    this.#worker = worker;
    this.#leaseMs = leaseMs;
    this.#interval = Math.min(leaseMs / 3, LONGEST_INTERVAL_MS);
  }

  within(ms = this.#interval): void {
    if (!this.#isStopped) this.#timer.within(ms);
  }

  stop(): void {
    this.#isStopped = true;
    this.#timer.cancel();
  }

  /** Where no other process can die holding a lease, an idle worker needs no timer. */
  rest(): void {
    if (this.#store.watch || this.#reapsAt !== undefined) return;
    this.#timer.cancel();
    this.#lastRenewedAt = undefined;
  }

  beat(): void {
    if (this.#isStopped) return;
    if (this.#isBeating) {
      this.#isWantedAgain = true;
      return;
    }
    if (this.#store.inUserTransaction) {
      this.within(USER_TRANSACTION_RETRY_MS);
      return;
    }
    this.#timer.cancel();
    this.#isBeating = true;
    const leases = [...this.#worker.held.values()];
    tryThen(
      () => this.#store.renew(leases, this.#leaseMs),
      (held) => {
        leases.forEach((lease, i) => {
          if (!held[i]) this.#worker.lost(lease);
        });
        if (this.#mayReap()) this.#reap();
        else this.#finish(true);
      },
      this.#fail,
    );
  }

  /**
   * When this worker could not renew for a while, storage may have been away for everyone. The
   * others then get time to renew before their leases are held against them.
   */
  #mayReap(): boolean {
    const now = Date.now();
    const hadGap = now - (this.#lastRenewedAt ?? now) > 2 * this.#interval;
    this.#lastRenewedAt = now;
    if (hadGap) this.#reapsAt ??= now + 1.5 * this.#interval;
    if (now < (this.#reapsAt ?? now)) return false;
    this.#reapsAt = undefined;
    return this.#worker.isOpen;
  }

  #reap(): void {
    const token = this.#worker.newToken();
    tryThen(
      () => this.#store.reap({ limit: REAP_LIMIT, token, leaseMs: this.#leaseMs }),
      (jobs) => {
        this.#worker.reaped(jobs, token);
        this.#isWantedAgain ||= jobs.length === REAP_LIMIT;
        this.#finish(this.#store.watch !== undefined || this.#store.counts().active > 0);
      },
      this.#fail,
    );
  }

  readonly #fail = (error: unknown): void => {
    this.#lastRenewedAt = 0;
    this.#reapsAt = undefined;
    this.#finish(true);
    this.#worker.onError(error);
  };

  #finish(goesOn: boolean): void {
    this.#isBeating = false;
    if (this.#isWantedAgain) this.within(0);
    else if (goesOn) this.within();
    else this.#lastRenewedAt = undefined;
    this.#isWantedAgain = false;
  }
}
