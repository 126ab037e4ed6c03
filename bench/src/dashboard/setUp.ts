import { startPostgres, tempFolder } from "@millrace/testing";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";

export const JOBS = Number(process.env.JOBS ?? 1_000_000);
const BATCH = 10_000;

export type Figures = Map<string, number>;

/** Run in reverse after each storage. */
export const cleanups: (() => unknown)[] = [];

export async function openStorage(storage: string) {
  if (storage === "memory") return undefined;
  const server = storage === "postgres" ? await startPostgres() : undefined;
  if (server) cleanups.push(server.close);
  const adapter = server
    ? postgresAdapter(server.url)
    : sqliteAdapter(tempFolder((cleanup) => cleanups.push(cleanup)).file("jobs.db"));
  cleanups.push(() => adapter.close());
  return adapter;
}

/** Calls `add` with the numbers from 0 to JOBS, a batch at a time. */
export async function addJobs(add: (numbers: number[]) => unknown): Promise<void> {
  for (let from = 0; from < JOBS; from += BATCH) {
    await add(Array.from({ length: Math.min(BATCH, JOBS - from) }, (_, i) => from + i));
  }
}

/** How long each of some calls took, the shortest first. */
export async function timesMs(times: number, action: (turn: number) => unknown): Promise<number[]> {
  const taken: number[] = [];
  while (taken.length < times) {
    const start = performance.now();
    await action(taken.length);
    taken.push(performance.now() - start);
  }
  return taken.sort((a, b) => a - b);
}
