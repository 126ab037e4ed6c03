import { pnpm } from "./pnpm.js";

// The benchmarks' peers are many and large, and no test needs them.
const withoutBench = '--filter "!@millrace/bench"';

pnpm(`install --frozen-lockfile ${withoutBench}`);
pnpm(`turbo run build types build:sqlite ${withoutBench}`);
// Two at a time, since most suites keep only one core busy.
pnpm(`turbo run test --only ${withoutBench} --concurrency 2 --log-order grouped --log-prefix none`);
