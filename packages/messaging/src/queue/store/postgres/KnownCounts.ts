import { type Counters, type StateCounts, stateCountsOf, zeroCounters } from "../counts.js";

/** What comes with each answer from the database. */
export interface CountsReply {
  /** How many changes have made `counters`. */
  readonly version: number;
  readonly counters: Counters;
  /** What this call changed in them. */
  readonly delta: Counters | null;
  /** How many changes of the kind "anything" there have been. */
  readonly revision: number;
  readonly pausedUntil: number;
  readonly now: number;
}

/** A queue's counts as far as this process knows. Calls overlap, so their answers are merged. */
export class KnownCounts {
  #counters = zeroCounters();
  #version = -1;
  #revision = -1;
  #pausedUntil = 0;
  /** The database's clock, less this machine's. */
  #clockOffset = 0;
  #answers = 0;

  get counts(): StateCounts {
    return stateCountsOf(this.#counters, this.#pausedUntil, this.now);
  }

  /** By the database's clock. */
  get now(): number {
    return Date.now() + this.#clockOffset;
  }

  /** Call this before asking, and pass what it gives to `learn`. */
  get moment(): number {
    return this.#answers;
  }

  learn(reply: CountsReply, askedAt: number): void {
    const { version, counters, delta, revision } = reply;
    // What was known before asking gives way even to a lower version: a crash can undo a claim.
    const isLatest = askedAt === this.#answers++;
    this.#clockOffset = reply.now - Date.now();
    if (isLatest || revision > this.#revision) {
      this.#revision = revision;
      this.#pausedUntil = reply.pausedUntil;
    }
    if (isLatest || version > this.#version) {
      this.#version = version;
      this.#counters = counters;
    } else if (delta && version === this.#version && `${counters}` !== `${this.#counters}`) {
      // Two calls changed the same version, and neither saw the other.
      this.#version++;
      this.#counters = this.#counters.map((count, i) => count + (delta[i] as number)) as Counters;
    }
  }
}
