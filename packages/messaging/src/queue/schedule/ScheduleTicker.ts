import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import type { JobStore } from "../store/JobStore.js";
import { nextTick, type Timing } from "./timing.js";

const RETRY_MS = 1000;
/** After the clock is set back by less than this, a cron pattern does not repeat its ticks. */
const CRON_CORRECTION_MS = 3 * 3_600_000;

/** Turns the ticks of a queue's stored schedules into jobs. Any number of processes may run one. */
export class ScheduleTicker {
  readonly #store: JobStore;
  readonly #onFired: () => void;
  readonly #onError: (error: unknown) => void;
  readonly #timer = new DeadlineTimer(() => {
    this.#earliestNow = this.#wakesAt;
    this.check();
  });
  #checking: Promise<void> | undefined;
  #isStale = false;
  #isStopped = false;
  /** By the store's clock: when the timer is to ring, and what it must have reached by now. */
  #wakesAt = 0;
  #earliestNow = Infinity;

  constructor(store: JobStore, onFired: () => void, onError: (error: unknown) => void) {
    this.#store = store;
    this.#onFired = onFired;
    this.#onError = onError;
  }

  /** Fires what is due, after the current synchronous code, and sets the timer for the next tick. */
  check(): void {
    this.#isStale = true;
    this.#checking ??= Promise.resolve().then(() => this.#run());
  }

  stop(): void {
    this.#isStopped = true;
    this.#timer.cancel();
  }

  async #run(): Promise<void> {
    while (this.#isStale && !this.#isStopped) {
      this.#isStale = false;
      let waitMs = RETRY_MS;
      try {
        waitMs = await this.#fireDue();
      } catch (error) {
        if (!this.#isStopped) this.#onError(error);
      }
      this.#timer.cancel();
      if (!this.#isStopped) this.#timer.within(waitMs);
    }
    this.#checking = undefined;
  }

  /** Says how long to wait before looking again. */
  async #fireDue(): Promise<number> {
    const store = this.#store;
    if (store.inUserTransaction) return USER_TRANSACTION_RETRY_MS;
    let read = await store.readSchedules("due");
    // At the first look, and when the clock has been set back, ticks may be too far off. A timer
    // can ring a millisecond early.
    const mayBeFarOff = read.now < this.#earliestNow - 2 && read.nextAt < Infinity;
    if (mayBeFarOff) read = await store.readSchedules("all");
    const { now, schedules } = read;
    let { nextAt } = read;
    for (const { id, timing: json, nextAt: dueAt } of schedules) {
      if (this.#isStopped || store.inUserTransaction) return USER_TRANSACTION_RETRY_MS;
      const timing: Timing = JSON.parse(json);
      const isDue = dueAt <= now;
      // Counted from now, so that all the ticks missed during downtime make one job.
      const following = nextTick(timing, now, Math.min(dueAt, now));
      if (!isDue && dueAt - following <= (timing.cron ? CRON_CORRECTION_MS : 0)) continue;
      nextAt = Math.min(nextAt, following);
      if ((await store.moveTick(id, dueAt, following, isDue)) && isDue) this.#onFired();
    }
    this.#earliestNow = now;
    this.#wakesAt = nextAt;
    return Math.max(nextAt - now, 0);
  }
}
