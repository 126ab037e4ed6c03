import { fork } from "node:child_process";

/** Runs a script of this folder, which finds `settings` as JSON in its first argument. */
export function startProcess(script, settings) {
  const child = fork(new URL(script, import.meta.url), [JSON.stringify(settings)], {
    execArgv: [],
  });
  const messages = [];
  child.on("message", (message) => messages.push(message));
  const exited = new Promise((resolve) =>
    child.on("exit", (code, signal) => resolve(signal ?? code)),
  );
  return {
    child,
    messages,
    exited,
    /** The first message that has this key, past or to come. */
    async heard(key) {
      while (!messages.some((message) => key in message)) {
        const spoke = new Promise((resolve) => child.once("message", resolve));
        const ended = exited.then((how) =>
          Promise.reject(new Error(`${script} ended (${how}) before "${key}"`)),
        );
        await Promise.race([spoke, ended]);
      }
      return messages.find((message) => key in message)[key];
    },
    kill() {
      child.kill("SIGKILL");
      return exited;
    },
  };
}
