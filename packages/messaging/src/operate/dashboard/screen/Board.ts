import type { Store } from "@millrace/core";
import { startInterval } from "@millrace/internal";
import {
  type AnyQueue,
  aPipeline,
  aQueue,
  type PipelineLike,
  type QueueLike,
} from "../../observe/subjects.js";
import { Roster } from "./Roster.js";
import type { Summary } from "./Screen.js";
import { ShownPipeline } from "./ShownPipeline.js";
import { ShownQueue } from "./ShownQueue.js";

/** How often counts are read for the charts while nobody is looking. */
const SAMPLE_MS = 5000;

export type List<Subject> = readonly Subject[] | Store<readonly Subject[]>;

/** Everything that one dashboard shows. */
export class Board {
  readonly queueRoster: Roster<QueueLike, ShownQueue>;
  readonly pipelineRoster: Roster<PipelineLike, ShownPipeline>;
  readonly readOnly: boolean;
  readonly #stopSampling: () => void;
  #onChange: (() => void) | undefined;
  #isClosed = false;

  constructor(queues: List<QueueLike>, pipelines: List<PipelineLike>, readOnly: boolean) {
    const showQueue = (key: string, queue: QueueLike) => new ShownQueue(key, queue as AnyQueue);
    const showPipeline = (key: string, pipeline: PipelineLike) => new ShownPipeline(key, pipeline);
    this.queueRoster = new Roster("queue", aQueue, queues, showQueue);
    this.pipelineRoster = new Roster("pipeline", aPipeline, pipelines, showPipeline);
    this.readOnly = readOnly;
    this.enrol();
    const sample = (): void => {
      if (!this.#onChange) for (const queue of this.queues) void queue.refresh();
    };
    this.#stopSampling = startInterval(SAMPLE_MS, sample, { keepAlive: false });
    sample();
  }

  get queues(): ShownQueue[] {
    return this.queueRoster.members;
  }

  get pipelines(): ShownPipeline[] {
    return this.pipelineRoster.members;
  }

  get summary(): Summary {
    return {
      readOnly: this.readOnly,
      queues: this.queues.map(({ summary }) => summary),
      pipelines: this.pipelines.map(({ summary }) => summary),
    };
  }

  /** Catches up with the lists. */
  enrol(): void {
    const queues = this.#isClosed ? [] : this.queueRoster.read();
    const pipelines = this.#isClosed ? [] : this.pipelineRoster.read();
    this.queueRoster.update(queues, this.#onChange);
    this.pipelineRoster.update(pipelines, this.#onChange);
  }

  async refresh(): Promise<void> {
    this.enrol();
    await Promise.all(this.queues.map((queue) => queue.refresh()));
  }

  /** From the next `refresh`, tells of every change. That costs a connection on PostgreSQL. */
  watch(onChange: () => void): void {
    this.#onChange = onChange;
  }

  unwatch(): void {
    this.#onChange = undefined;
    this.queueRoster.unwatch();
    this.pipelineRoster.unwatch();
  }

  close(): void {
    this.#isClosed = true;
    this.#stopSampling();
    this.enrol();
  }
}
