import { execSync, spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/**
 * Builds the better-sqlite3 of the package in the current folder, unless it already loads. That can
 * take minutes, so installing the workspace does not do it. It serves as a Vitest `globalSetup`.
 */
export default function buildBetterSqlite() {
  const probe = 'require("better-sqlite3")(":memory:")';
  if (spawnSync(process.execPath, ["-e", probe]).status === 0) return;
  console.log("Building better-sqlite3, once. This can take a few minutes.");
  const manifest = createRequire(join(process.cwd(), "package.json")).resolve(
    "better-sqlite3/package.json",
  );
  execSync("npm run install", { cwd: dirname(manifest), stdio: "pipe" });
}
