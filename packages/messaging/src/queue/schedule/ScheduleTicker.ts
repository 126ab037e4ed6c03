import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import type { JobStore } from "../store/JobStore.js";
import { nextTick } from "./timing.js";

const RETRY_MS = 1000;
/** Timers do not follow the clock when it is set or the machine sleeps, so long waits are split. */
const LONGEST_WAIT_MS = 60_000;

/** Turns the ticks of a queue's stored schedules into jobs. Any number of processes may run one. */
export class ScheduleTicker {
  readonly #store: JobStore;
  readonly #onFired: () => void;
  readonly #onError: (error: unknown) => void;
  readonly #timer = new DeadlineTimer(() => this.check());
  #checking: Promise<void> | undefined;
  #isStale = false;
  #isStopped = false;

  constructor(store: JobStore, onFired: () => void, onError: (error: unknown) => void) {
    this.#store = store;
    this.#onFired = onFired;
    this.#onError = onError;
  }

  /** Fires what is due, after the current synchronous code, and sets the alarm for the next tick. */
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
      if (waitMs < Infinity && !this.#isStopped)
        this.#timer.within(Math.min(waitMs, LONGEST_WAIT_MS));
    }
    this.#checking = undefined;
  }

  /** Says how long to wait before looking again. */
  async #fireDue(): Promise<number> {
    if (this.#store.inUserTransaction) return USER_TRANSACTION_RETRY_MS;
    const { now, schedules, nextAt } = await this.#store.readSchedules("due");
    for (const { id, timing, nextAt: dueAt } of schedules) {
      if (this.#isStopped || this.#store.inUserTransaction) return USER_TRANSACTION_RETRY_MS;
      // Counted from now, so that all the ticks missed during downtime make one job.
      const following = nextTick(JSON.parse(timing), now, dueAt);
      if (await this.#store.fireSchedule(id, dueAt, following)) this.#onFired();
    }
    return Math.max(nextAt - now, 0);
  }
}
