import { subscribe } from "@millrace/core";
import type { QueueRuntime } from "../../../queue/QueueRuntime.js";
import { countsOf, type JobCounts } from "../../../queue/watch/CountStores.js";
import { reasonOf } from "../../shared/describe.js";
import { type AnyQueue, runtimeOf } from "../../shared/queues.js";
import type { QueueSummary } from "../PageData.js";
import { Histogram } from "./Histogram.js";
import { ReadTimeout } from "./ReadTimeout.js";
import { Throughput } from "./Throughput.js";

/** A queue, and what the dashboard has learnt of it. */
export class QueueMonitor {
  readonly key: string;
  readonly queue: AnyQueue;
  readonly runtime: QueueRuntime;
  readonly throughput = new Throughput();
  readonly durations = {
    completed: new Histogram(),
    retrying: new Histogram(),
    failed: new Histogram(),
  };
  counts: JobCounts | undefined;
  isPaused = false;
  problem: string | undefined;
  readonly #timeout = new ReadTimeout();
  readonly #stops: (() => void)[];
  #readsStarted = 0;
  #latestRead = 0;

  constructor(key: string, queue: AnyQueue) {
    this.key = key;
    this.queue = queue;
    this.runtime = runtimeOf(queue);
    this.#stops = (["completed", "retrying", "failed"] as const).map((outcome) =>
      this.runtime.events.on(outcome, ({ duration }: { duration?: number }) => {
        if (duration !== undefined) this.durations[outcome].add(duration);
      }),
    );
  }

  get summary(): QueueSummary {
    const { key, queue, counts, isPaused, problem } = this;
    return { key, name: queue.name, counts, isPaused, problem };
  }

  read<T>(read: () => T | Promise<T>): Promise<T> {
    return this.#timeout.read(() => {
      this.runtime.checkUsable("reading", true);
      return read();
    });
  }

  /** Never rejects: a failure is kept as `problem`. */
  async refresh(): Promise<void> {
    const turn = ++this.#readsStarted;
    try {
      const summary = await this.read(() => this.runtime.store.summary());
      // An older answer that came late would have the jobs in between counted twice.
      if (turn < this.#latestRead) return;
      this.#latestRead = turn;
      this.counts = countsOf(summary);
      this.isPaused = summary.paused;
      this.problem = undefined;
      this.throughput.sample(summary, Date.now());
    } catch (error) {
      this.problem = reasonOf(error);
    }
  }

  watch(onChange: () => void): () => void {
    const subscription = subscribe(this.runtime.tracker.stores.pulse, onChange);
    return () => subscription.unsubscribe();
  }

  release(): void {
    for (const stop of this.#stops) stop();
  }
}
