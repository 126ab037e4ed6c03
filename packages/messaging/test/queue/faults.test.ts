import { expect, it } from "vitest";
import { runFaults } from "../processes/runFaults.js";

const NONE = {
  lost: 0,
  completedTwice: 0,
  staleOutcomes: 0,
  eventsUnlikeStorage: 0,
  miscounted: 0,
};

it.each([
  ["SQLite through 16 SIGKILLs", { storage: "sqlite", jobs: 5000, faults: 16, kinds: ["kill"] }],
  ["SQLite through kills and freezes", { storage: "sqlite", jobs: 2000, faults: 4 }],
  [
    "PostgreSQL through kills, freezes, crashes and cut links",
    { storage: "postgres", jobs: 3000, faults: 10 },
  ],
])("three workers lose nothing on %s", { timeout: 180_000 }, async (_, run) => {
  const report = await runFaults({ ...run, seed: 7 });
  expect(report.violations).toEqual(NONE);
  expect(report.added).toBeGreaterThanOrEqual(run.jobs);
  expect(report.ranAgain, "the faults hit running jobs").toBeGreaterThan(0);
});
