import type { Job } from "../../queue/Job.js";

/** The name of the channel that carries `JobMessage`s. */
export const JOB_CHANNEL = "millrace:job";
/** The name of the channel that carries `StepMessage`s. */
export const STEP_CHANNEL = "millrace:step";

export interface JobMessage {
  /**
   * A queue's own events, and `aborted` for an attempt that ends with no outcome: its job was
   * removed or handed back, or its lease was lost.
   */
  readonly event:
    | "started"
    | "progress"
    | "completed"
    | "retrying"
    | "failed"
    | "stalled"
    | "aborted";
  readonly queue: string;
  readonly job: Job;
  /**
   * The same object from `started` until the one `completed`, `retrying`, `failed` or `aborted` that
   * ends the attempt, for use as a WeakMap's key. Undefined for an attempt that was not seen to start.
   */
  readonly execution: object | undefined;
}

export interface StepMessage {
  /** Each `started` is ended by one `completed`, `failed` or `aborted`. Retries fall in between. */
  readonly event:
    | "started"
    | "retrying"
    | "completed"
    | "failed"
    | "aborted"
    | "skipped"
    | "restored"
    | "compensated";
  /** The name of the pipeline, or of the workflow. */
  readonly pipeline: string;
  /** Inside a child pipeline, as in `"child/inner"`. */
  readonly step: string;
  /** Undefined for a trigger of a pipeline without `persistence`. */
  readonly runId: string | undefined;
  readonly attempts: number;
  /** Milliseconds since the step started, on the message that ends it. */
  readonly duration: number | undefined;
  readonly error: Error | undefined;
  /** The same object from `started` to the end. Undefined for a step that was not seen to start. */
  readonly execution: object | undefined;
}
