import { show } from "@millrace/internal";
import type { QueueMode } from "../../base/persistence.js";
import type { JobQueue } from "../../queue/QueueApi.js";
import { portOf } from "../../queue/QueuePort.js";
import type { QueueRuntime } from "../../queue/QueueRuntime.js";
import { type JobStatus, STATES_OF } from "../../queue/store/JobState.js";
import type { JobRef } from "../../queue/watch/JobWatchers.js";

/** What `jobQueue` or `batchQueue` returns, whatever its data and storage. */
export interface QueueLike {
  readonly name: string;
  readonly inner: { readonly topic: object };
}

export type AnyQueue = JobQueue<unknown, unknown, QueueMode>;

/** The queue has passed `aQueue`. */
export function runtimeOf(queue: QueueLike): QueueRuntime {
  return portOf(queue.inner.topic)?.runtime as QueueRuntime;
}

export const JOB_STATUSES = /* @__PURE__ */ Object.keys(STATES_OF) as JobStatus[];

export function nameOfJob(job: JobRef): string {
  return typeof job === "number" ? `job ${job}` : `job with the id ${show(job.id)}`;
}

/** Makes a scheduled job due now, and says whether it was a scheduled job. */
export async function promote(queue: AnyQueue, ref: JobRef): Promise<boolean> {
  const job = await queue.getJob(ref);
  return job?.status === "scheduled" && queue.update(job.seq, { runAt: Date.now() });
}
