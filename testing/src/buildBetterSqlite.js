import { execSync, spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

function probe() {
  const program = 'require("better-sqlite3")(":memory:")';
  return spawnSync(process.execPath, ["-e", program], { encoding: "utf8" });
}

/** Whether the better-sqlite3 of the package in the current folder loads in this Node. */
export function hasBetterSqlite() {
  return probe().status === 0;
}

/**
 * Builds the better-sqlite3 of the package in the current folder, unless it is built. That can take
 * minutes, so installing the workspace does not do it. It serves as a Vitest `globalSetup`.
 */
export default function buildBetterSqlite() {
  const { status, stderr } = probe();
  if (status === 0) return;
  const here = createRequire(join(process.cwd(), "package.json"));
  const folder = dirname(here.resolve("better-sqlite3/package.json"));
  if (stderr.includes("NODE_MODULE_VERSION")) {
    console.warn(
      `SKIPPED: better-sqlite3 is built for another Node. To test it, remove ${folder}/build.`,
    );
    return;
  }
  console.log("Building better-sqlite3, once. This can take a few minutes.");
  try {
    execSync("npm run install", { cwd: folder, stdio: "pipe" });
  } catch (error) {
    if (process.env.CI) throw error;
    console.warn("SKIPPED: better-sqlite3 did not build. It needs Python and a C++ compiler.");
  }
}
