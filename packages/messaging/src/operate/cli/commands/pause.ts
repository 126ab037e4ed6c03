import type { Command } from "../Command.js";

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
