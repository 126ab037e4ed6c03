// Runs the example that the first argument names, after installing and bundling it if anything has changed.
// It is bundled with the packages' source, because linking them would install their test tools.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pnpm, repository } from "../scripts/pnpm.js";

const stampFile = join(repository, "start/dist/stamp");

/** Changes when a source file or a dependency does. Asking pnpm would cost seconds a start. */
function stamp() {
  const packages = readdirSync(join(repository, "packages")).map((name) => `packages/${name}`);
  const sources = [...packages, "internal", "examples"].flatMap((name) => {
    const folder = join(repository, name, "src");
    return readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) =>
      join(folder, file),
    );
  });
  return [join(repository, "pnpm-lock.yaml"), ...sources]
    .map((file) => statSync(file).mtimeMs)
    .join();
}

const present = stamp();
const isInstalled = ["node_modules", "start/node_modules"].every((folder) =>
  existsSync(join(repository, folder)),
);
if (!isInstalled || !existsSync(stampFile) || readFileSync(stampFile, "utf8") !== present) {
  console.error("Installing and building…");
  pnpm("install --frozen-lockfile --filter millrace --filter @millrace/start", { quiet: true });
  pnpm("exec rollup --config start/rollup.config.js", { quiet: true });
  writeFileSync(stampFile, present);
}

const [example] = process.argv.splice(2, 1);
await import(new URL(`dist/${example}/main.js`, import.meta.url).href);
