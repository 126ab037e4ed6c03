import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  ACTIVE,
  COMPLETED,
  FAILED,
  RETRYING,
  SCHEDULED,
  STATUS_OF,
  WAITING,
} from "../../src/queue/store/JobState.js";
import { everyStorage } from "../support/storages.js";
import { drive, HOUR } from "../support/stores.js";

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const newJob = fc.record({
  priority: fc.constantFrom(0, 0, 1, -1),
  delay: fc.constantFrom(0, 0, 0, 0, HOUR),
  group: maybe("a", "b", "c"),
  dedupeKey: maybe(undefined, undefined, "x", "y"),
});
const step = fc.oneof(
  fc.record({ add: fc.array(newJob, { minLength: 1, maxLength: 5 }) }),
  fc.record({ claim: fc.integer({ min: 1, max: 4 }) }),
  fc.record({
    settle: fc.nat(),
    state: fc.constantFrom(COMPLETED, COMPLETED, FAILED, RETRYING, WAITING),
  }),
  fc.record({ edit: fc.constantFrom("remove", "retry"), pick: fc.nat() }),
);

/** The rules, with no index and no cleverness. It leaves open only which lane's turn it is. */
class Model {
  jobs = [];

  constructor(readonly groupConcurrency: number | undefined) {}

  twinOf = ({ dedupeKey }) =>
    this.jobs.find((job) => dedupeKey && job.dedupeKey === dedupeKey && job.state < COMPLETED);

  /** The first job of each lane that has room, where no other such job has a better priority. */
  get claimable() {
    const holds = (job) =>
      job.state === ACTIVE || (job.state === RETRYING && this.groupConcurrency === 1);
    const hasRoom = ({ group }) =>
      !group ||
      this.jobs.filter((job) => job.group === group && holds(job)).length <
        (this.groupConcurrency ?? Infinity);
    const waiting = this.jobs.filter((job) => job.state === WAITING && hasRoom(job));
    const isBehind = (job) =>
      waiting.some((other) => other.keepsPlace && other.group === job.group);
    const free = waiting.filter((job) => job.keepsPlace || !isBehind(job));
    const best = free.filter((job) => free.every((other) => job.priority <= other.priority));
    return best.filter((job) => best.find((other) => other.group === job.group) === job);
  }
}

async function play(s, model: Model, action, leases) {
  if (action.add) {
    const seqs = await s.add(...action.add);
    action.add.forEach((job, i) => {
      const twin = model.twinOf(job);
      if (twin) expect(seqs[i]).toBe(twin.seq);
      else model.jobs.push({ ...job, seq: seqs[i], state: job.delay ? SCHEDULED : WAITING });
    });
  } else if (action.claim) {
    const claimed = await s.claim(action.claim, { groupConcurrency: model.groupConcurrency });
    for (const lease of claimed) {
      const job = model.claimable.find(({ seq }) => seq === lease.seq);
      expect(job, `job ${lease.seq} may be claimed`).toBeDefined();
      job.state = ACTIVE;
      job.keepsPlace = job.group !== undefined && model.groupConcurrency === 1;
    }
    if (claimed.length < action.claim) expect(model.claimable).toEqual([]);
    leases.push(...claimed);
  } else if (action.edit && model.jobs.length > 0) {
    const job = model.jobs[action.pick % model.jobs.length];
    expect(await s[action.edit](job.seq)).toBe(action.edit === "remove" || job.state === FAILED);
    if (action.edit === "remove") model.jobs = model.jobs.filter((other) => other !== job);
    else if (job.state === FAILED)
      Object.assign(job, model.twinOf(job) && { dedupeKey: undefined }, {
        state: WAITING,
        keepsPlace: false,
      });
  } else if (!action.edit && leases.length > 0) {
    const [lease] = leases.splice(action.settle % leases.length, 1);
    const job = model.jobs.find(({ seq }) => seq === lease.seq);
    expect(await s.settle([lease], { state: action.state, delay: HOUR })).toEqual([
      job !== undefined,
    ]);
    if (job) job.state = action.state;
  }
}

describe.each(everyStorage)("the job store on $name", (storage) => {
  it("agrees with a naive model under random operations", async () => {
    const persistence = storage.create()();
    let queues = 0;
    const steps = fc.array(step, { minLength: 30, maxLength: 80 });
    const property = fc.asyncProperty(maybe(1, 2), steps, async (groupConcurrency, actions) => {
      const s = drive(persistence, `queue ${queues++}`);
      const model = new Model(groupConcurrency);
      const leases = [];
      for (const action of actions) await play(s, model, action, leases);
      const summary = await s.store.summary();
      summary.scheduled += summary.retrying;
      for (const status of new Set(STATUS_OF)) {
        const expected = model.jobs
          .filter((job) => STATUS_OF[job.state] === status)
          .map((job) => job.seq);
        expect(await s.list({ status })).toEqual(expected);
        expect(summary[status]).toBe(expected.length);
      }
    });
    await fc.assert(property, { seed: 4, numRuns: 40 });
  });
});
