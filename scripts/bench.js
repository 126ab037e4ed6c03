import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { pnpm, repository } from "./pnpm.js";

const [name = "", ...rest] = process.argv.slice(2);
const names = readdirSync(`${repository}/bench/src`).filter((folder) => folder !== "harness");
if (!names.includes(name)) {
  console.error(`Usage: pnpm bench ${names.join("|")}`);
  process.exit(2);
}

pnpm("install --frozen-lockfile", { quiet: true });
pnpm("turbo run build --filter @millrace/bench", { quiet: true });
const { status } = spawnSync(
  process.execPath,
  [`${repository}/bench/dist/${name}/index.js`, ...rest],
  {
    stdio: "inherit",
  },
);
process.exit(status ?? 1);
