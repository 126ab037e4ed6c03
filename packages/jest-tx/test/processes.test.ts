import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { startPostgres } from "@millrace/testing";
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";

const require = createRequire(import.meta.url);
const binOf = (name, path) => join(dirname(require.resolve(`${name}/package.json`)), path);

function node(args, env = {}): Promise<{ failed: boolean; stdout: string; output: string }> {
  const options = { cwd: import.meta.dirname, env: { ...process.env, ...env }, timeout: 170_000 };
  return new Promise((resolve) => {
    execFile(process.execPath, args, options, (error, stdout, stderr) =>
      resolve({ failed: error !== null, stdout, output: stdout + stderr }),
    );
  });
}

describe.each([
  ["29", "jest29"],
  ["30", "jest"],
])("Jest %s", (major, name) => {
  const bin = binOf(name, "bin/jest.js");

  // No forceExit: a leaked timer or connection keeps Jest from ending, and so fails the test.
  async function jest(files, { config = {}, flags = [], nodeFlags = [], env = {} } = {}) {
    const settings = { testRegex: files, transform: {}, testTimeout: 30_000, ...config };
    const args = [...nodeFlags, bin, "--json", "--config", JSON.stringify(settings), ...flags];
    const { stdout, output } = await node(args, env);
    expect(stdout, output).toMatch(/^{/);
    const report = JSON.parse(stdout);
    const failures = report.testResults.map((result) => result.message).join("");
    expect(output).not.toMatch("did not exit");
    return { passed: report.numPassedTests, failed: report.numFailedTests, failures };
  }

  test("passes the whole suite", async () => {
    expect((await node([bin, "--version"])).stdout).toMatch(new RegExp(`^${major}\\.`));
    const { passed, failures } = await jest("entries/jest.cjs");
    expect(failures).toBe("");
    expect(passed).toBeGreaterThan(200);
  });

  test("works with no injected globals, and as an ES module", async () => {
    const passing = { passed: 2, failed: 0, failures: "" };
    expect(await jest("noGlobals.cjs", { config: { injectGlobals: false } })).toEqual(passing);
    expect(await jest("module.js", { nodeFlags: ["--experimental-vm-modules"] })).toEqual(passing);
  });

  test("refuses concurrent tests", async () => {
    const { failed, failures } = await jest("concurrent.cjs");
    expect(failed).toBeGreaterThan(0);
    expect(failures).toMatch("concurrent tests share one db");
  });

  test("parallel workers on one database do not see each other's rows", async () => {
    const server = await startPostgres({ settings: { fsync: "off" } });
    const observer = new pg.Client(server.url);
    onTestFinished(() => observer.end().then(server.close));
    await observer.connect();
    await observer.query("CREATE TABLE t (worker text); CREATE SEQUENCE arrivals");
    const flags = ["--maxWorkers=2", "--no-cache"];
    const report = await jest("worker[AB].cjs", { flags, env: { DATABASE_URL: server.url } });
    expect(report).toEqual({ passed: 2, failed: 0, failures: "" });
    expect((await observer.query("SELECT * FROM t")).rows).toEqual([]);
  });
});

test("Vitest refuses concurrent tests", async () => {
  const args = ["run", "--config", "fixtures/vitest.config.js"];
  const { failed, output } = await node([binOf("vitest", "vitest.mjs"), ...args]);
  expect(output).toMatch("concurrent tests share one db");
  expect(failed).toBe(true);
});

test("with no runner, transactional works and rollbackEach says what it needs", async () => {
  const script = `import { rollbackEach, transactional } from "@millrace/jest-tx";
    console.log(await transactional(() => "committed", {}));
    rollbackEach({});`;
  const { stdout, output } = await node(["--input-type=module", "-e", script]);
  expect(stdout).toBe("committed\n");
  expect(output).toMatch("rollbackEach: found neither Jest nor Vitest");
});
