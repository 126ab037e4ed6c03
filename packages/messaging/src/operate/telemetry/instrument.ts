import { anArray, checkOptions, show, withMethods } from "@millrace/internal";
import type { PipelineLike } from "../shared/pipelines.js";
import { type AnyQueue, type QueueLike, runtimeOf } from "../shared/queues.js";
import { aPipeline, aQueue, checkEach } from "../shared/rules.js";
import {
  isPublished,
  publishJobs,
  publishSteps,
  publishWorkflowSteps,
  type StepSource,
} from "./publish.js";

export interface InstrumentOptions {
  /** Default: none. Only the jobs that this process runs or lends out are published. */
  queues?: readonly QueueLike[];
  /** Default: none. */
  pipelines?: readonly PipelineLike[];
  /** Default: none. Their steps are published as a pipeline's are. */
  workflows?: readonly StepSource[];
}

/** Each would be published twice over if it were instrumented again. */
const published = /* @__PURE__ */ new WeakSet<PipelineLike | StepSource>();

const aWorkflow = /* @__PURE__ */ withMethods("a workflow made by workflow", "on", "start", "work");

/**
 * Publishes what these queues, pipelines and workflows do on `node:diagnostics_channel`, until the
 * returned function is called. It keeps no process alive.
 */
export function instrument(options: InstrumentOptions): () => void {
  checkOptions("instrument", options, { queues: anArray, pipelines: anArray, workflows: anArray });
  checkEach("instrument", "queues", options?.queues ?? [], aQueue);
  checkEach("instrument", "pipelines", options?.pipelines ?? [], aPipeline);
  checkEach("instrument", "workflows", options?.workflows ?? [], aWorkflow);
  const queues = [...new Set(options?.queues as AnyQueue[])];
  const pipelines = [...new Set(options?.pipelines)];
  const workflows = [...new Set(options?.workflows)];
  const withSteps = [...pipelines, ...workflows];
  const repeated = queues.find(isPublished) ?? withSteps.find((one) => published.has(one));
  if (repeated) throw new Error(`instrument: ${show(repeated.name)} is already instrumented`);
  for (const queue of queues) runtimeOf(queue).checkUsable("instrument", true);

  for (const one of withSteps) published.add(one);
  const stops = [
    ...queues.map(publishJobs),
    ...pipelines.map(publishSteps),
    ...workflows.map(publishWorkflowSteps),
    ...withSteps.map((one) => () => published.delete(one)),
  ];
  return () => {
    for (const stop of stops.splice(0)) stop();
  };
}
