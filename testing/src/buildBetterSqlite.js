// Installing the workspace does not compile better-sqlite3, which takes minutes. What needs it does.
import { execSync, spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const UNOPTIMISED_MARK = "build/unoptimised";

function probe() {
  const program = 'require("better-sqlite3")(":memory:")';
  return spawnSync(process.execPath, ["-e", program], { encoding: "utf8" });
}

function packageFolder() {
  const here = createRequire(join(process.cwd(), "package.json"));
  return dirname(here.resolve("better-sqlite3/package.json"));
}

/** @param {Record<string, string>} [flags] */
function compile(flags) {
  console.log("Building better-sqlite3, once. This can take a few minutes.");
  const env = { ...process.env, JOBS: "max", ...flags };
  execSync("npm run install", { cwd: packageFolder(), env, stdio: "pipe" });
}

/** Whether the better-sqlite3 of the package in the current folder loads in this Node. */
export function hasBetterSqlite() {
  return probe().status === 0;
}

/** Builds it as its users get it, in place of the tests' build, which would be an unfair peer. */
export function buildForBenchmarks() {
  if (!hasBetterSqlite() || existsSync(join(packageFolder(), UNOPTIMISED_MARK))) compile();
}

/**
 * Builds it unless it is built, with the optimiser off, since that takes most of the time.
 * It serves as a Vitest `globalSetup`.
 */
export default function buildForTests() {
  const { status, stderr } = probe();
  if (status === 0) return;
  const folder = packageFolder();
  if (stderr.includes("NODE_MODULE_VERSION")) {
    console.warn(
      `SKIPPED: better-sqlite3 is built for another Node. To test it, remove ${folder}/build.`,
    );
    return;
  }
  try {
    compile({ CFLAGS: "-O0", CXXFLAGS: "-O0" });
    writeFileSync(join(folder, UNOPTIMISED_MARK), "");
  } catch (error) {
    if (process.env.CI) throw error;
    console.warn("SKIPPED: better-sqlite3 did not build. It needs Python and a C++ compiler.");
  }
}
