import { coded } from "../base/errors.js";
import type { Payloads } from "../base/Payloads.js";
import { COMPLETED, FAILED } from "./store/JobState.js";
import type { JobStore, StateCounts, Summary } from "./store/JobStore.js";
import type { Lease } from "./worker/Lease.js";

interface Deferred {
  readonly promise: Promise<unknown>;
  resolve(value?: unknown): void;
  reject(error: unknown): void;
}

function deferred(): Deferred {
  let settlers!: Omit<Deferred, "promise">;
  const promise = new Promise((resolve, reject) => {
    settlers = { resolve, reject };
  });
  return { promise, ...settlers };
}

export function looksIdle({ waiting, retrying, active }: StateCounts): boolean {
  return waiting + retrying + active === 0;
}

/** The promises of `idle()` and `result()` that are still open. */
export class Waiters {
  readonly #caller: string;
  readonly #payloads: Payloads;
  readonly #results = new Map<number, Deferred>();
  /** Seqs that have yet to be looked up. */
  readonly #unchecked = new Set<number>();
  #idle: Deferred | undefined;

  constructor(caller: string, payloads: Payloads) {
    this.#caller = caller;
    this.#payloads = payloads;
  }

  get awaitIdle(): boolean {
    return this.#idle !== undefined;
  }

  get haveUnchecked(): boolean {
    return this.#unchecked.size > 0;
  }

  get isEmpty(): boolean {
    return !this.#idle && this.#results.size === 0;
  }

  idle(): Promise<void> {
    this.#idle ??= deferred();
    return this.#idle.promise as Promise<void>;
  }

  result(seq: number): Promise<unknown> {
    const waiter = this.#results.get(seq) ?? deferred();
    this.#results.set(seq, waiter);
    this.#unchecked.add(seq);
    return waiter.promise;
  }

  checkIdle(summary: Summary): void {
    if (!looksIdle(summary) || summary.overdue) return;
    this.#idle?.resolve();
    this.#idle = undefined;
  }

  /** Answers from an outcome that this process has just stored, which `keep` may already have dropped. */
  finished({ seq, state, value, cause }: Lease): void {
    if (state === COMPLETED) this.#take(seq)?.resolve(value);
    else if (state === FAILED) this.#take(seq)?.reject(cause);
  }

  removed(seq: number): void {
    const message = `${this.#caller}: there is no job ${seq}: it was removed, dropped by keep, or never added`;
    this.#take(seq)?.reject(coded("MILLRACE_NO_JOB", message));
  }

  /** Looks up the new seqs, or all of them if others may have finished some. */
  async checkResults(
    store: JobStore,
    all: boolean,
    held: ReadonlyMap<number, Lease>,
  ): Promise<void> {
    const seqs = [...(all ? this.#results.keys() : this.#unchecked)];
    this.#unchecked.clear();
    if (seqs.length === 0) return;
    const unfinished = new Set(await store.unfinished(seqs));
    const missing = new Set<number>();
    for (const seq of seqs) {
      if (unfinished.has(seq)) continue;
      // An outcome from here is on its way to `finished`. If it is refused, the job is looked up again.
      if (held.get(seq)?.hasEnded) this.#unchecked.add(seq);
      else missing.add(seq);
    }
    if (missing.size === 0) return;
    for (const { seq, state, result, error } of await store.get([...missing])) {
      missing.delete(seq);
      if (state < COMPLETED) continue;
      const waiter = this.#take(seq);
      try {
        if (state === COMPLETED) waiter?.resolve(this.#payloads.unpack(result));
        else waiter?.reject(this.#payloads.unpack(error));
      } catch (damage) {
        waiter?.reject(damage);
      }
    }
    for (const seq of missing) this.removed(seq);
  }

  rejectAll(error: Error): void {
    for (const waiter of [this.#idle, ...this.#results.values()]) {
      // Closing the queue is deliberate, so a promise that nobody awaits must not end the process.
      waiter?.promise.catch(() => {});
      waiter?.reject(error);
    }
    this.#idle = undefined;
    this.#results.clear();
  }

  #take(seq: number): Deferred | undefined {
    const waiter = this.#results.get(seq);
    if (!waiter) return undefined;
    this.#results.delete(seq);
    this.#unchecked.delete(seq);
    return waiter;
  }
}
