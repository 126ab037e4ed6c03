import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import { coded } from "../../base/errors.js";
import { type MaybePromise, tryThen } from "../../base/MaybePromise.js";
import type { Payloads } from "../../base/Payloads.js";
import { randomKey } from "../../base/randomId.js";
import { COMPLETED, FAILED } from "../store/JobState.js";
import { COLLECT_LIMIT, type JobStore } from "../store/JobStore.js";
import { type Ending, MISSING } from "../store/records.js";
import type { Lease } from "../worker/Lease.js";
import type { LeaseMap } from "../worker/LeaseMap.js";

/** So many open waits are looked up at each look all the same, in turn, in case an ending was missed. */
const SPOT_CHECKS = 20;
/** How soon the store is told of waits that have ended, if no look does that first. */
const FORGET_MS = 1000;

export interface Deferred {
  readonly promise: Promise<unknown>;
  resolve(value?: unknown): void;
  reject(error: unknown): void;
}

export function deferred(): Deferred {
  let settlers!: Omit<Deferred, "promise">;
  const promise = new Promise((resolve, reject) => {
    settlers = { resolve, reject };
  });
  return { promise, ...settlers };
}

/** Closing the queue is deliberate, so a promise that nobody awaits must not end the process. */
export function rejectQuietly({ promise, reject }: Deferred, error: Error): void {
  promise.catch(() => {});
  reject(error);
}

export function noJob(caller: string, job: string): Error {
  const message = `${caller}: there is no job ${job}: it was removed, dropped by keep, or never added`;
  return coded("MILLRACE_NO_JOB", message);
}

interface Wait extends Deferred {
  /** Whether the store surely has it, and whether it may. */
  isRegistered: boolean;
  wasSent: boolean;
}

interface WaitedQueue {
  readonly caller: string;
  readonly store: JobStore;
  readonly payloads: Payloads;
  readonly held: LeaseMap;
}

/**
 * The promises of `result()` that are still open. Each is registered with the store, which then
 * keeps the job's ending for it: so `keep` cannot drop that, and a look costs only what has ended.
 */
export class ResultWaits {
  readonly #queue: WaitedQueue;
  readonly #key = randomKey();
  /** Those that were spot-checked longest ago come first. */
  readonly #waits = new Map<number, Wait>();
  /** Seqs to look up at once, unless this process holds their jobs and will know by itself. */
  readonly #unchecked = new Set<number>();
  /** Seqs to look up at the next change: their jobs may have been ending as they were registered. */
  #doubtful: number[] = [];
  #ended: number[] = [];
  #forgetsNow = false;
  readonly #forgetSoon: () => void;
  readonly #forgetTimer = new DeadlineTimer(() => this.#forgetSoon(), { keepAlive: false });

