import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue } from "@millrace/messaging";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import pg from "pg";

/** In a process's first idle half minute, V8 collects the garbage of its start and shrinks the heap. */
const SETTLE_MS = 30_000;
/** Long enough for three renewals. */
const MEASURED_MS = 30_000;

/** What workers with nothing to do cost: percent of a core, and queries a second through the pool. */
export async function idleCost(location: string, queues: number): Promise<number[]> {
  const pool = location.includes("://") ? new pg.Pool({ connectionString: location }) : undefined;
  const persistence = pool ? postgresAdapter(pool) : sqliteAdapter(location);
  const workers = Array.from({ length: queues }, (_, i) =>
    jobQueue(`${i}`, () => {}, { persistence }),
  );
  // Each has run a job, so the thread that renews leases is there too.
  await Promise.all(workers.map(async (queue) => queue.result(await queue.add(0))));
  await sleep(SETTLE_MS);

  let queries = 0;
  pool?.on("acquire", () => queries++);
  const before = process.cpuUsage();
  await sleep(MEASURED_MS);
  const { user, system } = process.cpuUsage(before);
  const figures = [(user + system) / MEASURED_MS / 10, (queries * 1000) / MEASURED_MS];

  await Promise.all(workers.map((queue) => queue.close()));
  await persistence.close();
  await pool?.end();
  return figures;
}
