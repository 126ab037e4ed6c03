import { readdirSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "@millrace/testing";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { publishedPackages, repository } from "../../src/workspace.js";
import { application, frameworks, pnpm, sqliteDriver } from "../support/application.js";

const packages = publishedPackages();
const packed = tempFolder(afterAll);
beforeAll(() =>
  pnpm(repository, "--filter", "./packages/*", "pack", "--pack-destination", packed.path),
);

const manifestOf = (name) => packages.find(({ manifest }) => manifest.name === name).manifest;

/** The tarballs of a package and of the peers that it cannot do without. */
function tarballsFor(name) {
  const { peerDependencies = {}, peerDependenciesMeta = {} } = manifestOf(name);
  const peers = Object.keys(peerDependencies).filter(
    (peer) => !peerDependenciesMeta[peer]?.optional,
  );
  return [name, ...peers].map((each) =>
    packed.file(`${each.slice(1).replace("/", "-")}-${manifestOf(each).version}.tgz`),
  );
}

describe.each(["npm", "pnpm"] as const)("with %s", (installer) => {
  test.each(packages)("$shortName works with only its peers", async (each) => {
    const app = application(onTestFinished);
    await app.install(installer, tarballsFor(each.manifest.name));
    expect(readdirSync(join(app.path, "node_modules", each.manifest.name))).toEqual(
      expect.arrayContaining(["LICENSE", "README.md"]),
    );
    const peers = each.shortName === "core" ? frameworks : tarballsFor("@millrace/messaging");
    await app.expectEntriesLoad(installer, each.specifiers, peers);
    if (each.shortName === "jest-tx") await app.expectJestRollsBack();
  });

  test("the README's program runs as ESM, as CJS and under tsc, and the command reads it", async () => {
    const app = application(onTestFinished);
    const tarballs = new Set(["@millrace/messaging", "@millrace/orchestrate"].flatMap(tarballsFor));
    await app.install(installer, [...tarballs, ...sqliteDriver]);
    await app.expectReadmeRuns();
    await app.expectCommandRuns(manifestOf("@millrace/messaging").version);
  });
});
