import { isThenable, startTimer } from "@millrace/internal";
import type { DeadLetterTopic } from "../base/DeadLetterTopic.js";
import { DeadlineTimer } from "../base/DeadlineTimer.js";
import { coded } from "../base/errors.js";
import type { Payloads } from "../base/Payloads.js";
import { ChangeTracker, type TrackedQueue } from "./ChangeTracker.js";
import { QueueEvents } from "./QueueEvents.js";
import { type QueueOptions, settingsOf } from "./QueueOptions.js";
import { ScheduleTicker } from "./schedule/ScheduleTicker.js";
import { COMPLETED, FAILED, RETRYING } from "./store/JobState.js";
import type { Change, JobStore } from "./store/JobStore.js";
import { openStore, type StoreHandle } from "./store/openStore.js";
import type { Lease } from "./worker/Lease.js";
import type { Runner } from "./worker/Runner.js";
import { Worker } from "./worker/Worker.js";
import type { WorkerListener } from "./worker/WorkerListener.js";

/** Listening costs a connection on PostgreSQL, so it outlasts a short gap between two waits. */
const LINGER_MS = 500;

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

  readonly #handle: StoreHandle;
  readonly #deadLetters: DeadLetterTopic<unknown> | undefined;
  readonly #unsentLetters = new Set<Promise<unknown>>();
  readonly #linger = new DeadlineTimer(() => this.#stopWatching());
  #ticker: ScheduleTicker | undefined;
  #unwatch: (() => void) | undefined;
  #ended: Promise<void> | undefined;

  constructor(name: string, caller: string, options: QueueOptions<unknown>) {
    const settings = settingsOf(caller, options);
    this.name = name;
    this.caller = caller;
    this.payloads = settings.payloads;
    this.events = new QueueEvents(caller);
    this.#deadLetters = options.deadLetterTopic;
    this.#handle = openStore(options.persistence, name, caller, this.#changedElsewhere);
    this.store = this.#handle.store;
    this.worker = new Worker(this.store, settings, this);
    this.tracker = new ChangeTracker(this);
  }

  get isBusy(): boolean {
    return this.worker.isBusy || this.#unsentLetters.size > 0;
  }

  get isWatching(): boolean {
    return this.#unwatch !== undefined;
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

  /** The application has changed the store through this queue object. */
  changedHere(change: Change): void {
    if (change === "anything") this.#ticker?.check();
    if (change !== "counts") this.worker.wake();
    this.tracker.changedHere();
    this.#handle.announce(change);
  }

  /** `use` is the method's name. Reads go on working after `close`. */
  checkUsable(use: string, onlyReads = false): void {
    const { phase } = this;
    if (phase === "destroyed" || (phase === "closed" && !onlyReads)) throw this.#endError(use);
  }

  close(timeout: number): Promise<void> {
    const ended = this.#drain();
    if (this.phase === "destroyed" || timeout === Infinity) return ended;
    const cancel = startTimer(timeout, () => this.#abort("was closed"));
    return ended.finally(cancel);
  }

  destroy(): Promise<void> {
    const ended = this.#drain(true);
    this.phase = "destroyed";
    this.#abort("was destroyed");
    return ended;
  }

  interestChanged(): void {
    if (!this.store.watch || this.phase === "closed" || this.phase === "destroyed") return;
    if (this.#ticker || this.tracker.isInterested) {
      this.#linger.cancel();
      this.#unwatch ??= this.store.watch(this.#changedElsewhere, (error) => this.onError(error));
    } else if (this.#unwatch && this.store.isAsync) {
      this.#linger.within(LINGER_MS);
    } else {
      this.#stopWatching();
    }
  }

  onError(error: unknown): void {
    const isStorageGone = this.store.isClosed === true;
    // A queue that is ending with no job in hand has lost nothing by it.
    if (isStorageGone && this.phase !== "open" && !this.worker.isBusy) return;
    // Closed storage never comes back, and trying for ever would keep the process alive.
    if (isStorageGone && this.phase !== "destroyed") void this.destroy();
    this.events.report(error);
  }

  claimed(count: number): void {
    // Even an empty claim may have moved due jobs to waiting.
    this.tracker.changedHere();
    if (count > 0) this.#handle.announce("counts");
  }

  started(lease: Lease): void {
    this.events.emit("started", lease);
  }

  progressed(lease: Lease): void {
    this.tracker.stores.update();
    this.events.emit("progress", lease);
  }

  fellSilent(lease: Lease): void {
    this.events.emit("stalled", lease);
  }

  settled(leases: readonly Lease[]): void {
    const { events, tracker } = this;
    tracker.stores.update();
    for (const lease of leases) {
      const { state } = lease;
      if (state === FAILED) this.#sendDeadLetter(lease);
      if (lease.hasStalled) events.emit("stalled", lease);
      if (state === COMPLETED) events.emit("completed", lease);
      else if (state === FAILED) events.emit("failed", lease);
      else if (!lease.hasStalled && (lease.cause || state === RETRYING))
        events.emit("retrying", lease);
      tracker.waiters.finished(lease);
    }
    this.changedHere("jobs");
    this.interestChanged();
  }

  readonly #changedElsewhere = (change: Change): void => {
    if (change === "anything") {
      if (this.worker.held.size > 0) this.worker.heartbeat.within(0);
      this.#ticker?.check();
    }
    if (change !== "counts") this.worker.wake();
    if (!this.store.isAsync) this.tracker.stores.update();
    this.tracker.changedElsewhere();
  };

  #sendDeadLetter({ seq, data, attempts, cause }: Lease): void {
    if (!this.#deadLetters) return;
    try {
      const headers = {
        queue: this.name,
        seq: `${seq}`,
        attempts: `${attempts}`,
        error: String(cause?.message),
        errorName: String(cause?.name),
      };
      const published = this.#deadLetters.publish(data, { headers });
      if (!isThenable(published)) return;
      const sending = Promise.resolve(published)
        .catch(this.events.report)
        .finally(() => {
          this.#unsentLetters.delete(sending);
          this.tracker.changedHere();
        });
      this.#unsentLetters.add(sending);
    } catch (error) {
      this.events.report(error);
    }
  }

  #drain(isDestroying = false): Promise<void> {
    if (this.#ended) return this.#ended;
    let resolve: (letters: Promise<unknown>) => void;
    this.#ended = new Promise((settle) => {
      resolve = settle;
    }).then(() => {});
    this.phase = isDestroying ? "destroyed" : "closing";
    this.#ticker?.stop();
    this.worker.drain(() => {
      if (this.phase === "closing") this.phase = "closed";
      this.#stopWatching();
      this.tracker.stop(this.#endError("waiting for a job"));
      this.#handle.release();
      resolve(Promise.all([...this.#unsentLetters, this.store.flush?.(), this.guest?.drain()]));
    });
    return this.#ended;
  }

  #abort(what: string): void {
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
