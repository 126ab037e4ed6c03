import type { Job } from "../../../queue/Job.js";
import { describeError, describeValue } from "../../shared/describe.js";
import { wholeNumber } from "../options.js";
import { table } from "../output/table.js";
import type { Command } from "./Command.js";

const BOUNDS = { length: 100_000, isMultiline: true };

export const show: Command = {
  summary: "Show one job's data, result and error",
  operands: ["<queue>", "<seq>"],
  details: "Text stops at 100,000 characters of each; --json has them whole.",
  async run({ database, operands: [name = "", given = ""], terminal }) {
    const seq = wholeNumber("<seq>", given, 0);
    const job = await (await database.queue(name)).getJob(seq);
    if (!job) throw new Error(`there is no job ${seq} in "${name}"`);
    terminal.print(job, () => linesOf(job));
  },
};

function linesOf(job: Job): string[] {
  const facts = {
    seq: job.seq,
    status: job.status,
    attempts: job.attempts,
    progress: job.status === "active" ? `${Math.round(job.progress * 100)}%` : undefined,
    duration: job.duration === undefined ? undefined : `${job.duration} ms`,
    due: job.runAt && (new Date(job.runAt).toJSON() ?? job.runAt),
    group: job.group,
    "dedupe key": job.dedupeKey,
  };
  const blocks = {
    data: describeValue(job.data, BOUNDS),
    result: job.status === "completed" ? describeValue(job.result, BOUNDS) : undefined,
    error: job.error && describeError(job.error, BOUNDS.length),
  };
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  return [
    ...table(known.map(([title, value]) => [`${title}:`, `${value}`])),
    // Indented, so that no line of a user's text can pass for one of ours.
    ...Object.entries(blocks).flatMap(([title, text]) =>
      text === undefined ? [] : [`${title}:`, ...text.split("\n").map((line) => `  ${line}`)],
    ),
  ];
}
