import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Nothing here is timed; these only stop a hang, and must hold on a loaded machine.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 60_000, interval: 20 } },
    globalSetup: ["test/support/globalSetup.ts"],
    maxWorkers: 2,
    // The built packages are loaded by Node itself, as they are when installed.
    server: { deps: { external: [/\/dist\//] } },
  },
});
