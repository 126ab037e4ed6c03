import { DeadlineTimer } from "../base/DeadlineTimer.js";
import { tryThen } from "../base/MaybePromise.js";
import { USER_TRANSACTION_RETRY_MS } from "../base/persistence.js";
import type { JobStore } from "./store/JobStore.js";

const RETRY_MS = 1000;

/** Drops finished jobs as they become `maxAge` old, until the returned function is called. */
export function expireJobs(
  store: JobStore,
  maxAge: number,
  onExpired: () => void,
  onError: (error: unknown) => void,
): () => void {
  const timer = new DeadlineTimer(expire, { keepAlive: false });
  let isStopped = false;

  function again(ms: number): void {
    if (!isStopped) timer.within(ms);
  }

  function expired(nextInMs: number): void {
    // A busy queue always has a job that is about to be too old, so they go in batches.
    again(nextInMs && Math.max(nextInMs, Math.min(maxAge / 10, 1000)));
    onExpired();
  }

  function failed(error: unknown): void {
    again(RETRY_MS);
    onError(error);
  }

  function expire(): void {
    if (store.inUserTransaction) again(USER_TRANSACTION_RETRY_MS);
    else tryThen(() => store.expire(maxAge), expired, failed);
  }

  again(0);
  return () => {
    isStopped = true;
    timer.cancel();
  };
}
