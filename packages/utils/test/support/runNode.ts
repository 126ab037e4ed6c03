import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const packageFolder = fileURLToPath(new URL("../..", import.meta.url));

/** Starts a program in its own process, where `@millrace/utils` is the built package. */
export function startNode(program: string, { type = "module", cwd = packageFolder } = {}) {
  const child = spawn(process.execPath, ["--no-warnings", `--input-type=${type}`, "-e", program], {
    cwd,
    env: { ...process.env, NODE_PATH: "" },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  let errors = "";
  child.stderr.on("data", (text) => {
    errors += text;
  });
  const exited = once(child, "close").then(([code]) => ({ code, errors }));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function nextLine(): Promise<string> {
    const { done, value } = await lines.next();
    if (done) throw new Error(`The program ended: ${(await exited).errors}`);
    return value;
  }
  return { child, exited, nextLine };
}

/** Runs copies of a program, holding each at `await together` until all have got there. */
export async function runTogether(count: number, program: (index: number) => string) {
  const barrier = `const together = new Promise((go) => {
    console.log("ready");
    process.stdin.on("end", go).resume();
  });`;
  const runs = Array.from({ length: count }, (_, index) => startNode(barrier + program(index)));
  await Promise.all(runs.map((run) => run.nextLine()));
  for (const { child } of runs) child.stdin.end();
  return Promise.all(runs.map((run) => run.exited));
}
