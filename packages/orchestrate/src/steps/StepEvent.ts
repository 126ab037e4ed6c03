import type { StepPath } from "./StepError.js";

/**
 * Each `running` is followed by exactly one `success`, `error` or `aborted`, with a `retrying` for
 * each failed attempt in between. The others stand alone, as does the `error` of a raw step.
 */
export type StepEventStatus =
  "running" | "retrying" | "success" | "error" | "aborted" | "skipped" | "restored" | "compensated";

/** An entry of a pipeline's `log`. It holds no results, so the log keeps none alive. */
export interface StepEvent {
  /** The step's name; inside a child pipeline, as in `"child/inner"`. */
  readonly step: string;
  readonly path: StepPath;
  readonly status: StepEventStatus;
  /** Undefined for a trigger of a pipeline without `persistence`. */
  readonly runId: string | undefined;
  /** Milliseconds since the epoch. */
  readonly timestamp: number;
  readonly attempts: number;
  /** Milliseconds since the step started, on the event that ends it. */
  readonly duration: number | undefined;
  readonly error: Error | undefined;
}
