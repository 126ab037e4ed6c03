import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { publishedPackages, readManifest, repository } from "../../src/workspace.js";
import { run } from "../support/run.js";
import { scratchClone } from "../support/scratchClone.js";

const changesetsIn = (clone) =>
  readdirSync(join(clone, ".changeset")).filter((name) => /(?<!README)\.md$/.test(name));

const squeeze = (text) => text.replace(/\s+/g, " ").trim();

/** Adds a changeset for core, makes the versions, and gives the one that they all share. */
async function release(clone, bump) {
  const text = `---\n"@millrace/core": ${bump}\n---\n\nA ${bump} change.\n`;
  writeFileSync(join(clone, ".changeset/one-more.md"), text);
  const pending = changesetsIn(clone).map((name) =>
    readFileSync(join(clone, ".changeset", name), "utf8").split(/^---$/m),
  );
  await run(clone, process.execPath, join(repository, "release/src/version.js"));

  expect(changesetsIn(clone)).toEqual([]);
  const { version } = readManifest(clone);
  for (const { folder, manifest } of publishedPackages(clone)) {
    expect(manifest.version).toBe(version);
    const changelog = squeeze(readFileSync(join(folder, "CHANGELOG.md"), "utf8"));
    expect(changelog).toContain(`# ${manifest.name} ## ${version}`);
    for (const [, names, summary] of pending) {
      if (names.includes(manifest.name)) expect(changelog).toContain(squeeze(summary));
    }
  }
  return version;
}

test("the packages move together, by no more than their changesets ask", async () => {
  const clone = await scratchClone(onTestFinished);
  const [major, minor] = readManifest(clone).version.split(".").map(Number);

  expect(await release(clone, "minor")).toBe(`${major}.${minor + 1}.0`);
  expect(await release(clone, "patch")).toBe(`${major}.${minor + 1}.1`);
  expect(await release(clone, "minor")).toBe(`${major}.${minor + 2}.0`);

  const { peerDependencies } = readManifest(join(clone, "packages/messaging"));
  expect(peerDependencies["@millrace/core"]).toBe(`>=${major}.${minor + 2}.0 <${major + 1}`);
  const changed = await run(clone, "git", "status", "--porcelain");
  const expected = /^.. (\.changeset\/|packages\/|package\.json$|$)|^$/;
  expect(changed.split("\n").filter((line) => !expected.test(line))).toEqual([]);
});
