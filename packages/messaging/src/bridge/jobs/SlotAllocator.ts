import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { RetryingTask } from "../../base/RetryingTask.js";
import type { Guest, QueueRuntime } from "../../queue/QueueRuntime.js";
import type { Runner } from "../../queue/worker/Runner.js";
import { MAX_SLOTS } from "../wire/limits.js";
import type { ReceivedAttempt } from "./ReceivedAttempt.js";

/** How long an offer keeps its slot from other owners. One that has jobs takes it up sooner. */
const RESERVATION_MS = 100;

/** One owner, as the slots see it. */
export interface JobOwner {
  /** How many jobs it may still send. */
  readonly offered: number;
  /** How many of those have a slot kept for them. */
  reserved: number;
  readonly attempts: ReadonlyMap<number, ReceivedAttempt>;
  readonly reports: { flush(): void };
  offer(slots: number): void;
}

export function allocatorOf(runtime: QueueRuntime, runner: Runner): SlotAllocator {
  runtime.guest ??= new SlotAllocator(runtime, runner);
  return runtime.guest as SlotAllocator;
}

/**
 * Offers the slots that a queue's own jobs leave free to the owners at the far ends of its bridges,
 * in turn. An owner with no jobs keeps a standing offer, so its next job leaves without a round trip.
 */
export class SlotAllocator implements Guest {
  readonly runner: Runner;
  readonly #runtime: QueueRuntime;
  /** Whoever has waited longest for an offer comes first. */
  readonly #owners = new Set<JobOwner>();
  readonly #allocating: RetryingTask;
  readonly #reservations = new DeadlineTimer(() => this.#endReservations(), { keepAlive: false });
  /** Takes no job. The worker starts its runners after each claim, which is when slots are left over. */
  readonly #claimObserver: Runner = {
    free: 0,
    accept() {},
    start: () => this.#allocating.request(),
  };
  #detach: (() => void) | undefined;
  #onDrained: (() => void) | undefined;

  constructor(runtime: QueueRuntime, runner: Runner) {
    this.runner = runner;
    this.#runtime = runtime;
    this.#allocating = new RetryingTask(
      () => this.#allocate(),
      (error) => runtime.onError(error),
    );
  }

  get isOpen(): boolean {
    const { phase, store } = this.#runtime;
    return phase === "open" && !store.isClosed && !store.counts().paused;
  }

  join(owner: JobOwner): void {
    this.#owners.add(owner);
    this.#detach ??= this.#runtime.attach(this.#claimObserver);
    this.#allocating.request();
  }

  leave(owner: JobOwner): void {
    this.#owners.delete(owner);
    this.#allocating.request();
    if (this.#owners.size > 0) return;
    this.#detach?.();
    this.#detach = undefined;
    this.#reservations.cancel();
  }

  freed(): void {
    this.#runtime.worker.wake();
    this.#allocating.request();
  }

  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.#onDrained = resolve;
      this.checkDrained();
    });
  }

  abandon(reason: Error): void {
    for (const { attempts } of this.#owners) {
      for (const attempt of attempts.values()) {
        attempt.handBack();
        attempt.onAbort?.(reason);
      }
    }
  }

  checkDrained(): void {
    if (!this.#onDrained) return;
    for (const { attempts } of this.#owners) if (attempts.size > 0) return;
    for (const { reports } of this.#owners) reports.flush();
    this.#onDrained();
  }

  #allocate(): void {
    const free = Math.min(this.runner.free, MAX_SLOTS);
    if (free <= 0 || !this.isOpen) return;
    let spare = free;
    for (const { reserved } of this.#owners) spare -= reserved;
    const wanting = [...this.#owners].filter(({ offered }) => offered < free);
    for (const [i, owner] of wanting.entries()) {
      const share = Math.min(Math.ceil(spare / (wanting.length - i)), free - owner.offered);
      if (share <= 0 || !this.#owners.delete(owner)) continue;
      this.#owners.add(owner);
      spare -= share;
      owner.reserved += share;
      owner.offer(share);
    }
    if (wanting.length > 0 && this.#owners.size > 1) this.#reservations.within(RESERVATION_MS);
  }

  #endReservations(): void {
    for (const owner of this.#owners) owner.reserved = 0;
    this.#allocating.request();
  }
}
