import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const bin = fileURLToPath(new URL("../../bin/millrace.js", import.meta.url));

/** Starts the built command. */
export function start(args, { cwd = undefined, env = {} } = {}) {
  const child = spawn(process.execPath, ["--no-warnings", bin, ...args], {
    cwd,
    env: { ...process.env, MILLRACE_TOKEN: undefined, ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

export async function millrace(args, { input = undefined, ...options } = {}) {
  const child = start(args, options);
  child.stdin.end(input);
  const [out, err, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "exit"),
  ]);
  return { code, out, err };
}
