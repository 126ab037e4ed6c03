import { anArray, checkOptions, show } from "@millrace/internal";
import type { PipelineLike } from "../shared/pipelines.js";
import { type AnyQueue, type QueueLike, runtimeOf } from "../shared/queues.js";
import { aPipeline, aQueue, checkEach } from "../shared/rules.js";
import { isPublished, publishJobs, publishSteps } from "./publish.js";

export interface InstrumentOptions {
  /** Default: none. Only the jobs that this process runs or lends out are published. */
  queues?: readonly QueueLike[];
  /** Default: none. */
  pipelines?: readonly PipelineLike[];
}

/** Each would be published twice over if it were instrumented again. */
const publishedPipelines = /* @__PURE__ */ new WeakSet<PipelineLike>();

/**
 * Publishes what these queues and pipelines do on `node:diagnostics_channel`, until the returned
 * function is called. It keeps no process alive.
 */
export function instrument(options: InstrumentOptions): () => void {
  checkOptions("instrument", options, { queues: anArray, pipelines: anArray });
  checkEach("instrument", "queues", options?.queues ?? [], aQueue);
  checkEach("instrument", "pipelines", options?.pipelines ?? [], aPipeline);
  const queues = [...new Set(options?.queues as AnyQueue[])];
  const pipelines = [...new Set(options?.pipelines)];
  const repeated = queues.find(isPublished) ?? pipelines.find((one) => publishedPipelines.has(one));
  if (repeated) throw new Error(`instrument: ${show(repeated.name)} is already instrumented`);
  for (const queue of queues) runtimeOf(queue).checkUsable("instrument", true);

  for (const pipeline of pipelines) publishedPipelines.add(pipeline);
  const stops = [
    ...queues.map(publishJobs),
    ...pipelines.map(publishSteps),
    ...pipelines.map((pipeline) => () => publishedPipelines.delete(pipeline)),
  ];
  return () => {
    for (const stop of stops.splice(0)) stop();
  };
}
