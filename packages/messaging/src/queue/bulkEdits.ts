import { afterIo, isThenable, sleep } from "@millrace/internal";
import { andThen, type MaybePromise } from "../base/MaybePromise.js";
import { JobSearch, type SearchFilter } from "./JobSearch.js";
import type { QueueRuntime } from "./QueueRuntime.js";

export type BulkEdit = "remove" | "retry" | "promote";

const STATUS_OF_EDIT = { remove: undefined, retry: "failed", promote: "scheduled" } as const;

/** A chunk is sized to take about this long. */
const CHUNK_MS = 15;
const FIRST_CHUNK = 200;
const SMALLEST_CHUNK = 25;
const LARGEST_CHUNK = 2000;
/**
 * SQLite's write lock is not fair: another process looks for it at growing intervals. So the lock
 * is left free for a while after each stretch of holding it.
 */
const HOLD_MS = 40;
const RELEASE_MS = 12;

/** Edits some jobs, and tells this process's worker and watchers. Gives the seqs that it changed. */
export function editJobs(
  runtime: QueueRuntime,
  edit: BulkEdit,
  seqs: readonly number[],
  status?: SearchFilter["status"],
): MaybePromise<number[]> {
  const { store } = runtime;
  const editing = edit === "remove" ? store.remove(seqs, status) : store[edit](seqs);
  const told = andThen(editing, (edited) => {
    if (edited.length > 0) runtime.edited(edit === "remove" ? edited : []);
    return edited;
  });
  if (edit === "remove" && isThenable(told)) runtime.worker.dispatcher.withhold(seqs, told);
  return told;
}

/** Edits every job that matches, in chunks between which other work goes on. Says how many. */
export async function editAll(
  runtime: QueueRuntime,
  edit: BulkEdit,
  filter: SearchFilter,
): Promise<number> {
  const { store } = runtime;
  const status = STATUS_OF_EDIT[edit] ?? filter.status;
  if (status !== (filter.status ?? status)) return 0;
  const search = new JobSearch(runtime, { ...filter, status });
  let [edited, size, heldMs] = [0, FIRST_CHUNK, 0];
  for (;;) {
    const began = Date.now();
    const step = andThen(search.nextSeqs(size), (seqs) =>
      seqs.length > 0 ? editJobs(runtime, edit, seqs, status) : [],
    );
    const count = (isThenable(step) ? await step : step).length;
    const ms = Date.now() - began;
    edited += count;
    if (search.isDone) return edited;
    // A round trip blocks nobody, so there chunks only grow.
    if (ms > CHUNK_MS && !store.isAsync) size = Math.max(size >> 1, SMALLEST_CHUNK);
    else if (ms < CHUNK_MS / 2 || store.isAsync)
      size = Math.min(Math.ceil(size * 1.5), LARGEST_CHUNK);
    if (count > 0 && store.database && !store.isAsync) heldMs += ms;
    if (heldMs < HOLD_MS) await new Promise<void>((resolve) => afterIo(resolve));
    else await sleep(RELEASE_MS);
    if (heldMs >= HOLD_MS) heldMs = 0;
    runtime.checkUsable(`${edit}All`);
  }
}
