import { jobFromStore } from "../../../queue/Job.js";
import { cut, describeValue, errorMessage } from "../../shared/describe.js";
import { runtimeOf } from "../../shared/queues.js";
import { findJobs, groupFailures } from "../../shared/searchJobs.js";
import { FILTER_OPTIONS, filterIn } from "../jobOptions.js";
import { wholeOption } from "../options.js";
import { table } from "../output/table.js";
import type { Command } from "./Command.js";

const DEFAULT_LIMIT = 50;
const CELL_LENGTH = 60;

export const jobs: Command = {
  summary: "List or search jobs, in the order they were added",
  operands: ["<queue>"],
  options: {
    ...FILTER_OPTIONS,
    after: { value: "seq", help: "Begin after this job" },
    limit: { value: "count", help: `The most to list (default: ${DEFAULT_LIMIT})` },
  },
  async run({ database, operands: [name = ""], options, terminal }) {
    const filter = filterIn(options);
    const after = wholeOption(options, "after", 0);
    const limit = wholeOption(options, "limit", 1) ?? DEFAULT_LIMIT;
    const runtime = runtimeOf(await database.queue(name));
    const { found } = await findJobs(runtime, filter, { after, limit: limit + 1 });
    const page = found.slice(0, limit).map((job) => jobFromStore(job, runtime.payloads));
    terminal.print(page, () => {
      if (page.length === 0) return ["No jobs."];
      const rows = page.map((job) => [
        job.seq,
        job.status,
        job.attempts,
        describeValue(job.data, { length: CELL_LENGTH, isMultiline: false }),
        job.error ? errorMessage(job.error, 2 * CELL_LENGTH) : "",
      ]);
      const errorTitle = page.some(({ error }) => error) ? "ERROR" : "";
      return table([["SEQ", "STATUS", "ATTEMPTS", "DATA", errorTitle], ...rows]);
    });
    if (found.length > limit && !terminal.isJson) {
      terminal.warn(`there are more: use --after ${page.at(-1)?.seq}`);
    }
  },
};

export const failures: Command = {
  summary: "Count failed jobs by their error's message",
  operands: ["<queue>"],
  details: "To list or retry those of one message, give it to jobs or retry as --error.",
  options: { limit: { value: "count", help: `The most messages (default: ${DEFAULT_LIMIT})` } },
  async run({ database, operands: [name = ""], options, terminal }) {
    const limit = wholeOption(options, "limit", 1) ?? DEFAULT_LIMIT;
    const { found } = await groupFailures(runtimeOf(await database.queue(name)));
    const groups = found.slice(0, limit);
    terminal.print(groups, () => {
      if (groups.length === 0) return ["No failed jobs."];
      const rows = groups.map(({ count, seq, message }) => [count, seq, cut(message, 200)]);
      return table([["JOBS", "LAST SEQ", "MESSAGE"], ...rows]);
    });
    if (found.length > limit) terminal.warn(`there are ${found.length} messages: raise --limit`);
  },
};
