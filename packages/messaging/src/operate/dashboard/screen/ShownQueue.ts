import { subscribe } from "@millrace/core";
import { countsOf, type JobCounts } from "../../../queue/CountStores.js";
import type { QueueRuntime } from "../../../queue/QueueRuntime.js";
import { reasonOf } from "../../observe/reasonOf.js";
import { type AnyQueue, engineOf } from "../../observe/subjects.js";
import { Durations } from "../metrics/Durations.js";
import { Patience } from "./Patience.js";
import type { QueueSummary } from "./Screen.js";
import { Throughput } from "./Throughput.js";

/** A queue, and what the dashboard has learnt of it. */
export class ShownQueue {
  readonly key: string;
  readonly queue: AnyQueue;
  readonly runtime: QueueRuntime;
  readonly throughput = new Throughput();
  readonly durations = {
    completed: new Durations(),
    retrying: new Durations(),
    failed: new Durations(),
  };
  counts: JobCounts | undefined;
  isPaused = false;
  problem: string | undefined;
  readonly #patience = new Patience();
  readonly #stops: (() => void)[];
  #asked = 0;
  #answered = 0;

  constructor(key: string, queue: AnyQueue) {
    this.key = key;
    this.queue = queue;
    this.runtime = engineOf(queue);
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
    return this.#patience.read(() => {
      this.runtime.checkUsable("reading", true);
      return read();
    });
  }

  /** Never rejects: a failure is kept as `problem`. */
  async refresh(): Promise<void> {
    const turn = ++this.#asked;
    try {
      const tally = await this.read(() => this.runtime.store.summary());
      // An older answer that came late would have the jobs in between counted twice.
      if (turn < this.#answered) return;
      this.#answered = turn;
      this.counts = countsOf(tally);
      this.isPaused = tally.paused;
      this.problem = undefined;
      this.throughput.sample(tally, Date.now());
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
