// Turns the changesets of the checkout in the current folder into versions and changelogs.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { publishedPackages, readManifest } from "./workspace.js";

/** @type {(folder: string, manifest: object) => void} */
const writeManifest = (folder, manifest) =>
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);

const changeset = createRequire(import.meta.url).resolve("@changesets/cli/bin.js");
execFileSync(process.execPath, [changeset, "version"], { stdio: "inherit" });

const packages = publishedPackages(".");
const { version } = readManifest("packages/core");

// A package needs siblings no older than itself. A caret would not do on 0.x: the next minor
// version falls outside it, and Changesets then moves every dependent to 1.0.0.
const siblings = `>=${version} <${Number.parseInt(version, 10) + 1}`;
for (const { folder, manifest } of packages) {
  for (const peer of Object.keys(manifest.peerDependencies ?? {})) {
    if (peer.startsWith("@millrace/")) manifest.peerDependencies[peer] = siblings;
  }
  writeManifest(folder, manifest);
}

// The root is what an install from git gets, and Changesets does not know of it.
writeManifest(".", { ...readManifest("."), version });
