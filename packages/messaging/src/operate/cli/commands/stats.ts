import { countsOf } from "../../../queue/CountStores.js";
import { engineOf } from "../../observe/subjects.js";
import type { Command } from "../Command.js";
import { table } from "../output/table.js";

const STATUSES = ["waiting", "scheduled", "active", "completed", "failed"] as const;

export const stats: Command = {
  summary: "Count the jobs of each queue, or of one",
  operands: ["[queue]"],
  async run({ database, operands: [name], terminal }) {
    const queues = name === undefined ? await database.queues() : [await database.queue(name)];
    const rows = await Promise.all(
      queues.map(async (queue) => {
        const tally = await engineOf(queue).store.summary();
        return { queue: queue.name, ...countsOf(tally), paused: tally.paused };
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
