// pnpm -C packages/messaging faults sqlite|postgres [JOBS] [FAULTS] [SEED] [--load-only]
import { FAULTS_OF, LOADS_OF, runFaults } from "./runFaults.js";

const words = process.argv.slice(2);
const isLoadOnly = words.includes("--load-only");
const [storage, ...numbers] = words.filter((word) => word !== "--load-only");
const [jobs = 200_000, faults = 200, seed = 1] = numbers.map(Number);
if (!Object.hasOwn(FAULTS_OF, storage) || ![jobs, faults, seed].every(Number.isInteger)) {
  console.error("Usage: faults sqlite|postgres [JOBS] [FAULTS] [SEED] [--load-only]");
  process.exit(2);
}

const kinds = (isLoadOnly ? LOADS_OF : FAULTS_OF)[storage];
const start = performance.now();
const report = await runFaults({ storage, jobs, faults, kinds, seed });
const seconds = Math.round((performance.now() - start) / 1000);
console.log({ storage, faults, kinds, seed, seconds, ...report });
if (Object.values(report.violations).some(Boolean) || (isLoadOnly && report.ranAgain > 0)) {
  process.exitCode = 1;
}
