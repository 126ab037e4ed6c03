/** The last three are finished. `compensating` also holds from `cancel` until the run has ended. */
export type WorkflowStatus =
  "queued" | "running" | "waiting" | "compensating" | "completed" | "failed" | "cancelled";

/** Which run of which workflow. */
export interface RunRef {
  readonly workflow: string;
  readonly id: string;
}

/** A run without its values and steps, which may be large. Times are milliseconds since 1970. */
export interface WorkflowSummary extends RunRef {
  readonly status: WorkflowStatus;
  readonly version: string | undefined;
  /** When `start` stored it. */
  readonly startedAt: number;
  readonly finishedAt: number | undefined;
  /** Why it failed or was cancelled. */
  readonly error: Error | undefined;
  /** The names of the messages that a waiting run would take. */
  readonly waitingFor: readonly string[];
  /** When a waiting or delayed run goes on, if nothing comes sooner. */
  readonly wakeAt: number | undefined;
  /** It is unfinished, and no live worker has its version. */
  readonly isStranded: boolean;
  readonly parent: RunRef | undefined;
}

export interface WorkflowReport<Input = unknown, Output = unknown> extends WorkflowSummary {
  /** What `start` was given, or the latest `restart`. */
  readonly input: Input;
  readonly output: Output | undefined;
  /** What the function last gave to `run.report`. */
  readonly report: unknown;
  /** In the order in which they began. */
  readonly steps: readonly WorkflowStep[];
}

/** A `wait` is a call of `waitFor`. A `compensation` has the name of the step that it undoes. */
export type WorkflowStepKind = "step" | "sleep" | "wait" | "child" | "all" | "compensation";

export interface WorkflowStep {
  /** For a wait, its messages' names with commas between them. */
  readonly name: string;
  readonly kind: WorkflowStepKind;
  /** A step is `waiting` in a backoff, and `aborted` if the run ended before it did. */
  readonly status: "running" | "waiting" | "completed" | "failed" | "aborted";
  readonly startedAt: number;
  readonly finishedAt: number | undefined;
  /** The attempts that have ended, but for those that a crash cut short. */
  readonly attempts: number;
  /** The end of a sleep, of a wait's timeout, or of a backoff. */
  readonly wakeAt: number | undefined;
  /** What the function got: for a wait, `{ name, value }`, or undefined at the timeout. */
  readonly result: unknown;
  /** Why it failed, or why its last attempt did. */
  readonly error: Error | undefined;
  /** The runs that a `child` or an `all` has started. */
  readonly children: readonly RunRef[];
}

/** What a step or a compensation has done in this process. */
export interface WorkflowStepEvent {
  readonly runId: string;
  readonly step: string;
  /** Tells apart the steps of one run that share a name. */
  readonly key: string;
  readonly kind: "step" | "compensation";
  /** Each `started` is ended by one of the last three; by `aborted` too if the run leaves to wait. */
  readonly event: "started" | "retrying" | "completed" | "failed" | "aborted";
  /** Which attempt this is, from 1. */
  readonly attempts: number;
  /** Milliseconds since it started, on the event that ends it. */
  readonly duration: number | undefined;
  readonly error: Error | undefined;
}
