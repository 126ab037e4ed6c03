import { listJobs } from "../../src/queue/JobSearch.js";
import { COMPLETED } from "../../src/queue/store/JobState.js";
import { newStore } from "../../src/queue/store/openStore.js";
import { plainJob } from "../../src/queue/store/records.js";

export const HOUR = 3_600_000;
export const KEEP_ALL = { completed: Infinity, failed: Infinity };

let numbers = 2 ** 47;

/** A job store with defaults for everything that a test does not care about. */
export function drive(persistence, name = "jobs") {
  const store = newStore(persistence, name, "test");
  const leased = (jobs, token) =>
    jobs.map(({ seq, data, attempts, stalls, group, priority, flags }) => {
      return { seq, data, attempts, stalls, group, priority, flags, token, progress: 0 };
    });
  async function newWorker(leaseMs = HOUR) {
    const key = ++numbers;
    const worker = { key, heartbeat: key, leaseMs, id: "test", host: "", pid: 0, concurrency: 1 };
    await store.saveWorker(worker);
    return worker;
  }
  let usual;
  const usualWorker = () => {
    usual ??= newWorker();
    return usual;
  };
  return {
    store,
    newWorker,
    add: async (...jobs) => store.add(jobs.map((job) => ({ ...plainJob("data"), ...job }))),
    async claim(limit, limits = {}, given = undefined) {
      const worker = given ?? (await usualWorker());
      const token = ++numbers;
      const request = { worker, limit, prefetch: 0, token, limits };
      const { jobs, wakeInMs } = (await store.settleAndClaim([], KEEP_ALL, request)).claim;
      return Object.defineProperty(leased(jobs, token), "wakeInMs", { value: wakeInMs });
    },
    async reap() {
      const { key } = await newWorker();
      const token = ++numbers;
      const reaped = await store.reap({ workerKey: key, token, knownTokens: [], takesOver: true });
      return leased(
        reaped.map(({ job }) => job),
        token,
      );
    },
    async settle(leases, outcome = {}, keep = KEEP_ALL) {
      const outcomes = leases.map((lease) => ({
        ...lease,
        state: COMPLETED,
        delay: 0,
        ...outcome,
      }));
      return (await store.settleAndClaim(outcomes, keep, undefined)).accepted;
    },
    remove: async (seq) => (await store.remove([seq])).length > 0,
    retry: async (seq) => (await store.retry([seq])).length > 0,
    get: async (seq) => (await store.get([seq]))[0],
    list: async (page = {}) => seqs(await listJobs({ store }, { limit: 1000, ...page })),
  };
}

export const seqs = (jobs) => jobs.map((job) => job.seq);
