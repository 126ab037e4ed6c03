import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { RetryingTask } from "../../base/RetryingTask.js";
import type { Guest, QueueRuntime } from "../../queue/QueueRuntime.js";
import type { Runner } from "../../queue/worker/Runner.js";
import { MAX_SLOTS } from "../wire/limits.js";
import type { Loan } from "./Loan.js";

/** How long an offer keeps its slot from other owners. One that has jobs takes it up sooner. */
const RESERVATION_MS = 100;

/** One owner, as the slots see it. */
export interface Claimant {
  /** How many jobs it may still send. */
  readonly offered: number;
  /** How many of those have a slot kept for them. */
  reserved: number;
  readonly loans: ReadonlyMap<number, Loan>;
  readonly reports: { flush(): void };
  offer(slots: number): void;
}

export function slotsOf(runtime: QueueRuntime, runner: Runner): Slots {
  runtime.guest ??= new Slots(runtime, runner);
  return runtime.guest as Slots;
}

/**
 * Offers the slots that a queue's own jobs leave free to the owners at the far ends of its bridges,
 * in turn. An owner with no jobs keeps a standing offer, so its next job leaves without a round trip.
 */
export class Slots implements Guest {
  readonly runner: Runner;
  readonly #runtime: QueueRuntime;
  /** Whoever has waited longest for an offer comes first. */
  readonly #claimants = new Set<Claimant>();
  readonly #dealing: RetryingTask;
  readonly #reservations = new DeadlineTimer(() => this.#endReservations(), { keepAlive: false });
  /** Takes no job. The worker starts its runners after each claim, which is when slots are left over. */
  readonly #lookout: Runner = { free: 0, accept() {}, start: () => this.#dealing.request() };
  #detach: (() => void) | undefined;
  #onDrained: (() => void) | undefined;

  constructor(runtime: QueueRuntime, runner: Runner) {
    this.runner = runner;
    this.#runtime = runtime;
    this.#dealing = new RetryingTask(
      () => this.#deal(),
      (error) => runtime.onError(error),
    );
  }

  get isOpen(): boolean {
    const { phase, store } = this.#runtime;
    return phase === "open" && !store.isClosed && !store.counts().paused;
  }

  join(claimant: Claimant): void {
    this.#claimants.add(claimant);
    this.#detach ??= this.#runtime.attach(this.#lookout);
    this.#dealing.request();
  }

  leave(claimant: Claimant): void {
    this.#claimants.delete(claimant);
    this.#dealing.request();
    if (this.#claimants.size > 0) return;
    this.#detach?.();
    this.#detach = undefined;
    this.#reservations.cancel();
  }

  freed(): void {
    this.#runtime.worker.wake();
    this.#dealing.request();
  }

  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.#onDrained = resolve;
      this.checkDrained();
    });
  }

  abandon(reason: Error): void {
    for (const { loans } of this.#claimants) {
      for (const loan of loans.values()) {
        loan.handBack();
        loan.onAbort?.(reason);
      }
    }
  }

  checkDrained(): void {
    if (!this.#onDrained) return;
    for (const { loans } of this.#claimants) if (loans.size > 0) return;
    for (const { reports } of this.#claimants) reports.flush();
    this.#onDrained();
  }

  #deal(): void {
    const free = Math.min(this.runner.free, MAX_SLOTS);
    if (free <= 0 || !this.isOpen) return;
    let spare = free;
    for (const { reserved } of this.#claimants) spare -= reserved;
    const wanting = [...this.#claimants].filter(({ offered }) => offered < free);
    for (const [i, claimant] of wanting.entries()) {
      const share = Math.min(Math.ceil(spare / (wanting.length - i)), free - claimant.offered);
      if (share <= 0 || !this.#claimants.delete(claimant)) continue;
      this.#claimants.add(claimant);
      spare -= share;
      claimant.reserved += share;
      claimant.offer(share);
    }
    if (wanting.length > 0 && this.#claimants.size > 1) this.#reservations.within(RESERVATION_MS);
  }

  #endReservations(): void {
    for (const claimant of this.#claimants) claimant.reserved = 0;
    this.#dealing.request();
  }
}
