// Packs each package as it would be published, and has publint and attw inspect the tarball.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pnpm } from "./pnpm.js";

const folder = mkdtempSync(join(tmpdir(), "millrace-packages-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

pnpm(`--filter "./packages/*" pack --pack-destination "${folder}"`, { quiet: true });
for (const name of readdirSync(folder)) {
  const tarball = join(folder, name);
  pnpm(`-C release exec publint run "${tarball}" --strict`);
  pnpm(`-C release exec attw "${tarball}" --no-definitely-typed --format ascii`);
}
