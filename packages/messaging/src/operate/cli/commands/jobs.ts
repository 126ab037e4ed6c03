import { type JobStatus, STATES_OF } from "../../../queue/store/JobState.js";
import { describeValue, errorMessage } from "../../shared/describe.js";
import { choiceOption, wholeOption } from "../options.js";
import { table } from "../output/table.js";
import type { Command } from "./Command.js";

const STATUSES = Object.keys(STATES_OF) as JobStatus[];
const DEFAULT_LIMIT = 50;
const CELL_LENGTH = 60;

export const jobs: Command = {
  summary: "List a page of jobs, in the order they were added",
  operands: ["<queue>"],
  options: {
    status: { value: "status", help: `Only those ${STATUSES.join(", ")}` },
    after: { value: "seq", help: "Begin after this job" },
    limit: { value: "count", help: `The most to list (default: ${DEFAULT_LIMIT})` },
  },
  async run({ database, operands: [name = ""], options, terminal }) {
    const status = choiceOption(options, "status", STATUSES);
    const after = wholeOption(options, "after", 0);
    const limit = wholeOption(options, "limit", 1) ?? DEFAULT_LIMIT;
    const queue = await database.queue(name);
    const found = await queue.list({ status, after, limit: limit + 1 });
    const page = found.slice(0, limit);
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
