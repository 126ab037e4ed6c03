import type { JobDetails } from "../../../queue/Job.js";
import { type AttemptReport, attemptsOf } from "../../shared/attempts.js";
import { describeError, describeValue, errorMessage } from "../../shared/describe.js";
import { nameOfJob } from "../../shared/queues.js";
import { ID_OPTION, oneJobIn } from "../jobOptions.js";
import { DETAIL_LIMITS, details, timeOf } from "../output/details.js";
import type { Command } from "./Command.js";

export const show: Command = {
  summary: "Show one job's data, result, error, attempts and logs",
  operands: ["<queue>", "[seq]"],
  options: ID_OPTION,
  details: "Text stops at 100,000 characters of each; --json has them whole.",
  async run({ database, operands: [name = "", seq], options, terminal }) {
    const ref = oneJobIn(seq, options);
    const job = await (await database.queue(name)).getJob(ref);
    if (!job) throw new Error(`there is no ${nameOfJob(ref)} in "${name}"`);
    terminal.print(job, () => linesOf(job));
  },
};

function linesOf(job: JobDetails): string[] {
  const facts = {
    seq: job.seq,
    id: job.id,
    status: job.status,
    attempts: job.attempts,
    progress: job.status === "active" ? `${Math.round(job.progress * 100)}%` : undefined,
    duration: job.duration === undefined ? undefined : `${job.duration} ms`,
    added: timeOf(job.addedAt),
    due: timeOf(job.runAt),
    started: timeOf(job.startedAt),
    finished: timeOf(job.finishedAt),
    group: job.group,
    "dedupe key": job.dedupeKey,
  };
  const blocks = {
    data: describeValue(job.data, DETAIL_LIMITS),
    result: job.status === "completed" ? describeValue(job.result, DETAIL_LIMITS) : undefined,
    error: job.error && describeError(job.error, DETAIL_LIMITS.length),
  };
  return [...details(facts, blocks), ...attemptsOf(job).flatMap(attemptLines)];
}

function attemptLines(report: AttemptReport): string[] {
  const { attempt, status, startedAt, duration, worker, error, logs } = report;
  const facts = [
    status,
    startedAt !== undefined && `started ${timeOf(startedAt)}`,
    duration !== undefined && `took ${duration} ms`,
    worker && `on ${worker}`,
  ];
  return [
    `attempt ${attempt}: ${facts.filter(Boolean).join(", ")}`.trimEnd(),
    // Each on one line, so that no text in it can pass for another.
    ...logs.map(({ at, text }) => `  ${timeOf(at)}  ${text}`),
    ...(error ? [`  error: ${errorMessage(error, DETAIL_LIMITS.length)}`] : []),
  ];
}
