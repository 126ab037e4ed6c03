// `pnpm bench workflow [runs] [alone] [send] [loop] [asleep] [NUMBER]`; all of them by default. The
// number is how many runs `asleep` puts to sleep.
import { setTimeout as sleep } from "node:timers/promises";
import { jobQueue } from "@millrace/messaging";
import { workflow } from "@millrace/orchestrate/workflow";
import { startPostgres, tempFolder } from "@millrace/testing";
import { shutdown } from "@millrace/utils";
import { postgresAdapter } from "@millrace/utils/postgres";
import { sqliteAdapter } from "@millrace/utils/sqlite";
import { startContestant } from "../harness/contestant.js";
import { race, type Turn } from "../harness/fiveSteps.js";
import { printMachine, printTable } from "../harness/report.js";
import { median } from "../harness/turns.js";
import type { IdleCost } from "./idleWorker.js";
import { listener, now, sleeper } from "./waiting.js";

const chosen = process.argv.slice(2).filter((word) => !Number(word));
const SLEEPERS = Number(process.argv.find((word) => Number(word)) ?? 1_000_000);
const SENDS = 100;

const postgres = await startPostgres();
const folder = tempFolder();

const startWorker = (name: string, place: string) =>
  startContestant<number, IdleCost>(new URL("./idleWorker.js", import.meta.url), [name, place]);

async function raceAll(turn: Turn): Promise<void> {
  const lineUp = {
    "DBOS, PostgreSQL": ["dbos", await postgres.createDatabase()],
    "openworkflow, PostgreSQL": ["openworkflow", await postgres.createDatabase()],
    "Millrace, PostgreSQL": ["postgres", await postgres.createDatabase()],
    "Millrace, SQLite": ["sqlite", folder.file(`${turn.atOnce}.db`)],
    "Millrace, no persistence": ["memory"],
  };
  await race(new URL("./runsWorker.js", import.meta.url), lineUp, turn);
}

const runs = (): Promise<void> => raceAll({ atOnce: 32, milliseconds: 2000 });
const alone = (): Promise<void> => raceAll({ atOnce: 1, milliseconds: 1500 });

/** The run has parked before each send, and its worker is another process. */
async function send(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const [label, place, open] of [
    ["PostgreSQL", await postgres.createDatabase(), postgresAdapter],
    ["SQLite", folder.file("send.db"), sqliteAdapter],
  ] as const) {
    const persistence = open(place);
    const wf = listener(persistence);
    const worker = startWorker("listener", place);
    const delays: number[] = [];
    while (delays.length < SENDS) {
      const id = await wf.start();
      while ((await wf.getRun(id))?.status !== "waiting") await sleep(5);
      // Out of step with any poll of the worker's.
      await sleep(10 + ((delays.length * 7) % 25));
      await wf.send(id, "answer", now());
      delays.push(await wf.result(id));
    }
    worker.stop();
    await shutdown(persistence);
    rows.push([
      label,
      median(delays),
      delays.toSorted((a, b) => a - b)[SENDS * 0.95 - 1] as number,
    ]);
  }
  printTable(["ms from send to the next step", "median", "95th percentile"], rows);
}

async function loop(): Promise<void> {
  const onPostgres = postgresAdapter(await postgres.createDatabase());
  const adapters = [undefined, sqliteAdapter(folder.file("loop.db")), onPostgres];
  const loops = adapters.map((persistence) =>
    workflow(
      "loop",
      async (_signal, steps: number, run) => {
        let n = 0;
        while (n < steps) n = await run.step("turn", () => n + 1);
        return n;
      },
      { persistence },
    ),
  );
  const workers = loops.map((wf) => wf.work());
  async function storedBytes(): Promise<number> {
    const sql = "SELECT pg_total_relation_size('millrace.millrace_run_entries') AS bytes";
    return Number((await onPostgres.connection.query<{ bytes: string }>(sql)).rows[0]?.bytes);
  }
  for (const wf of loops) await wf.result(await wf.start(500));
  const rows: (string | number)[][] = [];
  for (const steps of [1000, 10_000]) {
    const before = await storedBytes();
    const row: (string | number)[] = [`loop of ${steps.toLocaleString("en-US")}`];
    for (const wf of loops) {
      const start = performance.now();
      const output = await wf.result(await wf.start(steps));
      if (output !== steps) throw new Error(`The loop of ${steps} gave ${output}`);
      row.push(((performance.now() - start) * 1000) / steps);
    }
    rows.push([...row, ((await storedBytes()) - before) / steps]);
  }
  for (const worker of workers) await worker.close();
  for (const adapter of adapters) await adapter?.close();
  printTable(
    ["µs a step", "no persistence", "SQLite", "PostgreSQL", "bytes a step on PostgreSQL"],
    rows,
  );
}

/** Each run is started, and put to sleep by a worker, as an application's would be. */
async function putToSleep(url: string): Promise<void> {
  const persistence = postgresAdapter(url);
  const wf = sleeper(persistence);
  const jobs = jobQueue("workflow:sleeper", undefined, { persistence });
  wf.work({ concurrency: 1000 });
  for (let started = 0; started < SLEEPERS; started += 5000) {
    const length = Math.min(5000, SLEEPERS - started);
    await Promise.all(Array.from({ length }, (_, n) => wf.start(1 + (n % 30))));
    if (started % 100_000 === 0) console.error(`${started + length} runs started`);
  }
  await jobs.idle();
  const sql = "SELECT count(*) FROM millrace.millrace_runs WHERE status = 'waiting'";
  const count = Number((await persistence.connection.query<{ count: string }>(sql)).rows[0]?.count);
  if (count !== SLEEPERS) throw new Error(`${count} of ${SLEEPERS} runs are asleep`);
  await shutdown(persistence);
}

async function asleep(): Promise<void> {
  const rows: (string | number)[][] = [];
  for (const count of [0, SLEEPERS]) {
    const url = await postgres.createDatabase();
    if (count > 0) await putToSleep(url);
    const worker = startWorker("sleeper", url);
    await worker.ask(3);
    const cost = await worker.ask(10);
    worker.stop();
    const { heapMegabytes, queriesPerSecond, queryMillisecondsPerSecond } = cost;
    rows.push([count, heapMegabytes, queriesPerSecond, queryMillisecondsPerSecond]);
  }
  printTable(["runs asleep", "worker's heap, MB", "queries a second", "ms in them a second"], rows);
}

printMachine();
for (const part of [runs, alone, send, loop, asleep]) {
  if (chosen.length === 0 || chosen.includes(part.name)) await part();
}
await postgres.close();
