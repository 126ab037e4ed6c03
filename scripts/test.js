import { pnpm } from "./pnpm.js";

// The benchmarks' peers are many and large, and no test needs them.
const withoutBench = '--filter "!@millrace/bench"';

pnpm(`install --frozen-lockfile ${withoutBench}`);
pnpm(`turbo run build types ${withoutBench}`);
pnpm(`turbo run test ${withoutBench} --concurrency 1 --log-prefix none`);
