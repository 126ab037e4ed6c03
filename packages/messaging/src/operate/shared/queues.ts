import { afterIo } from "@millrace/internal";
import type { QueueMode } from "../../base/persistence.js";
import type { JobQueue } from "../../queue/QueueApi.js";
import { portOf } from "../../queue/QueuePort.js";
import type { QueueRuntime } from "../../queue/QueueRuntime.js";
import { comparePositions, type JobPosition } from "../../queue/store/JobRange.js";

/** What `jobQueue` or `batchQueue` returns, whatever its data and storage. */
export interface QueueLike {
  readonly name: string;
  readonly inner: { readonly topic: object };
}

export type AnyQueue = JobQueue<unknown, unknown, QueueMode>;

/** The queue has passed `aQueue`. */
export function runtimeOf(queue: QueueLike): QueueRuntime {
  return portOf(queue.inner.topic)?.runtime as QueueRuntime;
}

const JOBS_AT_A_TIME = 500;

/** Retries every job that has failed by now, once even if it fails again, and says how many. */
export async function retryFailed(queue: AnyQueue): Promise<number> {
  const { store } = runtimeOf(queue);
  const status = "failed";
  const [last] = await store.browse({ status, from: undefined, direction: -1, limit: 1 });
  let retried = 0;
  let from: JobPosition | undefined;
  while (last) {
    const page = await store.browse({ status, from, direction: 1, limit: JOBS_AT_A_TIME });
    const due = page.filter((position) => comparePositions(position, last) <= 0);
    for (const { seq } of due) if (await queue.retry(seq)) retried++;
    if (due.length < JOBS_AT_A_TIME) break;
    from = due.at(-1);
    // Synchronous storage would otherwise hold the process until the end.
    await new Promise<void>(afterIo);
  }
  return retried;
}
