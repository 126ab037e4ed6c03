import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { startPostgres, startProxy, startRedis, tempFolder } from "@millrace/testing";

export type Storage = "memory" | "SQLite" | "PostgreSQL" | "Redis";

let folder: ReturnType<typeof tempFolder> | undefined;
let files = 0;
const proxies: Awaited<ReturnType<typeof startProxy>>[] = [];
let postgres: Awaited<ReturnType<typeof startPostgres>> | undefined;
let redis: Awaited<ReturnType<typeof startRedis>> | undefined;

/** Empty storage for one run. Servers start at first use, with their default durability. */
export async function newLocation(storage: Storage): Promise<string> {
  if (storage === "memory") return "";
  if (storage === "SQLite") {
    folder ??= tempFolder();
    return folder.file(`${files++}.db`);
  }
  if (storage === "Redis") {
    await redis?.close();
    redis = await startRedis();
    return redis.url;
  }
  postgres ??= await startPostgres();
  return postgres.createDatabase();
}

/** The same server, behind a link that takes `delayMs` each way. */
export async function behindDelay(location: string, delayMs: number): Promise<string> {
  const proxy = await startProxy(Number(new URL(location).port), { delayMs });
  proxies.push(proxy);
  return proxy.reroute(location);
}

export async function stopServers(): Promise<void> {
  await Promise.all(proxies.map((proxy) => proxy.close()));
  await Promise.all([postgres?.close(), redis?.close()]);
}

/** plainjob needs better-sqlite3, which installing the workspace does not build. */
export function buildBetterSqlite(): void {
  const script =
    'import("@millrace/testing/buildBetterSqlite").then((build) => build.buildForBenchmarks())';
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  execFileSync(process.execPath, ["-e", script], { cwd, stdio: "inherit" });
}