  constructor(queue: WaitedQueue, look: () => void) {
    this.#queue = queue;
    this.#forgetSoon = () => {
      this.#forgetsNow = true;
      look();
    };
  }

  get isEmpty(): boolean {
    return this.#waits.size === 0;
  }

  get needsLook(): boolean {
    return this.#unchecked.size > 0;
  }

  wait(seq: number): Promise<unknown> {
    const wait = this.#waits.get(seq) ?? { ...deferred(), isRegistered: false, wasSent: false };
    this.#waits.set(seq, wait);
    this.#unchecked.add(seq);
    return wait.promise;
  }

  /** Answers from an outcome that this process has just stored. */
  settled({ seq, state, value, cause }: Lease): void {
    if (state < COMPLETED || this.#waits.size === 0) return;
    if (state === FAILED || cause) this.#take(seq)?.reject(cause);
    else this.#take(seq)?.resolve(value);
  }

  /** This process has removed these jobs, though its transaction may yet bring them back. */
  removed(seqs: readonly number[]): void {
    for (const seq of seqs) if (this.#waits.has(seq)) this.#unchecked.add(seq);
  }

  /** Storage has failed, and may have forgotten the registrations. */
  distrust(): void {
    for (const [seq, wait] of this.#waits) {
      wait.isRegistered = false;
      this.#unchecked.add(seq);
    }
  }

  /** Says whether there may be more endings to collect. */
  async look(othersChanged: boolean): Promise<boolean> {
    const { store, held } = this.#queue;
    const check = new Set([...this.#unchecked].filter((seq) => !held.has(seq)));
    const isDue = this.#ended.length > 0 && this.#forgetsNow;
    if (check.size === 0 && !isDue && !(othersChanged && this.#waits.size > 0)) return false;
    for (const seq of [...this.#doubtful, ...(othersChanged ? this.#spotChecks() : [])]) {
      if (this.#waits.has(seq) && !held.has(seq)) check.add(seq);
    }
    const register = [...check].filter((seq) => !this.#waits.get(seq)?.isRegistered);
    for (const seq of check) this.#unchecked.delete(seq);
    for (const seq of register)
      Object.assign(this.#waits.get(seq) as Wait, { isRegistered: true, wasSent: true });
    const forget = this.#ended.splice(0);
    this.#forgetTimer.cancel();
    this.#forgetsNow = false;
    try {
      const request = { waiter: this.#key, forget, register, check: [...check] };
      const { endings, active } = await store.collect(request);
      this.#doubtful = store.isAsync ? [...register, ...active] : [];
      let answered = 0;
      for (const ending of endings) if (this.#answer(ending)) answered++;
      return endings.length >= COLLECT_LIMIT && answered > 0;
    } catch (error) {
      this.#ended = forget.concat(this.#ended);
      this.distrust();
      throw error;
    }
  }

  /** Never fails: what the store is not told to forget, it drops after a day. */
  stop(reason: Error): MaybePromise<void> {
    for (const seq of [...this.#waits.keys()]) rejectQuietly(this.#take(seq) as Wait, reason);
    this.#forgetTimer.cancel();
    const request = { waiter: this.#key, forget: this.#ended.splice(0), register: [], check: [] };
    if (request.forget.length === 0) return;
    return new Promise((resolve) => {
      const done = (): void => resolve();
      tryThen(() => this.#queue.store.collect(request), done, done);
    });
  }

  #spotChecks(): number[] {
    const seqs: number[] = [];
    for (const seq of this.#waits.keys()) if (seqs.push(seq) === SPOT_CHECKS) break;
    for (const seq of seqs) {
      const wait = this.#waits.get(seq) as Wait;
      this.#waits.delete(seq);
      this.#waits.set(seq, wait);
    }
    return seqs;
  }

  /** Says whether the ending will not come again. */
  #answer({ seq, state, result, error }: Ending): boolean {
    const { caller, payloads, held } = this.#queue;
    // A wait that has not been sent began after this look did, and this ending may be an older one.
    if (this.#waits.get(seq)?.wasSent === false) return false;
    // An outcome from here is on its way to `settled`. If it is refused, the job is looked up again.
    if (this.#waits.has(seq) && held.get(seq)?.hasEnded) {
      this.#unchecked.add(seq);
      return false;
    }
    const wait = this.#take(seq);
    if (!wait) this.#forget(seq);
    try {
      if (state === MISSING) wait?.reject(noJob(caller, `${seq}`));
      else if (state === FAILED || error !== undefined) wait?.reject(payloads.unpack(error));
      else wait?.resolve(payloads.unpack(result));
    } catch (damage) {
      wait?.reject(damage);
    }
    return true;
  }

  #take(seq: number): Wait | undefined {
    const wait = this.#waits.get(seq);
    if (!wait) return undefined;
    this.#waits.delete(seq);
    this.#unchecked.delete(seq);
    if (wait.wasSent) this.#forget(seq);
    return wait;
  }

  #forget(seq: number): void {
    this.#ended.push(seq);
    // Where nothing is shared it costs nothing, and an idle queue there keeps no timer.
    if (this.#queue.store.database) this.#forgetTimer.within(FORGET_MS);
    else this.#forgetSoon();
  }
}
