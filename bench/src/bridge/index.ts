// `pnpm bench bridge`: small messages from one process to another over loopback, beside bare `ws`.
import { startContestant } from "../harness/contestant.js";
import { printMachine, printTable } from "../harness/report.js";
import { median, takeTurns } from "../harness/turns.js";
import type { Request } from "./endWorker.js";

const ROUNDS = 5;
const END_WORKER = new URL("./endWorker.js", import.meta.url);

/** A title, the name that endWorker.ts knows it by, and how many messages make a turn. */
type Entry = readonly [title: string, kind: string, count: number];

const streams: Entry[] = [
  ["bare ws, a frame for each message", "ws", 50_000],
  ["bare ws, 1,000 messages in a frame", "ws-batched", 200_000],
  ["topics in memory", "memory", 100_000],
  ["from memory to SQLite", "to-sqlite", 30_000],
  ["a queue's jobs, run remotely at concurrency 64", "jobs", 15_000],
];
const echoes: Entry[] = [
  ["bare ws", "ws", 2000],
  ["topics in memory", "memory", 2000],
];

/** Gives each entry's messages a second, for every turn but the first. */
async function race(entries: readonly Entry[], mode: "stream" | "echo"): Promise<number[][]> {
  const pairs = entries.map(([, kind, count]) => ({
    sender: startContestant<Request, number>(END_WORKER, [kind, mode]),
    receiver: startContestant<Request, number>(END_WORKER, [kind, mode]),
    count,
  }));
  for (const { sender, receiver } of pairs)
    await receiver.ask({ dial: await sender.ask("listen") });
  const rates = await takeTurns(pairs, ROUNDS + 1, async ({ sender, count }) => {
    return (1000 * count) / (await sender.ask({ send: count }));
  });
  for (const { sender, receiver } of pairs) for (const side of [sender, receiver]) side.stop();
  return rates.map((turns) => turns.slice(1));
}

printMachine();
const rates = await race(streams, "stream");
const bare = median(rates[0] ?? []);
printTable(
  ["one way", "messages a second", "slowest turn", "fastest turn", "against the first row"],
  rates.map((turns, i) => [
    streams[i]?.[0] ?? "",
    median(turns),
    Math.min(...turns),
    Math.max(...turns),
    median(turns) / bare,
  ]),
);
printTable(
  ["one at a time", "µs there and back"],
  (await race(echoes, "echo")).map((turns, i) => [echoes[i]?.[0] ?? "", 1e6 / median(turns)]),
);
