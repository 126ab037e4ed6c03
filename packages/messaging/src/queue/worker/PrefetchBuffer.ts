import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import type { Lease } from "./Lease.js";

/** Fewer outcomes than this in one write are no sign that round trips are what holds a worker back. */
const LEAST = 16;
const MOST = 512;
/** Added to two round trips, this is how long a job may wait here before others get to have it. */
const PATIENCE_MS = 50;

/**
 * Jobs claimed ahead of their slots. When jobs end sooner than a claim answers, a worker would
 * spend its time on round trips, so it claims more than it can start. The moment they turn slow,
 * it hands the rest back and claims only for free slots again.
 */
export class PrefetchBuffer {
  /** How many jobs to claim beyond the free slots. */
  depth = 0;
  /** How long the last claim took. */
  roundTripMs = 0;
  /** Last to start first, so that the next is popped. */
  #leases: Lease[] = [];
  readonly #timer = new DeadlineTimer(() => this.handBack());

  get isEmpty(): boolean {
    return this.#leases.length === 0;
  }

  learnFrom(settled: readonly Lease[]): void {
    const wereQuick =
      settled.length >= LEAST &&
      settled.every(({ duration = Infinity }) => duration <= Math.max(this.roundTripMs, 1));
    const depth = wereQuick ? Math.max(2 * this.depth, settled.length) : this.depth >> 1;
    this.depth = depth < LEAST ? 0 : Math.min(depth, MOST);
  }

  fill(leases: Lease[]): void {
    this.#leases = leases.reverse();
  }

  /** The next job to start. */
  take(): Lease | undefined {
    let lease = this.#leases.pop();
    while (lease?.hasEnded) lease = this.#leases.pop();
    if (this.isEmpty) this.#timer.cancel();
    return lease;
  }

  /** There is no slot for what is left. */
  wait(): void {
    if (this.isEmpty) return;
    if (this.depth === 0) this.handBack();
    else this.#timer.within(PATIENCE_MS + 2 * this.roundTripMs);
  }

  handBack(): void {
    this.depth = 0;
    this.#timer.cancel();
    for (const lease of this.#leases.splice(0)) lease.handBack();
  }
}
