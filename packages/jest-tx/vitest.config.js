import { defineConfig } from "vitest/config";

// The built packages are loaded by Node itself, as they are when installed.
const server = { deps: { external: [/\/dist\//, /\.cjs$/] } };
const suite = { include: ["test/entries/vitest.js"], server, testTimeout: 30_000 };

// Later versions of Node use better-sqlite3 13, which needs no build.
const isNode20 = process.versions.node.startsWith("20.");

export default defineConfig({
  test: {
    globalSetup: [
      ...(isNode20 ? ["../../testing/src/buildBetterSqlite.js"] : []),
      "test/startDatabase.js",
    ],
    projects: [
      { test: { name: "vitest", ...suite } },
      { test: { name: "vitest-globals", ...suite, globals: true } },
      {
        test: {
          name: "processes",
          include: ["test/*.test.ts"],
          testTimeout: 180_000,
          typecheck: { enabled: true, tsconfig: "test/tsconfig.json" },
        },
      },
    ],
  },
});
