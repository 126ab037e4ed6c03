import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { STARTED } from "../store/JobState.js";
import type { Lease } from "./Lease.js";

/** Jobs are short if they take no longer than this on average, and that must have held for so many. */
const SHORT_MS = 25;
const SHORT_STREAK = 16;
const MOST_JOBS = 2048;
const MOST_SIZE = 16 * 1024 * 1024;
/** The buffer holds the jobs of three round trips, or of this long if that is more. */
const LEAST_WORK_MS = 20;
/** Added to four round trips, this is how long a job may wait here before others get to have it. */
const PATIENCE_MS = 50;
/** One that takes longer was held up, by a busy pool or event loop, and says nothing of the next. */
const LONGEST_ROUND_TRIP_MS = 200;

/**
 * Jobs that are claimed and have not been given a slot. While jobs are short, a worker would spend
 * its time on round trips, so it claims more than it can start. The moment they turn slow, it hands
 * the rest back and claims only for free slots again.
 */
export class PrefetchBuffer {
  /** How many jobs to hold beyond the free slots. */
  depth = 0;
  #roundTripMs = 0;
  #streak = 0;
  #startedOverAt = 0;
  /** Last to start first, so that the next is popped. */
  #leases: Lease[] = [];
  readonly #timer: DeadlineTimer;

  /** `onTimeout` is to call `wait` if there is still no slot. */
  constructor(onTimeout: () => void) {
    this.#timer = new DeadlineTimer(onTimeout);
  }

  get size(): number {
    return this.#leases.length;
  }

  /** `sizeOf` tells how much memory a job takes. */
  learn(
    ended: readonly Lease[],
    slots: number,
    roundTripMs: number,
    sizeOf: (lease: Lease) => number,
  ): void {
    this.#roundTripMs = Math.min(Math.max(roundTripMs, 0), LONGEST_ROUND_TRIP_MS);
    // The clock may have been set back.
    if (this.#startedOverAt > Date.now()) this.#startedOverAt = 0;
    let [jobs, ms, size] = [0, 0, 0];
    for (const lease of ended) {
      if (!lease.hasBegun || lease.beganAt < this.#startedOverAt) continue;
      jobs++;
      ms += lease.duration ?? 0;
      size += sizeOf(lease);
    }
    if (jobs === 0) return;
    this.#streak = ms <= jobs * SHORT_MS ? this.#streak + jobs : 0;
    const workMs = Math.max(3 * this.#roundTripMs, LEAST_WORK_MS);
    const wanted = Math.ceil((workMs * slots * jobs) / ms);
    const most = Math.min(2 * this.depth + SHORT_STREAK, MOST_JOBS, (MOST_SIZE * jobs) / size);
    this.depth = this.#streak < SHORT_STREAK ? 0 : Math.floor(Math.min(wanted || Infinity, most));
  }

  add(leases: Lease[]): void {
    const last = this.#leases[0];
    const isOutOfOrder = last && leases[0] && leases[0].priority < last.priority;
    this.#leases = leases.reverse().concat(this.#leases);
    if (isOutOfOrder) this.#leases.sort((a, b) => b.priority - a.priority);
  }

  /** The next job to start. */
  take(): Lease | undefined {
    let lease = this.#leases.pop();
    while (lease?.hasEnded) lease = this.#leases.pop();
    if (this.size === 0) this.#timer.cancel();
    // After a freeze, others may be running what was only claimed ahead.
    if (!lease || lease.flags & STARTED || this.#leftOf(lease) > 0) return lease;
    this.#leases.push(lease);
    this.handBack();
    return undefined;
  }

  /** There is no slot for what is left. */
  wait(): void {
    const next = this.#leases.at(-1);
    if (!next) return;
    const left = this.depth === 0 && next.flags & STARTED ? 0 : this.#leftOf(next);
    if (left > 0) this.#timer.within(left);
    else this.handBack();
  }

  /** Claims ahead no more until jobs that begin from now have proved short. */
  startOver(): void {
    this.#startedOverAt = Date.now();
    this.#streak = this.depth = 0;
  }

  handBack(): void {
    if (this.size > 0) this.startOver();
    this.depth = 0;
    this.#timer.cancel();
    for (const lease of this.#leases.splice(0)) lease.handBack();
  }

  #leftOf({ beganAt: claimedAt }: Lease): number {
    return PATIENCE_MS + 4 * this.#roundTripMs - Math.abs(Date.now() - claimedAt);
  }
}
