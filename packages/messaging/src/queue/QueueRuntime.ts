import { type CheckpointAdapter, onShutdown } from "@millrace/utils";
import { DeadlineTimer } from "../base/DeadlineTimer.js";
import { coded } from "../base/errors.js";
import { andThen, type MaybePromise } from "../base/MaybePromise.js";
import type { Payloads } from "../base/Payloads.js";
import { connectionOf } from "../base/persistence.js";
import { awaitClose } from "./awaitClose.js";
import { DeadLetterSender } from "./DeadLetterSender.js";
import { type Expiry, expireJobs } from "./expireJobs.js";
import { QueueEvents } from "./QueueEvents.js";
import { type QueueOptions, settingsOf } from "./QueueOptions.js";
import { ScheduleTicker } from "./schedule/ScheduleTicker.js";
import { COMPLETED, FAILED } from "./store/JobState.js";
import type { Change, JobStore } from "./store/JobStore.js";
import { openStore, type StoreHandle } from "./store/openStore.js";
import type { NewJob } from "./store/records.js";
import { ChangeTracker, type TrackedQueue } from "./watch/ChangeTracker.js";
import { type Deferred, deferred } from "./watch/ResultWaits.js";
import type { Lease } from "./worker/Lease.js";
import type { Runner } from "./worker/Runner.js";
import { Worker, type WorkerListener } from "./worker/Worker.js";

/** Listening costs a connection on PostgreSQL, so it outlasts a short gap between two waits. */
const LINGER_MS = 500;

/** The queues of this process that are closing. Their jobs may still add to those that have closed. */
const closing = /* @__PURE__ */ new Set<QueueRuntime>();

/** Other queues' jobs that run in this queue's slots, and so end when it does. */
export interface Guest {
  /** Resolves when none is running. */
  drain(): Promise<void>;
  abandon(reason: Error): void;
}

/**
 * One queue object's moving parts, and the news that passes between them.
 *
 *   open ──close──► closing ──every outcome stored──► closed
 *     └────────────────┴──────────destroy───────────────┴──► destroyed
 */
export class QueueRuntime implements WorkerListener, TrackedQueue {
  readonly name: string;
  readonly caller: string;
  readonly store: JobStore;
  readonly payloads: Payloads;
  readonly events: QueueEvents;
  readonly worker: Worker;
  readonly tracker: ChangeTracker;
  phase: "open" | "closing" | "closed" | "destroyed" = "open";
  guest: Guest | undefined;

  readonly #persistence: CheckpointAdapter | undefined;
  readonly #handle: StoreHandle;
  readonly #letters: DeadLetterSender | undefined;
  readonly #linger = new DeadlineTimer(() => this.#stopWatching());
  readonly #expiry: Expiry | undefined;
  readonly #detach: (() => void) | undefined;
  #ticker: ScheduleTicker | undefined;
  #unwatch: (() => void) | undefined;
  /** Resolved when no job runs here any more, and when all that the queue had begun has ended. */
  readonly #drained = deferred();
  #ended: Deferred | undefined;
  /** Once the worker has drained: what is still under way. */
  #finishing: unknown[] | undefined;
  /** While an adapter shuts down, a queue that has drained stays usable for the others' jobs. */
  #waitsForRelease = false;
  /** Set when `close` has resolved without storage's answer. What fails after that is no news. */
  #hasGivenUp = false;

  constructor(name: string, caller: string, options: QueueOptions<unknown>) {
    const { persistence, deadLetterTopic, keep } = options;
    const settings = settingsOf(caller, options);
    this.name = name;
    this.caller = caller;
    this.payloads = settings.payloads;
    this.events = new QueueEvents(caller);
    this.#persistence = persistence;
    const maxAge = keep?.maxAge ?? Infinity;
    this.#handle = openStore(persistence, name, caller, this.#changedElsewhere);
    this.store = this.#handle.store;
    this.worker = new Worker(this.store, settings, this);
    this.tracker = new ChangeTracker(this);
    const onChanged = (): void => this.tracker.changedHere("counts");
    const onError = (error: unknown): void => this.onError(error);
    this.#letters =
      deadLetterTopic &&
      new DeadLetterSender(deadLetterTopic, {
        name,
        store: this.store,
        payloads: this.payloads,
        workerKey: this.worker.key,
        onSent: onChanged,
        onError,
      });
    if (maxAge < Infinity) this.#expiry = expireJobs(this.store, maxAge, onChanged, onError);
    this.#detach =
      persistence &&
      onShutdown(persistence, {
        stop: () => {
          this.#waitsForRelease = this.phase === "open";
          void this.#drain();
        },
        drain: () => this.#drained.promise,
        release: () => {
          const closed = this.close(0);
          // At once, or a job would fail on whatever else is being released, and spend an attempt.
          this.#abort("was closed");
          return closed;
        },
      });
  }

