import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { coded } from "../../base/errors.js";
import type { Lease } from "./Lease.js";
import type { LeaseMap } from "./LeaseMap.js";
import type { WorkerSettings } from "./WorkerSettings.js";

/** Enforces `timeout` and `ackTimeout` for all running jobs with one timer. */
export class TimeoutChecker {
  readonly #settings: WorkerSettings;
  readonly #held: LeaseMap;
  readonly #onSilent: (lease: Lease) => void;
  readonly #timer = new DeadlineTimer(() => this.#inspect());

  constructor(settings: WorkerSettings, held: LeaseMap, onSilent: (lease: Lease) => void) {
    this.#settings = settings;
    this.#held = held;
    this.#onSilent = onSilent;
  }

  /** Makes sure that the lease's next deadline is watched. */
  watch(lease: Lease, now = lease.heardAt): void {
    const silentAt = lease.heardAt + this.#settings.ackTimeout;
    this.#timer.within(Math.min(lease.beganAt + lease.timeout, silentAt) - now, now);
  }

  rest(): void {
    this.#timer.cancel();
  }

  #inspect(): void {
    const { caller, ackTimeout } = this.#settings;
    const now = Date.now();
    for (const lease of [...this.#held.values()]) {
      if (lease.hasEnded || !lease.hasBegun) continue;
      // The clock has been set back, so its deadlines start over.
      if (now < lease.beganAt) lease.beganAt = lease.heardAt = now;
      const { timeout } = lease;
      if (now >= lease.beganAt + timeout) {
        const message = `${caller}: job ${lease.seq} timed out after ${timeout} ms (its timeout)`;
        const error = coded("MILLRACE_TIMEOUT", message, "TimeoutError");
        lease.fail(error);
        lease.onAbort?.(error);
        continue;
      }
      const isSilent = now >= lease.heardAt + ackTimeout;
      if (isSilent) lease.heardAt = Infinity;
      this.watch(lease, now);
      if (isSilent) this.#onSilent(lease);
    }
  }
}
