import { DeadlineTimer } from "../../base/DeadlineTimer.js";
import type { MaybePromise } from "../../base/MaybePromise.js";
import type { Payloads } from "../../base/Payloads.js";
import { USER_TRANSACTION_RETRY_MS } from "../../base/persistence.js";
import type { StateCounts } from "../store/counts.js";
import type { Change, JobStore } from "../store/JobStore.js";
import type { Worker } from "../worker/Worker.js";
import { CountStores } from "./CountStores.js";
import { JobWatchers } from "./JobWatchers.js";
import { type Deferred, deferred, ResultWaits, rejectQuietly } from "./ResultWaits.js";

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
  readonly results: ResultWaits;
  readonly watchers: JobWatchers;
  readonly #queue: TrackedQueue;
  readonly #timer = new DeadlineTimer(() => this.look());
  #idle: Deferred | undefined;
  #looking: Promise<void> | undefined;
  #isStale = false;
  #othersChanged = false;
  #wasEdited = false;
  #wantsSummary = false;
  #lookedAt = 0;
  #localChanges = 0;
  #isStopped = false;

  constructor(queue: TrackedQueue) {
    const { name, caller, store, payloads } = queue;
    const { held } = queue.worker;
    const onError = (error: unknown): void => queue.onError(error);
    const onWatchersChanged = (): void => {
      this.look();
      queue.interestChanged();
    };
    this.#queue = queue;
    this.results = new ResultWaits({ caller, store, payloads, held }, () => this.look());
    this.watchers = new JobWatchers({ name, store, payloads, held, onWatchersChanged, onError });
    const onSubscription = (): void => queue.interestChanged();
    this.stores = new CountStores(name, { store, held, onSubscription, onError });
  }

  /** Whether anyone would notice another process's change. */
  get isInterested(): boolean {
    const { stores, results, watchers } = this;
    return stores.isSubscribed || this.#idle !== undefined || !results.isEmpty || !watchers.isEmpty;
  }

  idle(): Promise<void> {
    this.#idle ??= deferred();
    this.refresh();
    return this.#idle.promise as Promise<void>;
  }

  result(seq: number): Promise<unknown> {
    this.look();
    return this.results.wait(seq);
  }

  changedHere(change: Change): void {
    this.#localChanges++;
    this.#wasEdited ||= change === "anything";
    this.stores.update();
    if (this.#mayBeIdle()) this.refresh();
    // Only a look that has nothing to wait for shows every state that a quick job passes through.
    else if (this.results.needsLook || (!this.watchers.isEmpty && !this.#queue.store.database))
      this.look();
    else if (!this.watchers.isEmpty) this.#lookSoon();
  }

  changedElsewhere(change: Change): void {
    this.#othersChanged = true;
    this.#wasEdited ||= change === "anything";
    if (this.isInterested) this.#lookSoon();
  }

  /** Reads the counts from storage, after the current synchronous code. */
  refresh(): void {
    this.#wantsSummary = true;
    this.look();
  }

  /** Reads from storage what may be out of date, after the current synchronous code. */
  look(): void {
    this.#isStale = true;
    this.#looking ??= Promise.resolve().then(() => this.#run());
  }

  stop(reason: Error): MaybePromise<void> {
    this.#isStopped = true;
    this.#timer.cancel();
    if (this.#idle) rejectQuietly(this.#idle, reason);
    this.#idle = undefined;
    this.watchers.stop();
    const forgotten = this.results.stop(reason);
    this.stores.freeze();
    return forgotten;
  }

  #lookSoon(): void {
    if (this.#isStopped) return;
    const wait = Math.min(this.#lookedAt + LOOK_GAP_MS - Date.now(), LOOK_GAP_MS);
    if (wait > 0) {
      this.#timer.within(wait);
      return;
    }
    this.#lookedAt = Date.now();
    this.look();
  }

  #mayBeIdle(): boolean {
    if (!this.#idle || this.#queue.isBusy) return false;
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
        this.#othersChanged = this.#wasEdited = true;
        this.#isStale = false;
        if (this.isInterested) this.#timer.within(RETRY_MS);
        this.#queue.onError(error);
      }
    }
    this.#looking = undefined;
    this.#queue.interestChanged();
  }

  async #lookOnce(): Promise<void> {
    const [othersChanged, wasEdited] = [this.#othersChanged, this.#wasEdited];
    const isCounted = this.stores.isSubscribed || this.#idle !== undefined;
    const wantsSummary = this.#wantsSummary || (othersChanged && isCounted);
    this.#othersChanged = this.#wasEdited = this.#wantsSummary = false;
    if (othersChanged) this.#lookedAt = Date.now();
    if (wantsSummary) await this.#readSummary();
    const mayRead = (): boolean => !this.#isStopped && !this.#queue.store.inUserTransaction;
    if (mayRead() && !this.watchers.isEmpty) await this.watchers.look(wasEdited);
    if (mayRead() && !(await this.results.look(othersChanged))) return;
    this.#isStale = this.#othersChanged = true;
  }

  async #readSummary(): Promise<void> {
    const localChanges = this.#localChanges;
    const idle = this.#idle;
    const summary = await this.#queue.store.summary();
    if (this.#isStopped) return;
    this.stores.learn(summary);
    this.stores.update();
    if (!idle || this.#queue.isBusy || !looksIdle(summary)) return;
    // A summary that was overtaken, by a listener's add for one, proves nothing.
    if (localChanges !== this.#localChanges) return this.refresh();
    if (summary.overdue) return;
    this.#idle = undefined;
    idle.resolve();
  }
}

function looksIdle({ waiting, retrying, active }: StateCounts): boolean {
  return waiting + retrying + active === 0;
}
