import { countsOf } from "../../../queue/watch/CountStores.js";
import { runtimeOf } from "../../shared/queues.js";
import { table } from "../output/table.js";
import type { Command } from "./Command.js";

const STATUSES = ["waiting", "scheduled", "active", "completed", "failed"] as const;

export const stats: Command = {
  summary: "Count the jobs of each queue, or of one",
  operands: ["[queue]"],
  async run({ database, operands: [name], terminal }) {
    const queues = name === undefined ? await database.queues() : [await database.queue(name)];
    const rows = await Promise.all(
      queues.map(async (queue) => {
        const summary = await runtimeOf(queue).store.summary();
        return { queue: queue.name, ...countsOf(summary), paused: summary.paused };
      }),
    );
    terminal.print(rows, () => {
      if (rows.length === 0) return [`There are no queues in ${database.place}.`];
      return table([
        ["queue", ...STATUSES, "paused"].map((title) => title.toUpperCase()),
        ...rows.map((row) => [
          row.queue,
          ...STATUSES.map((status) => row[status]),
          row.paused ? "yes" : "no",
        ]),
      ]);
    });
  },
};

function pausing(paused: boolean, summary: string): Command {
  return {
    summary,
    operands: ["<queue>"],
    async run({ database, operands: [name = ""], terminal }) {
      const queue = await database.queue(name);
      await (paused ? queue.pause() : queue.resume());
      terminal.print({ queue: name, paused }, () => [
        `${paused ? "Paused" : "Resumed"} "${name}".`,
      ]);
    },
  };
}

export const pause = pausing(true, "Start no more jobs, in any process");
export const resume = pausing(false, "Start jobs again");
