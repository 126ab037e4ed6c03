import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("..", import.meta.url));

const { packageManager } = JSON.parse(readFileSync(`${repository}/package.json`, "utf8"));

/**
 * Runs the pinned pnpm through npx, so that Node and npm are all a machine needs.
 * Exits with pnpm's status if it fails.
 * @param {string} words A command line of ours, never text from a user.
 * @param {{ quiet?: boolean }} [options] `quiet` shows the output only on failure.
 */
export function pnpm(words, { quiet = false } = {}) {
  const { status, stdout, stderr } = spawnSync(`npx -y ${packageManager} ${words}`, {
    cwd: repository,
    shell: true,
    stdio: quiet ? "pipe" : "inherit",
    encoding: "utf8",
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1" },
  });
  if (status === 0) return;
  if (quiet) process.stderr.write(stdout + stderr);
  process.exit(status ?? 1);
}
