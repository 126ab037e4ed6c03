import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Installs wait for the registry, and one builds every package. These only stop a hang.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
    // The built packages are loaded by Node itself, as they are when installed.
    server: { deps: { external: [/\/dist\//] } },
  },
});
