import type { Store } from "@millrace/core";
import { startInterval } from "@millrace/internal";
import type { PipelineLike } from "../../shared/pipelines.js";
import type { AnyQueue, QueueLike } from "../../shared/queues.js";
import { aPipeline, aQueue, aWorkflow } from "../../shared/rules.js";
import type { WorkflowLike } from "../../shared/workflows.js";
import type { PageSummary } from "../PageData.js";
import { MonitorList } from "./MonitorList.js";
import { PipelineMonitor } from "./PipelineMonitor.js";
import { QueueMonitor } from "./QueueMonitor.js";
import { WorkflowMonitor } from "./WorkflowMonitor.js";

/** How often counts are read for the chart of the last minute while nobody is looking. */
const SAMPLE_MS = 5000;

export type List<Source> = readonly Source[] | Store<readonly Source[]>;

/** The monitors of all the queues, pipelines and workflows that one dashboard shows. */
export class Monitors {
  readonly queueList: MonitorList<QueueLike, QueueMonitor>;
  readonly pipelineList: MonitorList<PipelineLike, PipelineMonitor>;
  readonly workflowList: MonitorList<WorkflowLike, WorkflowMonitor>;
  readonly readOnly: boolean;
  readonly #stopSampling: () => void;
  #onChange: (() => void) | undefined;
  #isClosed = false;

  constructor(
    queues: List<QueueLike>,
    pipelines: List<PipelineLike>,
    workflows: List<WorkflowLike>,
    readOnly: boolean,
  ) {
    const monitorQueue = (key: string, queue: QueueLike) =>
      new QueueMonitor(key, queue as AnyQueue);
    const monitorPipeline = (key: string, pipeline: PipelineLike) =>
      new PipelineMonitor(key, pipeline);
    const monitorWorkflow = (key: string, workflow: WorkflowLike) =>
      new WorkflowMonitor(key, workflow);
    this.queueList = new MonitorList("queue", aQueue, queues, monitorQueue);
    this.pipelineList = new MonitorList("pipeline", aPipeline, pipelines, monitorPipeline);
    this.workflowList = new MonitorList("workflow", aWorkflow, workflows, monitorWorkflow);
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

  get workflows(): WorkflowMonitor[] {
    return this.workflowList.monitors;
  }

  get summary(): PageSummary {
    return {
      readOnly: this.readOnly,
      queues: this.queues.map(({ summary }) => summary),
      pipelines: this.pipelines.map(({ summary }) => summary),
      workflows: this.workflows.map(({ summary }) => summary),
    };
  }

  /** Adds and drops monitors to match the application's lists. */
  sync(): void {
    const queues = this.#isClosed ? [] : this.queueList.read();
    const pipelines = this.#isClosed ? [] : this.pipelineList.read();
    const workflows = this.#isClosed ? [] : this.workflowList.read();
    this.queueList.update(queues, this.#onChange);
    this.pipelineList.update(pipelines, this.#onChange);
    this.workflowList.update(workflows, this.#onChange);
  }

  async refresh(): Promise<void> {
    this.sync();
    await Promise.all([...this.queues, ...this.workflows].map((monitor) => monitor.refresh()));
  }

  /** From the next `refresh`, tells of every change. That costs a connection on PostgreSQL. */
  watch(onChange: () => void): void {
    this.#onChange = onChange;
  }

  unwatch(): void {
    this.#onChange = undefined;
    this.queueList.unwatch();
    this.pipelineList.unwatch();
    this.workflowList.unwatch();
  }

  close(): void {
    this.#isClosed = true;
    this.#stopSampling();
    this.sync();
  }
}
