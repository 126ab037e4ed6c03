import { pnpm } from "./pnpm.js";

pnpm("install --frozen-lockfile");
pnpm("exec turbo run build");
pnpm("exec turbo run test --concurrency 1 --log-prefix none");
