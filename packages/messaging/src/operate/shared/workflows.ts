import { jobFromStore } from "../../queue/Job.js";
import { type QueueLike, runtimeOf } from "./queues.js";
import { findJobs } from "./searchJobs.js";

/**
 * What `workflow` or `openWorkflow` of `@millrace/orchestrate/workflow` returns. It is known by its
 * shape alone.
 */
export interface WorkflowLike {
  readonly name: string;
  listRuns(options: {
    status?: WorkflowRunLike["status"];
    search?: string;
    after?: string;
    limit?: number;
  }): Promise<WorkflowRunLike[]>;
  getRun(id: string): Promise<WorkflowReportLike | undefined>;
  /** Each workflow has names and values of its own, which it checks. */
  send(id: string, name: never, value: never, options?: { key?: string }): Promise<boolean>;
  cancel(id: string, reason?: string): Promise<boolean>;
  retry(id: string, options?: { from?: string }): Promise<boolean>;
  on<Event extends keyof WorkflowEventsLike>(
    event: Event,
    listener: (argument: WorkflowEventsLike[Event]) => void,
  ): () => void;
}

export interface WorkflowEventsLike {
  step: {
    readonly step: string;
    readonly kind: string;
    readonly event: string;
    readonly duration: number | undefined;
  };
  finished: { readonly status: "completed" | "failed" | "cancelled" };
}

export interface RunRefLike {
  readonly workflow: string;
  readonly id: string;
}

export interface WorkflowRunLike extends RunRefLike {
  readonly status:
    | "queued"
    | "running"
    | "waiting"
    | "compensating"
    | "completed"
    | "failed"
    | "cancelled";
  readonly version: string | undefined;
  readonly startedAt: number;
  readonly finishedAt: number | undefined;
  readonly error: Error | undefined;
  readonly waitingFor: readonly string[];
  readonly wakeAt: number | undefined;
  readonly isStranded: boolean;
  readonly parent: RunRefLike | undefined;
}

export interface WorkflowReportLike extends WorkflowRunLike {
  readonly input: unknown;
  readonly output: unknown;
  readonly report: unknown;
  readonly steps: readonly WorkflowStepLike[];
}

export interface WorkflowStepLike {
  readonly name: string;
  readonly kind: string;
  readonly status: string;
  readonly startedAt: number;
  readonly finishedAt: number | undefined;
  readonly attempts: number;
  readonly wakeAt: number | undefined;
  readonly result: unknown;
  readonly error: Error | undefined;
  readonly children: readonly RunRefLike[];
}

export const WORKFLOW_STATUSES: readonly WorkflowRunLike["status"][] = [
  "queued",
  "running",
  "waiting",
  "compensating",
  "completed",
  "failed",
  "cancelled",
];

/**
 * The workflow whose runs are a queue's jobs, if there is one. An application's own queue may have
 * such a name too, so a job is looked at as well: a run's has its id as both data and dedupe key.
 */
export async function workflowOf(queue: QueueLike): Promise<string | undefined> {
  const name = /^workflow(?:@[^:]+)?:(.+)$/s.exec(queue.name)?.[1];
  if (name === undefined) return undefined;
  const runtime = runtimeOf(queue);
  const [stored] = (await findJobs(runtime, {}, { limit: 1 })).found;
  if (stored?.dedupeKey === undefined) return undefined;
  const { data, dedupeKey } = jobFromStore(stored, runtime.payloads);
  return data === dedupeKey ? name : undefined;
}
