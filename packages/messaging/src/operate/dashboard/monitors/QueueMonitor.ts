import { subscribe } from "@millrace/core";
import type { QueueRuntime } from "../../../queue/QueueRuntime.js";
import { countsOf, type JobCounts } from "../../../queue/watch/CountStores.js";
import { reasonOf } from "../../shared/describe.js";
import { type AnyQueue, runtimeOf } from "../../shared/queues.js";
import { workflowOf } from "../../shared/workflows.js";
import type { ChartRange, QueueSummary, WorkerRow } from "../PageData.js";
import { Histogram } from "./Histogram.js";
import { ReadTimeout } from "./ReadTimeout.js";
import { type Finished, SHAPES, Throughput } from "./Throughput.js";

/** A queue, and what the dashboard has learnt of it. */
export class QueueMonitor {
  readonly key: string;
  readonly queue: AnyQueue;
  readonly runtime: QueueRuntime;
  readonly durations = {
    completed: new Histogram(),
    retrying: new Histogram(),
    failed: new Histogram(),
  };
  counts: JobCounts | undefined;
  isPaused = false;
  pausedUntil: number | undefined;
  workers: readonly WorkerRow[] = [];
  oldestWaitingMs: number | undefined;
  problem: string | undefined;
  readonly #timeout = new ReadTimeout();
  readonly #throughput = new Throughput();
  readonly #minutes = new Map<ChartRange, { at: number; read: Promise<readonly Finished[]> }>();
  #waitingSince: number | undefined;
  #workflow: string | undefined;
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
    const { key, queue, counts, isPaused, pausedUntil, problem } = this;
    const [workers, waitingSince] = [this.workers.length, this.#waitingSince];
    return {
      key,
      name: queue.name,
      counts,
      isPaused,
      pausedUntil,
      workers,
      waitingSince,
      problem,
      workflow: this.#workflow,
    };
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
      const { store } = this.runtime;
      const [summary, workers, oldestWaitingMs, workflow] = await this.read(() =>
        Promise.all([
          store.summary(),
          this.queue.workers(),
          store.oldestWaitingMs(),
          this.#workflow ?? workflowOf(this.queue),
        ]),
      );
      // An older answer that came late would have the jobs in between counted twice.
      if (turn < this.#latestRead) return;
      this.#latestRead = turn;
      this.counts = countsOf(summary);
      this.isPaused = summary.paused;
      this.pausedUntil = summary.pausedUntil;
      this.workers = workers;
      this.#workflow = workflow;
      this.#setOldestWaiting(oldestWaitingMs);
      this.problem = undefined;
      this.#throughput.sample(summary, Date.now());
    } catch (error) {
      this.problem = reasonOf(error);
    }
  }

  /** What finished within a chart's range. Storage is read again after a sixtieth of a bar. */
  async finished(range: ChartRange): Promise<readonly Finished[]> {
    if (range === "minute") return this.#throughput.seconds;
    const { periodMs, periods } = SHAPES[range];
    const at = Date.now();
    const known = this.#minutes.get(range);
    if (known && Math.abs(at - known.at) < periodMs / 60) return known.read;
    const read = this.read(() => this.runtime.store.minutes(at - periods * periodMs));
    this.#minutes.set(range, { at, read });
    read.catch(() => this.#minutes.delete(range));
    return read;
  }

  watch(onChange: () => void): () => void {
    const subscription = subscribe(this.runtime.tracker.stores.pulse, onChange);
    return () => subscription.unsubscribe();
  }

  release(): void {
    for (const stop of this.#stops) stop();
  }

  #setOldestWaiting(ms: number | undefined): void {
    this.oldestWaitingMs = ms;
    const since = ms === undefined ? undefined : Math.round(Date.now() - ms);
    // Each read finds a slightly different time for the same job, which is no news for a page.
    if (Math.abs((since ?? 0) - (this.#waitingSince ?? 0)) > 1000) this.#waitingSince = since;
  }
}
