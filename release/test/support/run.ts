import { execFile } from "node:child_process";

// Whatever ran the tests leaves its settings and its module path in the environment, where they
// would hide a missing dependency. Only the way to the registry is kept.
const LEFT_BEHIND =
  /^(NODE_PATH$|INIT_CWD$|GIT_|npm_(?!config_.*(registry|proxy|cache|config|ca)))/i;
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !LEFT_BEHIND.test(name)),
);

/** Gives what a program prints. If it fails, the error holds all of its output. */
export function run(cwd: string, program: string, ...words: string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, words, { cwd, env, timeout: 540_000 }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}
