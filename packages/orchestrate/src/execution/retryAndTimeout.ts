import {
  aDuration,
  check,
  newAbortController,
  sleep,
  startTimer,
  toError,
} from "@millrace/internal";
import { timeoutError, whenSettled } from "../base/async.js";
import type { AttemptPolicy } from "../steps/attemptPolicy.js";
import type { StepPath } from "../steps/StepError.js";
import type { ExecutionContext } from "./ExecutionContext.js";

type Work = (signal: AbortSignal) => unknown;

/** The work of a task, an item or a compensation, and how it is to be tried. */
export interface Attempts {
  readonly context: ExecutionContext;
  /** Where its retries are stored, so that a resumed run goes on counting and waiting. */
  readonly path: StepPath;
  readonly policy: AttemptPolicy;
  readonly signal: AbortSignal;
  readonly work: Work;
  onRetry?(error: Error): void;
}

/** Does work under its policy. With neither retries nor a timeout, synchronous work stays so. */
export function attempt(attempts: Attempts): unknown {
  return attempts.policy.maxRetries === 0 ? attemptOnce(attempts) : withRetries(attempts);
}

async function withRetries(attempts: Attempts): Promise<unknown> {
  const { context, path, policy, signal } = attempts;
  const stored = context.journal?.find(path)?.retry;
  if (stored) {
    // A clock that was set back must not lengthen the wait.
    const left = stored.wait - Math.max(Date.now() - stored.failedAt, 0);
    if (left > 0) {
      context.journal?.recovery.beforeWait();
      await sleep(left, signal);
    }
  }
  for (let retries = stored?.count ?? 0; ; retries++) {
    try {
      return await attemptOnce(attempts);
    } catch (thrown) {
      if (retries >= policy.maxRetries || signal.aborted) throw thrown;
      const error = toError(thrown);
      const wait = policy.backoff(retries, error);
      if (wait === null) throw thrown;
      check("retry", "the result of backoff", wait, aDuration);
      if (context.journal) {
        await context.store({ path, retry: { count: retries + 1, failedAt: Date.now(), wait } });
        signal.throwIfAborted();
      }
      attempts.onRetry?.(error);
      await sleep(wait, signal);
      signal.throwIfAborted();
    }
  }
}

function attemptOnce({ context, work, policy, signal }: Attempts): unknown {
  const marked = context.journal?.recovery.beforeAttempt();
  if (!marked) return withTimeout(work, policy.timeout, signal);
  return marked.catch(context.halt).then(() => {
    signal.throwIfAborted();
    return withTimeout(work, policy.timeout, signal);
  });
}

function withTimeout(work: Work, timeout: number | undefined, signal: AbortSignal): unknown {
  if (timeout === undefined) return work(signal);
  return new Promise((resolve, reject) => {
    const controller = newAbortController();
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
    const cancelTimer = startTimer(timeout, () => abandon(timeoutError(timeout)));
    signal.addEventListener("abort", onAbort);
    whenSettled(() => work(controller.signal), end(resolve), end(reject));
  });
}
