// Messaging does not depend on orchestrate, so `millrace migrate` meets it here.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { pipeline, task } from "@millrace/orchestrate";
import { tempFolder } from "@millrace/testing";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { expect, onTestFinished, test } from "vitest";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

test("it makes the tables of runs where orchestrate is installed", {
  timeout: 60_000,
}, async () => {
  const file = tempFolder(onTestFinished).file("app.db");
  const args = [here("../../packages/messaging/bin/millrace.js"), "migrate", file, "--create"];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: here("..") });
  expect(stdout).toMatch(/^runs: +created/m);

  const persistence = sqliteAdapter(file, { migrate: false });
  onTestFinished(() => persistence.close());
  const flow = pipeline({ only: task([], () => "done") }, { name: "flow", persistence });
  await flow.run(undefined, { id: "first" });
  expect((await flow.getRun("first")).status).toBe("completed");
});
