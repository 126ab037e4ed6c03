import { channel } from "node:diagnostics_channel";
import { type Job, jobFromLease } from "../../queue/Job.js";
import type { Lease } from "../../queue/worker/Lease.js";
import { onStepEvent, type PipelineLike } from "../shared/pipelines.js";
import { type AnyQueue, runtimeOf } from "../shared/queues.js";
import { JOB_CHANNEL, type JobMessage, STEP_CHANNEL, type StepMessage } from "./messages.js";

interface OpenAttempt {
  readonly lease: Lease;
  readonly execution: object;
}

export function isPublished(queue: AnyQueue): boolean {
  return runtimeOf(queue).worker.onLetGo !== undefined;
}

/** Returns the function that stops publishing. */
export function publishJobs(queue: AnyQueue): () => void {
  const jobs = channel(JOB_CHANNEL);
  const { worker } = runtimeOf(queue);
  const open = new Map<number, OpenAttempt>();

  function publish(event: JobMessage["event"], job: Job, ends: boolean): void {
    const execution = open.get(job.seq)?.execution;
    if (ends) open.delete(job.seq);
    if (!jobs.hasSubscribers) return;
    jobs.publish({ event, queue: queue.name, job, execution } satisfies JobMessage);
  }

  function abort(lease: Lease): void {
    if (open.get(lease.seq)?.lease === lease) publish("aborted", jobFromLease(lease), true);
  }

  function start(job: Job): void {
    const earlier = open.get(job.seq);
    if (earlier) abort(earlier.lease);
    // An earlier listener may have removed the job, which then never runs.
    const lease = worker.held.get(job.seq);
    if (!lease || !jobs.hasSubscribers) return;
    open.set(job.seq, { lease, execution: {} });
    publish("started", job, false);
  }

  const stops = [
    queue.on("started", start),
    ...(["progress", "stalled"] as const).map((event) =>
      queue.on(event, (job) => publish(event, job, false)),
    ),
    ...(["completed", "retrying", "failed"] as const).map((event) =>
      queue.on(event, (job) => publish(event, job, true)),
    ),
  ];
  // The event of an accepted outcome follows in the same turn. An attempt still open after it has none.
  worker.onLetGo = (lease) => {
    if (open.size > 0) queueMicrotask(() => abort(lease));
  };
  return () => {
    for (const stop of stops) stop();
    worker.onLetGo = undefined;
    open.clear();
  };
}

type StepDetails = Omit<StepMessage, "pipeline" | "execution">;

/** What `workflow` of `@millrace/orchestrate/workflow` returns, as far as telemetry needs it. */
export interface StepSource {
  readonly name: string;
  on(
    event: "step",
    listener: (step: StepDetails & { readonly key: string; readonly kind: string }) => void,
  ): () => void;
}

/** `place` tells a step apart from the others of its run. */
function stepPublisher(pipeline: string): (place: unknown, details: StepDetails) => void {
  const steps = channel(STEP_CHANNEL);
  const open = new Map<string, object>();
  return (place, details) => {
    if (!steps.hasSubscribers && open.size === 0) return;
    const { event, runId } = details;
    const key = JSON.stringify([runId, place]);
    if (event === "started") open.set(key, {});
    const execution = open.get(key);
    if (event === "completed" || event === "failed" || event === "aborted") open.delete(key);
    steps.publish({ ...details, pipeline, execution } satisfies StepMessage);
  };
}

const EVENT_OF_STATUS = { running: "started", success: "completed", error: "failed" } as const;

/** Returns the function that stops publishing. */
export function publishSteps(pipeline: PipelineLike): () => void {
  const publish = stepPublisher(pipeline.name);
  return onStepEvent(pipeline, ({ status, step, path, runId, attempts, duration, error }) => {
    const event =
      status === "running" || status === "success" || status === "error"
        ? EVENT_OF_STATUS[status]
        : status;
    publish(path, { event, step, runId, attempts, duration, error });
  });
}

/** Returns the function that stops publishing. */
export function publishWorkflowSteps(workflow: StepSource): () => void {
  const publish = stepPublisher(workflow.name);
  return workflow.on("step", ({ key, kind, step, ...details }) =>
    publish(key, { ...details, step: kind === "compensation" ? `${step}/compensate` : step }),
  );
}
