// Works on one of the waiting workflows, and says what it costs to do nothing for a while.
import { setTimeout as sleep } from "node:timers/promises";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import pg from "pg";
import { answer } from "../harness/contestant.js";
import { listener, sleeper } from "./waiting.js";

export interface IdleCost {
  readonly heapMegabytes: number;
  readonly queriesPerSecond: number;
  readonly queryMillisecondsPerSecond: number;
}

const [name, place = ""] = process.argv.slice(2);
let [queries, milliseconds] = [0, 0];

function countedPool(): pg.Pool {
  const pool = new pg.Pool({ connectionString: place });
  const borrowedAt = new Map<unknown, number>();
  pool.on("acquire", (client) => borrowedAt.set(client, performance.now()));
  pool.on("release", (_, client) => {
    queries++;
    milliseconds += performance.now() - (borrowedAt.get(client) as number);
  });
  return pool;
}

const persistence = place.startsWith("postgres:")
  ? postgresAdapter(countedPool())
  : sqliteAdapter(place);
(name === "sleeper" ? sleeper : listener)(persistence).work();

answer(async (seconds: number): Promise<IdleCost> => {
  [queries, milliseconds] = [0, 0];
  await sleep(seconds * 1000);
  globalThis.gc?.();
  return {
    heapMegabytes: process.memoryUsage().heapUsed / 1e6,
    queriesPerSecond: queries / seconds,
    queryMillisecondsPerSecond: milliseconds / seconds,
  };
});
