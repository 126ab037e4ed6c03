import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { publishedPackages, readManifest, repository } from "../../src/workspace.js";
import { application, frameworks, sqliteDriver } from "../support/application.js";
import { scratchClone } from "../support/scratchClone.js";

const root = readManifest(repository);
const packages = publishedPackages();

test("the root depends on just what the packages do", () => {
  const all = packages.flatMap(({ manifest }) => Object.entries(manifest.dependencies ?? {}));
  expect(root.dependencies).toEqual(Object.fromEntries(all));
});

test("the root bundles the same versions of libraries as the packages do", () => {
  for (const { manifest } of packages) {
    for (const [name, range] of Object.entries(manifest.devDependencies)) {
      if (name in root.devDependencies) expect(root.devDependencies[name], name).toBe(range);
    }
  }
});

describe("after npm install git+file://", () => {
  const app = application(afterAll, (text) => text.replaceAll("@millrace/", "millrace/"));
  let removeClone;
  afterAll(() => removeClone?.());
  beforeAll(async () => {
    const clone = await scratchClone((remove) => {
      removeClone = remove;
    });
    await app.install("npm", [`git+${pathToFileURL(clone)}`, ...sqliteDriver]);
  });

  test("every entry of every package loads", () =>
    app.expectEntriesLoad(
      "npm",
      packages.flatMap(({ specifiers }) => specifiers),
      frameworks,
    ));

  test("the README's program runs as ESM, as CJS and under tsc, and the command reads it", async () => {
    await app.expectReadmeRuns();
    await app.expectCommandRuns(root.version);
  });

  test("jest-tx works in Jest", () => app.expectJestRollsBack());
});
