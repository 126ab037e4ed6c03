// The same random operations must give the same answers on every storage.
import fc from "fast-check";
import { expect, it } from "vitest";
import { COMPLETED, FAILED, RETRYING, WAITING } from "../../src/queue/store/JobState.js";
import { memory, postgres, sqlite } from "../support/storages.js";
import { drive, HOUR } from "../support/stores.js";

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const groups = ["a", "b", "c", "d"];
const rateLimit = (...maxima) =>
  maybe(undefined, ...maxima.map((max) => ({ max, windowMs: HOUR })));
const pick = fc.nat();

const newJob = fc.record({
  priority: fc.constantFrom(0, 0, 0, 1, -1),
  delay: fc.constantFrom(0, 0, 0, 0, HOUR),
  group: maybe(...groups),
  id: maybe(...Array(8).fill(undefined), "x", "y"),
  dedupeKey: maybe(...Array(4).fill(undefined), "x", "y"),
  replaces: fc.boolean(),
  data: fc.constantFrom("one", "two"),
});
const limits = fc.record({
  groupConcurrency: maybe(1, 1, 2),
  groupRateLimit: rateLimit(4),
  rateLimit: rateLimit(25),
});
const storedLimits = fc.record(
  { concurrency: maybe(1, 3), rateLimit: rateLimit(2, 30) },
  { requiredKeys: [] },
);
const weighted = (weight, fields) => ({ weight, arbitrary: fc.record(fields) });
const step = fc.oneof(
  weighted(5, { add: fc.array(newJob, { minLength: 1, maxLength: 6 }) }),
  weighted(7, { claim: fc.integer({ min: 1, max: 7 }) }),
  weighted(8, { settle: fc.constantFrom(COMPLETED, COMPLETED, FAILED, RETRYING, WAITING), pick }),
  weighted(3, { edit: fc.constantFrom("remove", "retry", "promote"), pick }),
  weighted(1, { update: fc.record({ priority: maybe(-1, 1), runAt: maybe(1, 8e12) }), pick }),
  weighted(1, { setLimits: storedLimits, group: maybe(...groups) }),
  weighted(1, { limits }),
);

/** Gives all that the store answered. Seqs can have gaps, so a job goes by the order of its add. */
async function play(s, firstLimits, actions) {
  const [answers, known, leases] = [[], [], []];
  const nameOf = (seq) => (known.includes(seq) ? known.indexOf(seq) : known.push(seq) - 1);
  const keep = { completed: 4, failed: 3 };
  let workerLimits = firstLimits;
  for (const action of actions) {
    const seq = known[action.pick % known.length] ?? 0;
    if (action.add) {
      answers.push((await s.add(...action.add)).map(nameOf));
    } else if (action.claim) {
      const claimed = await s.claim(action.claim, workerLimits);
      leases.push(...claimed);
      answers.push(claimed.map((lease) => [nameOf(lease.seq), lease.data, lease.attempts]));
    } else if ("settle" in action) {
      const ended = leases.splice(action.pick % (leases.length || 1), 1);
      answers.push(await s.settle(ended, { state: action.settle, delay: HOUR }, keep));
    } else if (action.edit) {
      answers.push((await s.store[action.edit]([seq])).map(nameOf));
    } else if (action.update) {
      answers.push(await s.store.update(seq, action.update));
    } else if (action.setLimits) {
      await s.store.setLimits(action.setLimits, action.group);
    } else {
      workerLimits = action.limits;
    }
  }
  const jobs = (await s.store.get(known)).toSorted((a, b) => a.seq - b.seq);
  const fields = jobs.map(({ seq, state, data, priority, attempts, dedupeKey }) => [
    nameOf(seq),
    state,
    data,
    priority,
    attempts,
    dedupeKey,
  ]);
  return { answers, fields, summary: await s.store.summary() };
}

it("memory, SQLite and PostgreSQL agree under random operations with groups and limits", async () => {
  const places = [memory, sqlite, postgres].map((storage) => storage.create()());
  let queues = 0;
  const steps = fc.array(step, { minLength: 60, maxLength: 100 });
  const property = fc.asyncProperty(limits, steps, async (firstLimits, actions) => {
    const name = `queue ${queues++}`;
    const [inMemory, ...stored] = await Promise.all(
      places.map((place) => play(drive(place, name), firstLimits, actions)),
    );
    for (const result of stored) expect(result).toEqual(inMemory);
  });
  await fc.assert(property, {
    seed: 12,
    numRuns: Number(process.env.RUNS ?? 30),
    endOnFailure: true,
  });
});
