// Installs and builds what the catalogue example needs, if anything has changed, and then runs it.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pnpm, repository } from "./pnpm.js";

const PACKAGES = [
  "packages/core",
  "packages/utils",
  "packages/orchestrate",
  "packages/messaging",
  "examples",
];
const stampFile = join(repository, "node_modules/.cache/start");

/** Changes when a source file or a dependency does. Asking pnpm and turbo would cost seconds a start. */
function stamp() {
  const sources = [...PACKAGES, "internal"].flatMap((name) => {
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
const built = PACKAGES.every((name) => existsSync(join(repository, name, "dist")));
if (!built || !existsSync(stampFile) || readFileSync(stampFile, "utf8") !== present) {
  console.error("Installing and building…");
  pnpm(
    'install --frozen-lockfile --filter millrace --filter ./tools --filter "@millrace/examples..."',
    {
      quiet: true,
    },
  );
  pnpm("turbo run build --filter @millrace/examples", { quiet: true });
  mkdirSync(dirname(stampFile), { recursive: true });
  writeFileSync(stampFile, present);
}

await import(new URL("../examples/dist/catalogue/main.js", import.meta.url).href);
