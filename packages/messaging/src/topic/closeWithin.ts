import { aDuration, checkOptions, orInfinity, startTimer } from "@millrace/internal";
import type { MaybePromise } from "../base/MaybePromise.js";

/** However short the timeout, storage gets this long to take back what is in hand. */
const LEAST_DESTROY_MS = 100;

export interface TopicCloseOptions {
  /**
   * Milliseconds after which messages still in hand are handed back, and storage is no longer waited
   * for. Default: no limit, so a database that is away keeps `close` waiting.
   */
  timeout?: number;
}

/** A topic, or something that must end with one. */
export interface Closable {
  /** Takes no more messages, and resolves when those in hand are settled. */
  drain?(): Promise<unknown>;
  destroy(): MaybePromise<void>;
}

export async function closeWithin(
  caller: string,
  closable: Closable,
  options: TopicCloseOptions | undefined,
): Promise<void> {
  checkOptions(caller, options, { timeout: orInfinity(aDuration) });
  const timeout = options?.timeout ?? Infinity;
  const startedAt = performance.now();
  await waitAtMost(timeout, closable.drain?.());
  const leftMs = timeout - (performance.now() - startedAt);
  await waitAtMost(Math.max(leftMs, LEAST_DESTROY_MS), closable.destroy());
}

function waitAtMost(ms: number, work: unknown): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const cancel = startTimer(ms, () => resolve(undefined));
    Promise.resolve(work).then(resolve, reject).finally(cancel);
  });
}
