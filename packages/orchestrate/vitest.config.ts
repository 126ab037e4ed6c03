import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Long enough for a loaded machine: they are only here to end a hang.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 5 } },
    maxConcurrency: 2,
    typecheck: { enabled: true, tsconfig: "test/tsconfig.json" },
  },
});
