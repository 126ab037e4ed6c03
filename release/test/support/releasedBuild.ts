import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { repository } from "../../src/workspace.js";

/** The commit that released format 1. */
const RELEASE = "1e582b6";

/** False in a shallow clone, or a copy with no history. */
export const hasRelease =
  spawnSync("git", ["cat-file", "-e", RELEASE], { cwd: repository }).status === 0;

/** Bundles a program of this folder with that commit's packages, and gives the bundle's path. */
export async function buildWithRelease(program: string): Promise<string> {
  // Here the bundle finds the drivers, which it loads by name.
  const folder = join(repository, "release/node_modules/.cache", RELEASE);
  const sources = ["internal", "packages/core", "packages/utils", "packages/messaging"].map(
    (name) => `${name}/src`,
  );
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync("git", ["archive", RELEASE, ...sources], {
    cwd: repository,
    maxBuffer: 2 ** 26,
  });
  execFileSync("tar", ["-x"], { cwd: folder, input: archive });
  const entry = (path: string) => join(folder, path, "index.ts");
  const outfile = join(folder, "program.mjs");
  await build({
    entryPoints: [join(import.meta.dirname, program)],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["ws"],
    nodePaths: [join(repository, "node_modules")],
    tsconfigRaw: { compilerOptions: { target: "ES2022" } },
    alias: {
      "@millrace/internal": entry("internal/src"),
      "@millrace/core": entry("packages/core/src"),
      "@millrace/messaging": entry("packages/messaging/src"),
      "@millrace/utils": entry("packages/utils/src"),
      ...Object.fromEntries(
        ["codec", "postgres", "sqlite"].map((name) => [
          `@millrace/utils/${name}`,
          entry(`packages/utils/src/${name}`),
        ]),
      ),
    },
  });
  return outfile;
}
