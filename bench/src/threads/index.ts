// `pnpm bench threads [JOBS]`: CPU-heavy jobs on the main thread, and in one and two worker threads.
import { jobQueue } from "@millrace/messaging";
import { inThreads } from "@millrace/messaging/threads";
import { printMachine, printTable } from "../harness/report.js";
import { median, takeTurns } from "../harness/turns.js";
import countPrimes from "./job.js";

const JOBS = Number(process.argv[2] ?? 100);
const ROUNDS = 5;
const LIMIT = 200_000;
const PRIMES_BELOW_LIMIT = 17_984;

const url = new URL("./job.js", import.meta.url);
const setups = [
  { name: "the main thread", processor: countPrimes, concurrency: 1 },
  { name: "1 thread", processor: inThreads(url, { threads: 1 }), concurrency: 1 },
  { name: "2 threads", processor: inThreads(url, { threads: 2 }), concurrency: 2 },
];

async function jobsPerSecond({ processor, concurrency }: (typeof setups)[number]): Promise<number> {
  const queue = jobQueue<number, number>("primes", processor, { concurrency });
  const startedAt = performance.now();
  const seqs = Array.from({ length: JOBS }, () => queue.add(LIMIT));
  const results = await Promise.all(seqs.map((seq) => queue.result(seq)));
  const seconds = (performance.now() - startedAt) / 1000;
  await queue.close();
  if (results.some((count) => count !== PRIMES_BELOW_LIMIT)) throw new Error("a result is wrong");
  return JOBS / seconds;
}

printMachine();
const rates = (await takeTurns(setups, ROUNDS, jobsPerSecond)).map(median);
printTable(
  ["jobs run in", "jobs/s", "against 1 thread"],
  rates.map((rate, i) => [setups[i]?.name as string, rate, rate / (rates[1] as number)]),
);
