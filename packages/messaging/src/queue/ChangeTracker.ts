import { DeadlineTimer } from "../base/DeadlineTimer.js";
import type { Payloads } from "../base/Payloads.js";
import { USER_TRANSACTION_RETRY_MS } from "../base/persistence.js";
import { CountStores } from "./CountStores.js";
import type { JobStore } from "./store/JobStore.js";
import { looksIdle, Waiters } from "./Waiters.js";
import type { Worker } from "./worker/Worker.js";

/** The least time between two looks at what others did, however busy they are. */
const LOOK_GAP_MS = 20;
const RETRY_MS = 500;

export interface TrackedQueue {
  readonly name: string;
  readonly caller: string;
  readonly store: JobStore;
  readonly payloads: Payloads;
  readonly worker: Worker;
  /** Whether anything of a finished job is still under way in this process. */
  readonly isBusy: boolean;
  /** Called when `isInterested` may have changed. */
  interestChanged(): void;
  onError(error: unknown): void;
}

/** Keeps a queue's stores and open promises up to date with its own changes and with others'. */
export class ChangeTracker {
  readonly stores: CountStores;
  readonly waiters: Waiters;
  readonly #queue: TrackedQueue;
  readonly #timer = new DeadlineTimer(() => this.look());
  #looking: Promise<void> | undefined;
  #isStale = false;
  #othersChanged = false;
  #lookedAt = 0;
  #localChanges = 0;
  #isStopped = false;

  constructor(queue: TrackedQueue) {
    this.#queue = queue;
    this.waiters = new Waiters(queue.caller, queue.payloads);
    this.stores = new CountStores(queue.name, {
      store: queue.store,
      held: queue.worker.held,
      onSubscription: () => queue.interestChanged(),
      onError: (error) => queue.onError(error),
    });
  }

  /** Whether anyone would notice another process's change. */
  get isInterested(): boolean {
    return this.stores.isSubscribed || !this.waiters.isEmpty;
  }

  changedHere(): void {
    this.#localChanges++;
    this.stores.update();
    if (this.waiters.haveUnchecked || this.#mayBeIdle()) this.look();
  }

  changedElsewhere(): void {
    this.#othersChanged = true;
    if (this.#isStopped || !this.isInterested) return;
    const wait = Math.min(this.#lookedAt + LOOK_GAP_MS - Date.now(), LOOK_GAP_MS);
    if (wait > 0) this.#timer.within(wait);
    else this.look();
  }

  /** Reads storage, after the current synchronous code. */
  look(): void {
    this.#isStale = true;
    this.#looking ??= Promise.resolve().then(() => this.#run());
  }

  stop(reason: Error): void {
    this.#isStopped = true;
    this.#timer.cancel();
    this.waiters.rejectAll(reason);
    this.stores.freeze();
  }

  #mayBeIdle(): boolean {
    if (!this.waiters.awaitIdle || this.#queue.isBusy) return false;
    try {
      return looksIdle(this.#queue.store.counts());
    } catch {
      // The look that follows reports it.
      return true;
    }
  }

  async #run(): Promise<void> {
    while (this.#isStale && !this.#isStopped) {
      this.#isStale = false;
      try {
        if (this.#queue.store.inUserTransaction) this.#timer.within(USER_TRANSACTION_RETRY_MS);
        else await this.#lookOnce();
      } catch (error) {
        if (this.#isStopped) break;
        this.#othersChanged = true;
        if (this.isInterested) this.#timer.within(RETRY_MS);
        this.#queue.onError(error);
      }
    }
    this.#looking = undefined;
    this.#queue.interestChanged();
  }

  async #lookOnce(): Promise<void> {
    const { store, worker } = this.#queue;
    const othersChanged = this.#othersChanged;
    const localChanges = this.#localChanges;
    this.#othersChanged = false;
    if (othersChanged) this.#lookedAt = Date.now();
    const { awaitIdle } = this.waiters;
    const summary = await store.summary();
    if (this.#isStopped) return;
    this.stores.learn(summary);
    this.stores.update();
    // A summary that was overtaken, by a listener's add for one, proves nothing.
    if (awaitIdle && !this.#queue.isBusy) {
      if (localChanges === this.#localChanges) this.waiters.checkIdle(summary);
      else this.#isStale ||= looksIdle(summary);
    }
    await this.waiters.checkResults(store, othersChanged, worker.held);
  }
}
