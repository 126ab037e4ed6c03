import { ACTIVE } from "../JobState.js";
import { REAP_LIMIT, type ReapRequest } from "../JobStore.js";
import type { LeaseUpdate, LiveWorker } from "../records.js";
import type { JobHeader, StoredWorker, Tables } from "./Tables.js";

/** A renewal far in the future is of a worker that died before the clock was set back. */
export function isAlive(worker: StoredWorker | undefined, now: number): boolean {
  return worker !== undefined && Math.abs(now - worker.renewedAt) < worker.leaseMs;
}

function heldBy({ jobs }: Tables, workerKey: number, limit = Infinity): JobHeader[] {
  return jobs.ranked(ACTIVE, workerKey, workerKey, limit);
}

export function liveWorkers(tables: Tables): LiveWorker[] {
  return tables.workers
    .entries()
    .map(([, worker]) => worker)
    .filter((worker) => worker.key > 0 && isAlive(worker, tables.now))
    .map(({ key, id, host, pid, concurrency, since }) => {
      return { id, host, pid, concurrency, since, active: heldBy(tables, key).length };
    });
}

/** `now` is from before any wait for the write lock, during which nobody could renew a lease. */
export function findReapable(tables: Tables, request: ReapRequest, now: number): JobHeader[] {
  const { jobs, workers, state } = tables;
  if (state.counters[ACTIVE] === 0) return [];
  const known = new Set<number | undefined>(request.knownTokens);
  const found = heldBy(tables, request.workerKey).filter(({ token }) => !known.has(token));
  let key = request.takesOver ? jobs.nextRank(ACTIVE, -Number.MAX_VALUE) : Infinity;
  for (; key < Infinity && found.length < REAP_LIMIT; key = jobs.nextRank(ACTIVE, key)) {
    const worker = workers.get(key);
    if (key === request.workerKey || isAlive(worker, now) || isAlive(worker, tables.now)) continue;
    found.push(...heldBy(tables, key, REAP_LIMIT));
  }
  return found.slice(0, REAP_LIMIT);
}

export function updateLeases({ jobs, state }: Tables, updates: readonly LeaseUpdate[]): boolean[] {
  state.revisions.counts++;
  return updates.map(({ seq, token, progress, flags, changedLogs: logs }) => {
    const job = jobs.header(seq);
    if (job?.state !== ACTIVE || job.token !== token) return false;
    jobs.change(job, logs === undefined ? { progress, flags } : { progress, flags, logs });
    return true;
  });
}
