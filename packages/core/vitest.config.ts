import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    execArgv: ["--expose-gc"],
    testTimeout: 60_000,
    typecheck: { enabled: true, tsconfig: "test/tsconfig.json" },
    // It ships as TypeScript.
    server: { deps: { inline: ["reactive-framework-test-suite"] } },
  },
});
