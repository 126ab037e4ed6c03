import { COMPLETED } from "../../src/queue/store/JobState.js";
import { newStore } from "../../src/queue/store/openStore.js";
import { plainJob } from "../../src/queue/store/plainJob.js";

export const HOUR = 3_600_000;
export const KEEP_ALL = { completed: Infinity, failed: Infinity };

let tokens = 2 ** 52;

/** A job store with defaults for everything that a test does not care about. */
export function drive(persistence, name = "jobs") {
  const store = newStore(persistence, name, "test");
  const leased = (jobs, token) =>
    jobs.map(({ seq, data, attempts, stalls, group }) => ({
      seq,
      data,
      attempts,
      stalls,
      group,
      token,
      progress: 0,
    }));
  return {
    store,
    add: async (...jobs) => store.add(jobs.map((job) => ({ ...plainJob("data"), ...job }))),
    async claim(limit, limits = {}, leaseMs = HOUR) {
      const token = ++tokens;
      const { jobs, wakeInMs } = await store.claim({ limit, token, leaseMs, limits });
      return Object.defineProperty(leased(jobs, token), "wakeInMs", { value: wakeInMs });
    },
    async reap() {
      const token = ++tokens;
      return leased(await store.reap({ limit: 100, token, leaseMs: HOUR }), token);
    },
    settle: async (leases, outcome = {}, keep = KEEP_ALL) =>
      store.settle(
        leases.map((lease) => ({ ...lease, state: COMPLETED, delay: 0, ...outcome })),
        keep,
      ),
    get: async (seq) => (await store.get([seq]))[0],
    list: async (page = {}) => seqs(await store.list({ after: 0, limit: 1000, ...page })),
  };
}

export const seqs = (jobs) => jobs.map((job) => job.seq);
