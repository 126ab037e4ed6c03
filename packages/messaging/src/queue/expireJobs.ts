import { DeadlineTimer } from "../base/DeadlineTimer.js";
import { andThen, tryThen } from "../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../base/persistence.js";
import type { JobStore } from "./store/JobStore.js";

const RETRY_MS = 1000;
/** While no finished job is kept, it looks no more often than this for those of other processes. */
const IDLE_MS = 5000;

export interface Expiry {
  /** Jobs may have finished in this process. */
  finished(): void;
  stop(): void;
}

/** Drops finished jobs as they become `maxAge` old. */
export function expireJobs(
  store: JobStore,
  maxAge: number,
  onExpired: () => void,
  onError: (error: unknown) => void,
): Expiry {
  const timer = new DeadlineTimer(expire, { keepAlive: false });
  // A busy queue always has a job that is about to be too old, so they go in batches.
  const batchMs = Math.min(Math.max(maxAge / 10, 50), 1000);
  let isStopped = false;

  function again(ms: number): void {
    if (!isStopped) timer.within(ms);
  }

  function waitAfter(nextInMs: number): number {
    const { keptCompleted, keptFailed } = store.counts();
    if (keptCompleted + keptFailed === 0) return Math.max(maxAge, IDLE_MS);
    return nextInMs && Math.max(nextInMs, batchMs);
  }

  function expired(waitMs: number): void {
    again(waitMs);
    onExpired();
  }

  function failed(error: unknown): void {
    again(RETRY_MS);
    onError(error);
  }

  function expire(): void {
    if (store.inUserTransaction) again(USER_TRANSACTION_RETRY_MS);
    else tryThen(() => andThen(store.expire(maxAge), waitAfter), expired, failed);
  }

  again(0);
  return {
    finished: () => again(Math.max(maxAge, batchMs)),
    stop() {
      isStopped = true;
      timer.cancel();
    },
  };
}
