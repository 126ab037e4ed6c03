import type { Payloads } from "../../base/Payloads.js";
import type { RetryPolicy } from "../../base/retryDelay.js";
import type { Keep, Limits } from "../store/JobStore.js";

/** The queue's options that a worker follows, with their defaults filled in. */
export interface WorkerSettings {
  /** Begins every error message: `jobQueue "emails"`. */
  readonly caller: string;
  readonly retry: RetryPolicy;
  readonly limits: Limits;
  readonly keep: Keep;
  readonly ackTimeout: number;
  readonly timeout: number;
  readonly leaseMs: number;
  readonly maxStalls: number;
  readonly payloads: Payloads;
}