  get isBusy(): boolean {
    return this.worker.isBusy || this.#letters?.sending !== undefined;
  }

  get isWatching(): boolean {
    return this.#unwatch !== undefined;
  }

  get isObserved(): boolean {
    return (
      this.events.hearsOutcomes || this.tracker.stores.isSubscribed || this.#letters !== undefined
    );
  }

  /** Has jobs leased to a runner until the returned function is called. */
  attach(runner: Runner): () => void {
    this.worker.runners.add(runner);
    this.worker.wake();
    this.keepSchedules();
    return () => this.worker.runners.delete(runner);
  }

  /** From now on this process also fires the queue's schedules. */
  keepSchedules(): void {
    if (this.phase !== "open") return;
    this.#ticker ??= new ScheduleTicker(
      this.store,
      () => this.changedHere("jobs"),
      (error) => this.onError(error),
    );
    this.#ticker.check();
    this.interestChanged();
  }

  /** `use` is the method's name. Reads go on working after `close`. */
  checkUsable(use: string, onlyReads = false): void {
    const { phase } = this;
    if (phase === "destroyed" || (phase === "closed" && !onlyReads)) throw this.#endError(use);
  }

  /** Stores jobs. A closed queue still takes them while the jobs of another are finishing. */
  add(
    use: string,
    jobs: readonly NewJob[],
    client: unknown,
    onStored: (seqs: number[]) => void,
  ): MaybePromise<number[]> {
    const change = jobs.some((job) => job.replaces && !job.onlyHastens) ? "anything" : "jobs";
    this.checkUsable(use, closing.size > 0);
    if (jobs.length === 0) return [];
    // On a plain adapter, another queue object may have opened the store anew since this one closed.
    const reopens = this.phase === "closed" && this.#persistence && !this.store.database;
    const handle = reopens
      ? openStore(this.#persistence, this.name, this.caller, () => {})
      : undefined;
    try {
      return andThen((handle ?? this).store.add(jobs, client), (seqs) => {
        onStored(seqs);
        handle?.announce(change);
        if (change === "jobs" && jobs.some((job) => job.onlyHastens)) {
          this.worker.reschedule();
          this.tracker.changedHere("anything");
        }
        // The commit will notify the other queue objects. Before it, their claims would find nothing.
        this.changedHere(change, !(client && this.#hearsOfCommits));
        return seqs;
      });
    } finally {
      handle?.release();
    }
  }

  /** The application has changed the store through this queue object. */
  changedHere(change: Change, tellsPeers = true): void {
    if (change === "anything") {
      this.worker.reschedule();
      this.#ticker?.check();
    }
    if (change !== "counts") this.worker.wake();
    this.tracker.changedHere(change);
    if (tellsPeers) this.#handle.announce(change);
  }

  get #hearsOfCommits(): boolean {
    const connection = this.#persistence && connectionOf(this.#persistence);
    return connection?.dialect === "postgres" && connection.canListen === true;
  }

  /** The application has edited jobs, and removed those with these seqs. */
  edited(removed: readonly number[]): void {
    // A transaction may roll back, so the worker finds out for itself once that has ended.
    if (this.store.inUserTransaction) this.worker.leases.check();
    else this.worker.removed(removed);
    this.tracker.results.removed(removed);
    this.changedHere("anything");
  }

  close(timeout: number): Promise<void> {
    const ended = this.#drain();
    this.#release();
    if (timeout === Infinity) return ended;
    const abort = (): void => this.#abort("was closed");
    return awaitClose(ended, timeout, { store: this.store, abort, giveUp: () => this.#giveUp() });
  }

  destroy(): Promise<void> {
    const ended = this.#drain(true);
    this.phase = "destroyed";
    this.#release();
    this.#abort("was destroyed");
    return ended;
  }

  interestChanged(): void {
    const { database, isAsync } = this.store;
    if (!database || this.phase === "closed" || this.phase === "destroyed") return;
    if (this.#ticker || this.tracker.isInterested) {
      this.#linger.cancel();
      this.#unwatch ??= database.watch(this.#changedElsewhere, (error) => {
        this.tracker.results.distrust();
        this.onError(error);
      });
    } else if (this.#unwatch && isAsync) {
      this.#linger.within(LINGER_MS);
    } else {
      this.#stopWatching();
    }
  }

  onError(error: unknown): void {
    if (this.#hasGivenUp) return;
    const isStorageGone = this.store.isClosed;
    // A queue that is ending with no job in hand has lost nothing by it.
    if (isStorageGone && this.phase !== "open" && !this.worker.isBusy) return;
    // Closed storage never comes back, and trying for ever would keep the process alive.
    if (isStorageGone && this.phase !== "destroyed") void this.destroy();
    this.events.report(error);
  }

  claimed(count: number): void {
    // Even an empty claim may have moved due jobs to waiting.
    this.tracker.changedHere("counts");
    if (count > 0) this.#handle.announce("counts");
  }

  started(lease: Lease): void {
    this.events.emit("started", lease);
  }

  progressed(lease: Lease): void {
    this.tracker.stores.update();
    this.tracker.watchers.changedHere(lease);
    this.events.emit("progress", lease);
  }

  logged(lease: Lease): void {
    this.tracker.watchers.changedHere(lease);
  }

  fellSilent(lease: Lease): void {
    this.events.emit("stalled", lease);
  }

  ticked(): void {
    if (this.phase === "open") this.#letters?.check();
  }

  settled(leases: readonly Lease[]): void {
    const { events, tracker } = this;
    tracker.stores.update();
    if (this.#letters && leases.some(({ state }) => state === FAILED)) this.#letters.send();
    this.#expiry?.finished();
    for (const lease of leases) {
      const { state, returnedAs } = lease;
      if (returnedAs) events.emit(returnedAs, lease);
      if (state === COMPLETED) events.emit("completed", lease);
      else if (state === FAILED) events.emit("failed", lease);
      tracker.results.settled(lease);
    }
    tracker.changedHere("jobs");
    this.#handle.announce("jobs");
    this.interestChanged();
  }

  readonly #changedElsewhere = (change: Change): void => {
    this.worker.leases.othersMayHoldJobs = true;
    if (change === "anything") {
      this.worker.leases.check();
      this.worker.reschedule();
      this.#ticker?.check();
    }
    if (change !== "counts") this.worker.wake();
    if (!this.store.isAsync) this.tracker.stores.update();
    this.tracker.changedElsewhere(change);
  };

  #giveUp(): void {
    const message = `${this.caller}: storage did not answer before close's timeout; the jobs that this worker held will run again`;
    if (this.worker.isBusy) this.onError(coded("MILLRACE_TIMEOUT", message));
    this.#hasGivenUp = true;
    this.#stop();
  }

  #drain(isDestroying = false): Promise<void> {
    if (this.#ended) return this.#ended.promise as Promise<void>;
    this.#ended = deferred();
    this.phase = isDestroying ? "destroyed" : "closing";
    if (!isDestroying) closing.add(this);
    this.#ticker?.stop();
    this.#letters?.stop();
    this.#expiry?.stop();
    this.worker.drain(() => {
      const left = andThen(this.#letters?.sending, () => this.worker.leases.leave());
      this.#finishing = [left, this.guest?.drain()];
      void Promise.all(this.#finishing).then(() => {
        closing.delete(this);
        this.#drained.resolve();
      });
      if (!this.guest) closing.delete(this);
      if (!this.#waitsForRelease) this.#finish();
    });
    return this.#ended.promise as Promise<void>;
  }

  #release(): void {
    const wasWaiting = this.#waitsForRelease;
    this.#waitsForRelease = false;
    if (wasWaiting && this.#finishing) this.#finish();
  }

  /** Call it once the worker has drained. */
  #finish(): void {
    const stopped = this.#stop();
    this.#handle.announce("anything");
    this.#handle.release();
    const all = Promise.all([...(this.#finishing ?? []), stopped, this.store.flush?.()]);
    void all.then(() => {
      this.#detach?.();
      this.#ended?.resolve();
    });
  }

  #stop(): MaybePromise<void> {
    if (this.phase === "closing") this.phase = "closed";
    this.#stopWatching();
    return this.tracker.stop(this.#endError("waiting for a job"));
  }

  #abort(what: string): void {
    closing.delete(this);
    this.#stopWatching();
    const reason = coded("MILLRACE_CLOSED", `${this.caller}: the queue ${what}`, "AbortError");
    this.worker.abandon(reason);
    this.guest?.abandon(reason);
  }

  #stopWatching(): void {
    this.#linger.cancel();
    this.#unwatch?.();
    this.#unwatch = undefined;
  }

  #endError(use: string): Error {
    const [state, method] =
      this.phase === "destroyed" ? ["destroyed", "destroy"] : ["closed", "close"];
    return coded(
      "MILLRACE_CLOSED",
      `${this.caller}: the queue is ${state}; ${use} is not possible after ${method}()`,
    );
  }
}
