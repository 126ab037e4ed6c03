import { retryFailed } from "../../shared/queues.js";
import { UsageError, wholeNumber } from "../options.js";
import type { Command, Invocation } from "./Command.js";

const PARTIAL_FAILURE =
  "If one of the jobs is refused, the others are still done and the exit code is 1.";

export const retry: Command = {
  summary: "Run failed jobs again",
  operands: ["<queue>", "[seq...]"],
  details: PARTIAL_FAILURE,
  options: { all: { help: "Every failed job" } },
  async run(invocation) {
    const { database, operands, options, terminal } = invocation;
    const [name = "", ...seqs] = operands;
    if (options.has("all") === seqs.length > 0) throw new UsageError("give either seqs or --all");
    const retried = options.has("all")
      ? await retryFailed(await database.queue(name))
      : await editEach("retry", invocation);
    terminal.print({ queue: name, retried }, () => [`Retried ${jobCount(retried)} of "${name}".`]);
  },
};

export const remove: Command = {
  summary: "Remove jobs, aborting any that is running",
  operands: ["<queue>", "<seq...>"],
  details: PARTIAL_FAILURE,
  async run(invocation) {
    const removed = await editEach("remove", invocation);
    const [name] = invocation.operands;
    const lines = (): string[] => [`Removed ${jobCount(removed)} from "${name}".`];
    invocation.terminal.print({ queue: name, removed }, lines);
  },
};

function jobCount(count: number): string {
  return count === 1 ? "1 job" : `${count} jobs`;
}

/** Says how many were done, and reports the others. */
async function editEach(edit: "retry" | "remove", invocation: Invocation): Promise<number> {
  const { database, operands, terminal } = invocation;
  const [name = "", ...given] = operands;
  const seqs = new Set(given.map((text) => wholeNumber("<seq>", text, 0)));
  const queue = await database.queue(name);
  let done = 0;
  for (const seq of seqs) {
    if (await queue[edit](seq)) {
      done++;
      continue;
    }
    const job = await queue.getJob(seq);
    terminal.fail(
      job ? `job ${seq} is ${job.status}, not failed` : `there is no job ${seq} in "${name}"`,
    );
  }
  return done;
}
