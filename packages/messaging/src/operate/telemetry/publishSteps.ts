import { channel } from "node:diagnostics_channel";
import { onStepEvent } from "../observe/onStepEvent.js";
import type { PipelineLike } from "../observe/subjects.js";
import { STEP_CHANNEL, type StepMessage } from "./messages.js";

const RENAMED = { running: "started", success: "completed", error: "failed" } as const;

/** Returns the function that stops publishing. */
export function publishSteps(pipeline: PipelineLike): () => void {
  const steps = channel(STEP_CHANNEL);
  const open = new Map<string, object>();
  return onStepEvent(pipeline, ({ status, step, path, runId, attempts, duration, error }) => {
    if (!steps.hasSubscribers && open.size === 0) return;
    const event =
      status === "running" || status === "success" || status === "error" ? RENAMED[status] : status;
    const key = JSON.stringify([runId, path]);
    if (event === "started") open.set(key, {});
    const execution = open.get(key);
    if (event === "completed" || event === "failed" || event === "aborted") open.delete(key);
    const details = { step, runId, attempts, duration, error, execution };
    steps.publish({ event, pipeline: pipeline.name, ...details } satisfies StepMessage);
  });
}
