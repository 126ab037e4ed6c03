import { defineConfig } from "vitest/config";
import { pagePlugin } from "../../scripts/pagePlugin.js";

export default defineConfig({
  plugins: [pagePlugin()],
  test: {
    // Nothing here is timed; these only stop a hang, and must hold on a loaded machine.
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 90_000, interval: 10 } },
    globalSetup: ["../../testing/src/buildBetterSqlite.js", "test/support/globalSetup.ts"],
    // Most of the time goes in waiting for servers and leases, so this pays even on two cores.
    maxWorkers: 3,
    execArgv: ["--expose-gc"],
    typecheck: { enabled: true, tsconfig: "test/tsconfig.json" },
  },
});
