import { aDuration, check, sleep, startTimer, toError } from "@millrace/internal";
import { whenSettled } from "../base/async.js";
import type { AttemptPolicy } from "../steps/attemptPolicy.js";

type Work = (signal: AbortSignal) => unknown;

/** Does `work` under a policy. With neither retries nor a timeout, synchronous work stays so. */
export function attempt(
  work: Work,
  policy: AttemptPolicy,
  signal: AbortSignal,
  onRetry?: (error: Error) => void,
): unknown {
  return policy.maxRetries === 0
    ? withTimeout(work, policy.timeout, signal)
    : withRetries(work, policy, signal, onRetry);
}

async function withRetries(
  work: Work,
  { maxRetries, backoff, timeout }: AttemptPolicy,
  signal: AbortSignal,
  onRetry?: (error: Error) => void,
): Promise<unknown> {
  for (let retries = 0; ; retries++) {
    try {
      return await withTimeout(work, timeout, signal);
    } catch (thrown) {
      if (retries >= maxRetries || signal.aborted) throw thrown;
      const error = toError(thrown);
      const wait = backoff(retries, error);
      if (wait === null) throw thrown;
      check("retry", "the result of backoff", wait, aDuration);
      onRetry?.(error);
      await sleep(wait, signal);
      signal.throwIfAborted();
    }
  }
}

function withTimeout(work: Work, timeout: number | undefined, signal: AbortSignal): unknown {
  if (timeout === undefined) return work(signal);
  return new Promise((resolve, reject) => {
    const controller = new AbortController();
    const end = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
      cancelTimer();
      signal.removeEventListener("abort", onAbort);
      settle(outcome);
    };
    const abandon = end((reason) => {
      reject(reason);
      controller.abort(reason);
    });
    const onAbort = (): void => abandon(signal.reason);
    const cancelTimer = startTimer(timeout, () =>
      abandon(Object.assign(new Error(`Timed out after ${timeout} ms`), { name: "TimeoutError" })),
    );
    signal.addEventListener("abort", onAbort);
    whenSettled(() => work(controller.signal), end(resolve), end(reject));
  });
}
