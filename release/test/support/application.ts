import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { join } from "node:path";
import { tempFolder } from "@millrace/testing";
import ts from "typescript";
import { expect } from "vitest";
import { snippetsOf } from "../../src/snippets.js";
import { readManifest, repository } from "../../src/workspace.js";
import { run } from "./run.js";

const { resolve } = createRequire(import.meta.url);
const { packageManager, devDependencies } = readManifest(repository);

/** What the README says to install beside the packages. */
export const sqliteDriver = isBuiltin("node:sqlite") ? [] : ["@photostructure/sqlite@1.2.1"];
const NEEDS_OPTIONAL_PEER = /(core\/(react|vue)|orchestrate\/workflow)$/;
const { devDependencies: ofCore } = readManifest(join(repository, "packages/core"));
/** Vue's declarations import Babel's without depending on them. */
export const frameworks = [`react@${ofCore.react}`, `vue@${ofCore.vue}`, "@babel/types@7"];
const nodeTypes = `@types/node@${devDependencies["@types/node"]}`;

export const pnpm = (cwd: string, ...words: string[]) =>
  run(cwd, "npx", "-y", "--prefer-offline", packageManager, ...words);

// Neither may fetch a peer that was not asked for, and pnpm shows a package only what it declares.
const INSTALLERS = {
  npm: (cwd: string, wanted: string[]) =>
    run(cwd, "npm", "install", "--prefer-offline", "--no-audit", "--strict-peer-deps", ...wanted),
  pnpm: (cwd: string, wanted: string[]) =>
    pnpm(
      cwd,
      "add",
      "--prefer-offline",
      "--strict-peer-dependencies",
      "--config.auto-install-peers=false",
      "--config.hoist=false",
      ...wanted,
    ),
};

/** Rewrites a module of named imports and top-level awaits as a CommonJS user would write it. */
function asCommonJs(code: string, keepImports = false): string {
  const imports = /^import (\{.*\}) from (".*");$/gm;
  const head = (code.match(imports) ?? []).join("\n");
  const requires = keepImports ? head : head.replace(imports, "const $1 = require($2);");
  return `${requires}\n(async () => {${code.replace(imports, "")}})();\n`;
}

/** A user's project, outside the checkout. `rename` gives the name that a package has there. */
export function application(
  whenDone: (remove: () => void) => void,
  rename = (text: string) => text,
) {
  const { path } = tempFolder(whenDone);
  const write = (name: string, text: string) => writeFileSync(join(path, name), rename(text));
  const node = (...words: string[]) => run(path, process.execPath, ...words);
  write("package.json", '{ "name": "application", "private": true }');

  /** Our declarations are checked too, as they are for a user without `skipLibCheck`. */
  const tsc = (...words: string[]) =>
    node(
      resolve("typescript/bin/tsc"),
      ..."--strict --target es2022 --module node16 --types node --skipDefaultLibCheck".split(" "),
      ...words,
    );

  /** The README's first program, which is JavaScript but for the type of its jobs. */
  const readme = snippetsOf("README.md")[0].code;

  async function expectProgramRuns(file: string) {
    for (const end of ["", "-wal", "-shm"]) rmSync(join(path, `app.db${end}`), { force: true });
    const said = (await node(file)).split("\n").filter((line) => line && !line.endsWith("waiting"));
    expect(said.sort()).toEqual(["confirmed", "one@example.com"]);
    write(
      "reopen.mjs",
      `import { jobQueue } from "@millrace/messaging";
       import { sqliteAdapter } from "@millrace/utils/sqlite";
       const emails = jobQueue("emails", undefined, { persistence: sqliteAdapter("app.db") });
       console.log(JSON.stringify(emails.counts()));`,
    );
    expect(JSON.parse(await node("reopen.mjs"))).toMatchObject({ completed: 1, waiting: 0 });
  }

  /** Each entry has the same exports through `import` and `require`, and types for both. */
  async function expectLoad(specifiers: string[]) {
    const reexports = specifiers.map((each, index) => `export * as m${index} from "${each}";`);
    write("entries.mts", reexports.join("\n"));
    write("entries.cts", reexports.join("\n"));
    await tsc("--noEmit", "entries.mts", "entries.cts");

    // Matchers load only in a test runner.
    const plain = JSON.stringify(specifiers.filter((each) => !each.endsWith("/matchers")));
    write(
      "entries.cjs",
      `const names = (module) => Object.keys(module).sort();
         Promise.all(${plain}.map(async (each) => [names(await import(each)), names(require(each))]))
           .then((pairs) => console.log(JSON.stringify(pairs)));`,
    );
    for (const [imported, required] of JSON.parse(await node("entries.cjs"))) {
      expect(imported).not.toEqual([]);
      expect(required).toEqual(imported);
    }
  }

  return {
    path,

    install: (installer: keyof typeof INSTALLERS, wanted: string[]) =>
      INSTALLERS[installer](path, [...wanted, nodeTypes]),

    /** First those that need no optional peer, before `peers` are installed. */
    async expectEntriesLoad(
      installer: keyof typeof INSTALLERS,
      specifiers: string[],
      peers: string[],
    ) {
      await expectLoad(specifiers.filter((each) => !NEEDS_OPTIONAL_PEER.test(each)));
      const rest = specifiers.filter((each) => NEEDS_OPTIONAL_PEER.test(each));
      if (rest.length === 0) return;
      await INSTALLERS[installer](path, peers);
      await expectLoad(rest);
    },

    async expectReadmeRuns() {
      const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
      const javaScript = ts.transpileModule(readme, { compilerOptions }).outputText;
      write("queue.mjs", javaScript);
      write("queue.cjs", asCommonJs(javaScript));
      write("typed.mts", readme);
      write("typed.cts", asCommonJs(readme, true));
      await tsc("typed.mts", "typed.cts");
      expect(readFileSync(join(path, "typed.cjs"), "utf8")).toContain("require(");
      for (const file of ["queue.mjs", "queue.cjs", "typed.mjs", "typed.cjs"]) {
        await expectProgramRuns(file);
      }
    },

    /** The command finds the jobs that the README's program left. */
    async expectCommandRuns(version: string) {
      const millrace = (...words: string[]) =>
        run(path, join(path, "node_modules/.bin/millrace"), ...words);
      expect(await millrace("--version")).toContain(version);
      expect(await millrace("stats", "app.db")).toContain("emails");
    },

    async expectJestRollsBack() {
      write(
        "rollback.test.js",
        `require("@millrace/jest-tx/matchers");
         const db = { rows: [] };
         require("@millrace/jest-tx").rollbackEach(db);
         test.each([1, 2])("starts empty", (row) => expect(db.rows.push(row)).toBe(1));
         test("has the matchers", () => expect(expect(db).toRollBack).toBeDefined());`,
      );
      const report = await node(resolve("jest/bin/jest"), "--json", "--config", '{"transform":{}}');
      expect(JSON.parse(report)).toMatchObject({ numPassedTests: 3, numFailedTests: 0 });
    },
  };
}
