// pnpm -C packages/orchestrate faults sqlite|postgres [RUNS] [FAULTS] [SEED]
import { FAULTS_OF, runFaults } from "./runFaults.js";

const [storage, ...given] = process.argv.slice(2);
const [runs = 10_000, faults = 200, seed = 1] = given.map(Number);
if (
  !Object.hasOwn(FAULTS_OF, storage) ||
  !(faults > 0 && runs >= faults && Number.isInteger(seed))
) {
  console.error(
    "Usage: faults sqlite|postgres [RUNS] [FAULTS] [SEED], with no fewer runs than faults",
  );
  process.exit(2);
}

console.time("time");
const report = await runFaults({ storage, runs, faults, seed });
console.log({ storage, runs, faults, kinds: FAULTS_OF[storage], seed, ...report });
console.timeEnd("time");
process.exitCode = Object.values(report.violations).flat().length > 0 ? 1 : 0;
