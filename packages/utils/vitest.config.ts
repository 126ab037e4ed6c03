import { defineConfig } from "vitest/config";
import { sourceTextPlugin } from "../../scripts/sourceTextPlugin.js";

export default defineConfig({
  plugins: [sourceTextPlugin()],
  test: {
    // Nothing here is timed; these only stop a hang, and must hold on a loaded machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000, interval: 10 } },
    globalSetup: "../../testing/src/buildBetterSqlite.js",
    execArgv: ["--expose-gc"],
    typecheck: { enabled: true, tsconfig: "test/tsconfig.json" },
  },
});
