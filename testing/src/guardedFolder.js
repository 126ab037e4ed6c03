import { spawn } from "node:child_process";
import { once } from "node:events";
import { tempFolder } from "./tempFolder.js";

/** PostgreSQL and PgBouncer refuse to run as root, so root runs them as `nobody`. */
export const account = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

// `cat` returns when the pipe from this process closes, which even SIGKILL brings about.
const GUARD = `
  cat
  if pid=$(head -n 1 "$1/$2") && kill -s "$3" "$pid"; then
    tries=0
    while [ -e "$1/$2" ] && [ $((tries += 1)) -le 200 ]; do sleep 0.05; done
  fi
  rm -rf "$1"`;

/**
 * A temporary folder for a server. When `release` is called, or however this process ends, the
 * server whose pid file is there gets `signal`, and the folder is removed.
 * @param {string} pidFile Within the folder. The server must remove it as it stops.
 * @param {string} signal
 */
export function guardedFolder(pidFile, signal) {
  const { path } = tempFolder(() => {});
  const guard = spawn("sh", ["-c", GUARD, "guard", path, pidFile, signal], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  const finished = once(guard, "exit");
  guard.unref();
  return {
    path,
    async release() {
      guard.ref();
      guard.stdin.end();
      await finished;
    },
  };
}
