import type { Payloads } from "../../base/Payloads.js";
import type { RetryPolicy } from "../../base/retryDelay.js";
import type { Keep, WorkerLimits } from "../store/JobStore.js";

/** The queue's options that a worker follows, with their defaults filled in. */
export interface WorkerSettings {
  /** Begins every error message: `jobQueue "emails"`. */
  readonly caller: string;
  readonly retry: RetryPolicy;
  readonly limits: WorkerLimits;
  readonly keep: Keep;
  readonly ackTimeout: number;
  readonly timeout: number;
  readonly leaseMs: number;
  readonly maxBlockMs: number;
  readonly maxStalls: number;
  readonly prefetch: boolean;
  readonly hasDeadLetters: boolean;
  readonly payloads: Payloads;
}
