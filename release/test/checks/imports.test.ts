import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tempFolder } from "@millrace/testing";
import { expect, onTestFinished, test } from "vitest";
import { repository } from "../../src/workspace.js";
import { run } from "../support/run.js";

const biome = join(repository, "tools/node_modules/@biomejs/biome/bin/biome");

/** Lints these files under the repository's rules, and gives each complaint as "rule file". */
async function lint(files: Record<string, string>) {
  const { path, file } = tempFolder(onTestFinished);
  for (const name of ["biome.json", ".gitignore"]) cpSync(join(repository, name), file(name));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(file(name)), { recursive: true });
    writeFileSync(file(name), text);
  }
  const words = ["lint", "--reporter=github", "--max-diagnostics=none", "packages"];
  const output = await run(path, process.execPath, biome, ...words).catch(String);
  return [...output.matchAll(/^::error title=lint\/\w+\/(\w+),file=.*?(packages[^,]+)/gm)]
    .map(([, rule, name]) => `${rule} ${name}`)
    .sort();
}

test("the linter refuses a circle of imports, even if they are of types", async () => {
  expect(
    await lint({
      "packages/core/src/a.ts": 'import type { B } from "./b.js";\nexport type A = B[];',
      "packages/core/src/b.ts": 'import type { A } from "./a.js";\nexport type B = { a: A };',
    }),
  ).toEqual(["noImportCycles packages/core/src/a.ts", "noImportCycles packages/core/src/b.ts"]);
});

test("the linter refuses just the imports that go upward among messaging's folders", async () => {
  const folders = ["base", "topic", "queue", "bridge", "operate"];
  const files = {};
  const upward = [];
  for (const [level, from] of folders.entries()) {
    files[`packages/messaging/src/${from}/inner/thing.ts`] = "export type Thing = 1;";
    for (const [target, to] of folders.entries()) {
      const name = `packages/messaging/src/${from}/inner/${to}User.ts`;
      files[name] =
        `import type { Thing } from "../../${to}/inner/thing.js";\nexport type Use = Thing;`;
      if (target > level) upward.push(`noRestrictedImports ${name}`);
    }
  }
  expect(await lint(files)).toEqual(upward.sort());
});
