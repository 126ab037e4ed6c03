import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { tempFolder } from "@millrace/testing";
import { expect, onTestFinished, test } from "vitest";

const main = fileURLToPath(new URL("../dist/agent/main.js", import.meta.url));

test("an agent that is killed halfway repeats no finished call", async () => {
  const args = [main, tempFolder(onTestFinished).file("agent.db")];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const before = [];
  createInterface(child.stdout).on("line", (line) => {
    before.push(line);
    if (line === "model call 4") child.kill("SIGKILL");
  });
  expect(await once(child, "close")).toEqual([null, "SIGKILL"]);

  const after = (await promisify(execFile)(process.execPath, args)).stdout.trim().split("\n");
  expect(after.pop()).toBe("It reaches 1 in 8 steps");
  // The call that the kill cut short is the only one that is made twice.
  if (after[0] === before.at(-1)) after.shift();
  expect([...before, ...after]).toEqual(Array.from({ length: 9 }, (_, n) => `model call ${n}`));
}, 90_000);
