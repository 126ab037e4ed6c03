import { expect, it } from "vitest";
import { LOADS_OF, runFaults } from "../processes/runFaults.js";

const NONE = {
  lost: 0,
  failedBlameless: 0,
  killersNotFailed: 0,
  outOfOrder: 0,
  completedTwice: 0,
  staleOutcomes: 0,
  eventsUnlikeStorage: 0,
  miscounted: 0,
};

it.each([
  ["SQLite through 16 SIGKILLs", { storage: "sqlite", jobs: 5000, faults: 16, kinds: ["kill"] }],
  ["SQLite through every fault", { storage: "sqlite", jobs: 2000, faults: 4 }],
  ["PostgreSQL through every fault", { storage: "postgres", jobs: 3000, faults: 8 }],
])("three workers lose nothing on %s", { timeout: 180_000 }, async (_, run) => {
  const report = await runFaults({ ...run, seed: 7 });
  expect(report.violations).toEqual(NONE);
  expect(report.added).toBeGreaterThanOrEqual(run.jobs);
  expect(report.ranAgain, "the faults hit running jobs").toBeGreaterThan(0);
});

it.each([
  ["SQLite", "sqlite"],
  ["PostgreSQL", "postgres"],
])("no job runs twice on %s under blocking and a busy pool", async (_, storage) => {
  const run = { storage, jobs: 1000, faults: 2, kinds: LOADS_OF[storage], leaseMs: 1500, seed: 7 };
  expect(await runFaults(run)).toMatchObject({ violations: NONE, ranAgain: 0, stalled: 0 });
});
