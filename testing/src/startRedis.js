import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "./freePort.js";
import { guardedFolder } from "./guardedFolder.js";

/** Whether `redis-server` is on the PATH. */
export function hasRedis() {
  return spawnSync("redis-server", ["--version"]).status === 0;
}

/**
 * @typedef {object} RedisServer
 * @property {number} port
 * @property {string} url
 * @property {() => Promise<void>} stop Kills it. It keeps nothing on disk.
 * @property {() => Promise<void>} start Starts it again on the same port, empty.
 * @property {() => Promise<void>} close Stops it for good, as the end of this process does.
 */

/**
 * Starts a real Redis server on a free loopback port.
 * @returns {Promise<RedisServer>}
 */
export async function startRedis() {
  const folder = guardedFolder("pid", "TERM");
  const port = await freePort();
  const pidFile = join(folder.path, "pid");
  const settings = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--pidfile", pidFile];
  /** @type {import("node:child_process").ChildProcess | undefined} */
  let server;

  /** @returns {Promise<void>} */
  function start() {
    return new Promise((resolve, reject) => {
      let log = "";
      server = spawn("redis-server", settings, { cwd: folder.path });
      server.stdout?.on("data", (text) => {
        log += text;
        if (log.includes("Ready to accept connections")) resolve();
      });
      server.on("error", reject);
      server.on("exit", () => reject(new Error(`Redis did not start:\n${log}`)));
    });
  }

  async function stop() {
    if (server?.kill("SIGKILL")) await once(server, "exit");
    rmSync(pidFile, { force: true });
  }

  await start();
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    start,
    stop,
    close: () => stop().then(folder.release),
  };
}
