// pnpm -C packages/messaging faults sqlite|postgres [JOBS] [FAULTS] [SEED]
import { FAULTS_OF, runFaults } from "./runFaults.js";

const [storage, ...numbers] = process.argv.slice(2);
const [jobs = 200_000, faults = 200, seed = 1] = numbers.map(Number);
if (!Object.hasOwn(FAULTS_OF, storage) || ![jobs, faults, seed].every(Number.isInteger)) {
  console.error("Usage: faults sqlite|postgres [JOBS] [FAULTS] [SEED]");
  process.exit(2);
}

const start = performance.now();
const report = await runFaults({ storage, jobs, faults, seed });
const seconds = Math.round((performance.now() - start) / 1000);
console.log({ storage, faults, kinds: FAULTS_OF[storage], seed, seconds, ...report });
if (Object.values(report.violations).some(Boolean)) process.exitCode = 1;
