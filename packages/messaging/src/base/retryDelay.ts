import { aDuration, invalid } from "@millrace/internal";
import type { Backoff } from "@millrace/utils";

export interface RetryPolicy {
  readonly maxRetries: number;
  readonly backoff: Backoff;
}

/**
 * How long to wait after the given number of failures (from 1), or null to fail for good. Throws if
 * the backoff does, or if it gives nonsense.
 */
export function retryDelay(
  caller: string,
  { maxRetries, backoff }: RetryPolicy,
  failures: number,
  error: unknown,
): number | null {
  if (failures > maxRetries) return null;
  const delay = backoff(failures - 1, error);
  if (delay === null || aDuration.test(delay)) return delay;
  throw invalid(caller, "what retry.backoff returns", delay, `${aDuration.allowed}, or null`);
}
