import { spawn, spawnSync } from "node:child_process";
import { chownSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "./freePort.js";
import { account, guardedFolder } from "./guardedFolder.js";

// Debian puts it in /usr/sbin, which only root has on its PATH.
const env = { PATH: `${process.env.PATH}:/usr/sbin` };

export function hasPgBouncer() {
  return spawnSync("pgbouncer", ["--version"], { env }).status === 0;
}

/**
 * Starts a real PgBouncer in transaction mode, on a free loopback port.
 * @param {string} databaseUrl The database behind it.
 * @returns {Promise<{ url: string, log(): string, close(): Promise<void> }>}
 */
export async function startPgBouncer(databaseUrl) {
  const folder = guardedFolder("pid", "TERM");
  if (account) chownSync(folder.path, account.uid, account.gid);
  const url = new URL(databaseUrl);
  const port = await freePort();
  writeFileSync(join(folder.path, "users"), `"${url.username}" "${url.password}"\n`);
  // Few server connections, taken in turn, so that a client's next transaction gets another one.
  writeFileSync(
    join(folder.path, "pgbouncer.ini"),
    `[databases]
* = host=${url.hostname} port=${url.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
pidfile = pid
auth_type = md5
auth_file = users
pool_mode = transaction
default_pool_size = 4
server_round_robin = 1
`,
  );

  let log = "";
  const server = spawn("pgbouncer", ["pgbouncer.ini"], { ...account, cwd: folder.path, env });
  await new Promise((resolve, reject) => {
    server.stderr.on("data", (text) => {
      log += text;
      if (log.includes("process up")) resolve(undefined);
    });
    server.on("error", reject);
    server.on("exit", () => reject(new Error(`PgBouncer did not start:\n${log}`)));
  }).catch(async (error) => {
    await folder.release();
    throw error;
  });
  url.port = `${port}`;
  return { url: url.href, log: () => log, close: folder.release };
}
