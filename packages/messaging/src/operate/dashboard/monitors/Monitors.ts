import type { Store } from "@millrace/core";
import { startInterval } from "@millrace/internal";
import type { PipelineLike } from "../../shared/pipelines.js";
import type { AnyQueue, QueueLike } from "../../shared/queues.js";
import { aPipeline, aQueue } from "../../shared/rules.js";
import type { PageSummary } from "../PageData.js";
import { MonitorList } from "./MonitorList.js";
import { PipelineMonitor } from "./PipelineMonitor.js";
import { QueueMonitor } from "./QueueMonitor.js";

/** How often counts are read for the chart of the last minute while nobody is looking. */
const SAMPLE_MS = 5000;

export type List<Source> = readonly Source[] | Store<readonly Source[]>;

/** The monitors of all the queues and pipelines that one dashboard shows. */
export class Monitors {
  readonly queueList: MonitorList<QueueLike, QueueMonitor>;
  readonly pipelineList: MonitorList<PipelineLike, PipelineMonitor>;
  readonly readOnly: boolean;
  readonly #stopSampling: () => void;
  #onChange: (() => void) | undefined;
  #isClosed = false;

  constructor(queues: List<QueueLike>, pipelines: List<PipelineLike>, readOnly: boolean) {
    const monitorQueue = (key: string, queue: QueueLike) =>
      new QueueMonitor(key, queue as AnyQueue);
    const monitorPipeline = (key: string, pipeline: PipelineLike) =>
      new PipelineMonitor(key, pipeline);
    this.queueList = new MonitorList("queue", aQueue, queues, monitorQueue);
    this.pipelineList = new MonitorList("pipeline", aPipeline, pipelines, monitorPipeline);
    this.readOnly = readOnly;
    this.sync();
    const sample = (): void => {
      if (!this.#onChange) for (const queue of this.queues) void queue.refresh();
    };
    this.#stopSampling = startInterval(SAMPLE_MS, sample, { keepAlive: false });
    sample();
  }

  get queues(): QueueMonitor[] {
    return this.queueList.monitors;
  }

  get pipelines(): PipelineMonitor[] {
    return this.pipelineList.monitors;
  }

  get summary(): PageSummary {
    return {
      readOnly: this.readOnly,
      queues: this.queues.map(({ summary }) => summary),
      pipelines: this.pipelines.map(({ summary }) => summary),
    };
  }

  /** Adds and drops monitors to match the application's lists. */
  sync(): void {
    const queues = this.#isClosed ? [] : this.queueList.read();
    const pipelines = this.#isClosed ? [] : this.pipelineList.read();
    this.queueList.update(queues, this.#onChange);
    this.pipelineList.update(pipelines, this.#onChange);
  }

  async refresh(): Promise<void> {
    this.sync();
    await Promise.all(this.queues.map((queue) => queue.refresh()));
  }

  /** From the next `refresh`, tells of every change. That costs a connection on PostgreSQL. */
  watch(onChange: () => void): void {
    this.#onChange = onChange;
  }

  unwatch(): void {
    this.#onChange = undefined;
    this.queueList.unwatch();
    this.pipelineList.unwatch();
  }

  close(): void {
    this.#isClosed = true;
    this.#stopSampling();
    this.sync();
  }
}
