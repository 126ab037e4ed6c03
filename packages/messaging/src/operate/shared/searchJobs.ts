// Long reads of a queue. Each goes through the jobs in short steps, and lets workers run in between.
import { afterIo, isError } from "@millrace/internal";
import { jobFromStore } from "../../queue/Job.js";
import { JobSearch, type SearchFilter } from "../../queue/JobSearch.js";
import type { QueueRuntime } from "../../queue/QueueRuntime.js";
import type { StoredJob } from "../../queue/store/records.js";

/** A part of a long read. By default it is the whole. */
export interface ScanRange {
  readonly after?: number | undefined;
  readonly timeMs?: number;
}

export interface Scanned<Found> {
  readonly found: Found;
  /** The `after` of the next part, if there is more to read. */
  readonly next: number | undefined;
  /** The last seq that the whole read covers. */
  readonly upTo: number;
}

export interface FailureGroup {
  readonly message: string;
  count: number;
  /** The seq of the last job in it. */
  seq: number;
}

const JOBS_IN_A_STEP = 200;
const SEQS_IN_A_STEP = 5000;

/** `step` says whether to go on. */
async function scan(search: JobSearch, step: () => Promise<boolean>, timeMs = Infinity) {
  const end = performance.now() + timeMs;
  while ((await step()) && !search.isDone && performance.now() < end) {
    await new Promise<void>(afterIo);
  }
  return { next: search.isDone ? undefined : search.after, upTo: search.lastSeq };
}

export async function findJobs(
  runtime: QueueRuntime,
  filter: SearchFilter,
  { after, timeMs, limit }: ScanRange & { readonly limit: number },
): Promise<Scanned<StoredJob[]>> {
  const search = new JobSearch(runtime, filter, after);
  const found: StoredJob[] = [];
  let size = limit;
  const step = async (): Promise<boolean> => {
    // Jobs can be large, so steps grow only once the first has not filled the page.
    found.push(...(await search.nextJobs(Math.min(size, JOBS_IN_A_STEP))));
    size *= 2;
    return found.length < limit;
  };
  const { next, upTo } = await scan(search, step, timeMs);
  const hasSurplus = found.splice(limit).length > 0;
  return { found, next: hasSurplus ? found.at(-1)?.seq : next, upTo };
}

export async function countJobs(
  runtime: QueueRuntime,
  filter: SearchFilter,
  { after, timeMs }: ScanRange = {},
): Promise<Scanned<number>> {
  const search = new JobSearch(runtime, filter, after);
  let found = 0;
  const step = async (): Promise<boolean> => {
    found += (await search.nextSeqs(SEQS_IN_A_STEP)).length;
    return true;
  };
  const end = await scan(search, step, timeMs);
  return { found, ...end };
}

/** Counts failed jobs by their error's message, the commonest first. */
export async function groupFailures(
  runtime: QueueRuntime,
  { after, timeMs, limit = Infinity }: ScanRange & { readonly limit?: number } = {},
): Promise<Scanned<FailureGroup[]>> {
  const search = new JobSearch(runtime, { status: "failed" }, after);
  const groups = new Map<string, FailureGroup>();
  const step = async (): Promise<boolean> => {
    for (const job of await search.nextJobs(JOBS_IN_A_STEP)) {
      const message = messageOf(runtime, job);
      const group = groups.get(message) ?? { message, count: 0, seq: 0 };
      group.count++;
      group.seq = job.seq;
      groups.set(message, group);
    }
    return groups.size < limit;
  };
  const end = await scan(search, step, timeMs);
  return { found: [...groups.values()].sort((a, b) => b.count - a.count), ...end };
}

export function messageOf({ payloads }: QueueRuntime, job: StoredJob): string {
  const { error } = jobFromStore({ ...job, data: undefined, result: undefined }, payloads);
  return isError(error) ? `${error.message}` : "";
}
