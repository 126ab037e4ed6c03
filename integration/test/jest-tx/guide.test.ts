import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase, query } from "../support/database.js";

const root = join(import.meta.dirname, "../..");
const guide = readFileSync(join(root, "../docs/guides/testing.md"), "utf8");
const programs = [...guide.matchAll(/^```ts\n([\s\S]*?)^```/gm)].map(([, code]) => code);

const RUNNERS = {
  Vitest: {
    extension: "ts",
    adapt: (code) => code,
    config: [
      "vitest.config.js",
      "export default { test: { server: { deps: { external: [/dist/] } } } }",
    ],
    args: ["vitest/vitest.mjs", "run", "--reporter=json", "--maxWorkers=1"],
  },
  Jest: {
    extension: "js",
    adapt(code) {
      const forJest = code.replace('"vitest"', '"@jest/globals"').replace(/\bvi\b/g, "jest");
      return transformSync(forJest, { loader: "ts", format: "cjs" }).code;
    },
    config: ["package.json", JSON.stringify({ jest: { transform: {} } })],
    // It ends only if nothing is left running.
    args: ["jest/bin/jest.js", "--json", "--runInBand"],
  },
};

test.each(Object.entries(RUNNERS))("the guide's programs pass in %s", async (_name, runner) => {
  // Inside this project, so that the programs find its packages.
  mkdirSync(join(root, "generated"), { recursive: true });
  const cwd = mkdtempSync(join(root, "generated/guide-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, runner.config[0]), runner.config[1]);
  for (const [index, code] of programs.entries()) {
    writeFileSync(join(cwd, `${index}.test.${runner.extension}`), runner.adapt(code));
  }

  const url = await createDatabase();
  const [bin, ...flags] = runner.args;
  const args = [join(root, "node_modules", bin), ...flags, "--testTimeout=30000"];
  const options = { cwd, env: { ...process.env, DATABASE_URL: url }, timeout: 110_000 };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, options).catch(
    (error) => expect.fail(`${error.message}\n${error.stdout}`),
  );

  expect(JSON.parse(stdout).numPassedTests).toBe(guide.match(/^test\(/gm).length);
  expect(stderr).not.toMatch(/error/i);
  expect(
    await query(url, "SELECT FROM users UNION ALL SELECT FROM millrace.millrace_jobs"),
  ).toEqual([]);
});
