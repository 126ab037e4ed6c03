import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const packageFolder = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a program on the built package. `lines` gathers what it prints. */
export function startProgram(source: string, type = "module") {
  const child = spawn(process.execPath, ["--no-warnings", `--input-type=${type}`, "-e", source], {
    cwd: packageFolder,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const lines: string[] = [];
  createInterface(child.stdout).on("line", (line) => lines.push(line));
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, lines, exited: once(child, "close").then(([code]) => code) };
}
