import { editAll } from "../../../queue/bulkEdits.js";
import type { SearchFilter } from "../../../queue/JobSearch.js";
import type { JobRef } from "../../../queue/watch/JobWatchers.js";
import { type AnyQueue, nameOfJob, promote, runtimeOf } from "../../shared/queues.js";
import { countJobs } from "../../shared/searchJobs.js";
import { workflowOf } from "../../shared/workflows.js";
import { FILTER_OPTIONS, filterIn, ID_OPTION, jobsIn, oneJobIn } from "../jobOptions.js";
import { jsonArgument, numberOption, UsageError, wholeOption } from "../options.js";
import type { Command, Invocation } from "./Command.js";

interface Edit {
  readonly summary: string;
  /** The only status that it applies to. */
  readonly status?: "failed" | "scheduled";
  /** The key of the count in JSON. */
  readonly done: string;
  question(jobs: string, queue: string): string;
  report(jobs: string, queue: string): string;
  one(queue: AnyQueue, job: JobRef): boolean | Promise<boolean>;
}

const EDITS: Record<"retry" | "promote" | "remove", Edit> = {
  retry: {
    summary: "Run failed jobs again",
    status: "failed",
    done: "retried",
    question: (jobs, queue) => `Retry ${jobs} of "${queue}"?`,
    report: (jobs, queue) => `Retried ${jobs} of "${queue}".`,
    one: (queue, job) => queue.retry(job),
  },
  promote: {
    summary: "Run scheduled jobs now",
    status: "scheduled",
    done: "promoted",
    question: (jobs, queue) => `Run ${jobs} of "${queue}" now?`,
    report: (jobs, queue) => `Made ${jobs} of "${queue}" due now.`,
    one: promote,
  },
  remove: {
    summary: "Remove jobs, aborting any that is running",
    done: "removed",
    question: (jobs, queue) => `Remove ${jobs} from "${queue}" for good?`,
    report: (jobs, queue) => `Removed ${jobs} from "${queue}".`,
    one: (queue, job) => queue.remove(job),
  },
};
type EditName = keyof typeof EDITS;

export function editCommand(name: EditName): Command {
  const edit = EDITS[name];
  return {
    summary: edit.summary,
    operands: ["<queue>", "[seq...]"],
    details: `Name the jobs by their seqs or by --id, or choose them with --all or a filter.
If one of the named jobs is refused, the others are still done and the exit code is 1.`,
    options: {
      ...ID_OPTION,
      all: { help: `Every ${edit.status ? `${edit.status} job` : "job of the --status"}` },
      ...FILTER_OPTIONS,
      "dry-run": { help: "Only say how many jobs --all or the filter would change" },
      yes: { short: "y", help: "Do not ask first" },
    },
    async run(invocation) {
      const { operands, options, terminal } = invocation;
      const [queue = "", ...seqs] = operands;
      const jobs = jobsIn(seqs, options);
      const isBulk = ["all", ...Object.keys(FILTER_OPTIONS)].some((flag) => options.has(flag));
      if (isBulk === jobs.length > 0) {
        throw new UsageError("give either seqs or --all (--id counts as a seq, a filter as --all)");
      }
      if (!isBulk && options.has("dry-run")) {
        throw new UsageError("--dry-run is for --all or a filter");
      }
      const count = await (isBulk
        ? editMatching(name, invocation)
        : editEach(edit, jobs, invocation));
      if (count === undefined) return;
      terminal.print({ queue, [edit.done]: count }, () => [edit.report(jobCount(count), queue)]);
    },
  };
}

function jobCount(count: number, status?: string): string {
  return [count, status ?? [], count === 1 ? "job" : "jobs"].flat().join(" ");
}

/** Says how many were done, and reports the others. */
async function editEach(edit: Edit, jobs: JobRef[], invocation: Invocation): Promise<number> {
  const { database, operands, terminal } = invocation;
  const queue = await database.queue(operands[0] ?? "");
  if (edit === EDITS.remove) await checkHoldsNoRuns(queue);
  let done = 0;
  for (const job of jobs) {
    if (await edit.one(queue, job)) done++;
    else terminal.fail(await whyNot(queue, job, `not ${edit.status}`));
  }
  return done;
}

async function whyNot(queue: AnyQueue, ref: JobRef, why: string): Promise<string> {
  const job = await queue.getJob(ref);
  if (job) return `job ${job.seq} is ${job.status}, ${why}`;
  return `there is no ${nameOfJob(ref)} in "${queue.name}"`;
}

/** Says how many were done, or gives undefined after a dry run. */
async function editMatching(name: EditName, invocation: Invocation): Promise<number | undefined> {
  const { database, operands, options, terminal } = invocation;
  const edit = EDITS[name];
  const { status = edit.status, ...rest } = filterIn(options);
  if (!status) throw new UsageError("--status is needed, to say which jobs to remove");
  if (edit.status && status !== edit.status) {
    throw new UsageError(`${name} is for ${edit.status} jobs; got --status ${status}`);
  }
  const queue = await database.queue(operands[0] ?? "");
  if (edit === EDITS.remove) await checkHoldsNoRuns(queue);
  const runtime = runtimeOf(queue);
  const filter: SearchFilter = { ...rest, status };
  // Scripts have always been able to run `retry --all` unattended, and some have a terminal.
  const isFiltered = Object.keys(FILTER_OPTIONS).some((flag) => options.has(flag));
  const mayGoAhead = options.has("yes") || (name === "retry" && !(isFiltered && terminal.canAsk));
  if (mayGoAhead && !options.has("dry-run")) return editAll(runtime, name, filter);

  const { found: matched, upTo } = await countJobs(runtime, filter);
  const jobs = jobCount(matched, status);
  if (options.has("dry-run")) {
    terminal.print({ queue: queue.name, matched }, () => [`This would ${name} ${jobs}.`]);
    return undefined;
  }
  if (matched === 0) return 0;
  if (!terminal.canAsk) throw new UsageError(`this would ${name} ${jobs}; add --yes to go ahead`);
  if (!(await terminal.confirm(edit.question(jobs, queue.name)))) {
    throw new Error("nothing was changed");
  }
  return editAll(runtime, name, { ...filter, upTo });
}

export const update: Command = {
  summary: "Change a job that is not running or completed",
  operands: ["<queue>", "[seq]"],
  options: {
    ...ID_OPTION,
    data: { value: "json", help: "Its new data" },
    priority: { value: "number", help: "Its new priority; lower runs first" },
    delay: { value: "ms", help: "Make it due this long from now" },
    retry: { help: "Run it again afterwards, if it has failed" },
  },
  async run({ database, operands: [name = "", seq], options, terminal }) {
    const job = oneJobIn(seq, options);
    const [text, delay] = [options.get("data"), wholeOption(options, "delay", 0)];
    const changes = {
      ...(text !== undefined && { data: jsonArgument("--data", text) }),
      ...(options.has("priority") && { priority: numberOption(options, "priority") }),
      ...(delay !== undefined && { runAt: Date.now() + delay }),
    };
    if (Object.keys(changes).length === 0) {
      throw new UsageError("give --data, --priority or --delay");
    }
    const queue = await database.queue(name);
    if (text !== undefined) await checkHoldsNoRuns(queue);
    if (delay !== undefined && (await queue.getJob(job))?.status === "failed") {
      throw new Error(
        "--delay does not apply to a failed job, which is due as soon as it is retried",
      );
    }
    if (!(await queue.update(job, changes))) {
      throw new Error(await whyNot(queue, job, "so it cannot be changed"));
    }
    const retried = Number(options.has("retry") && (await queue.retry(job)));
    terminal.print({ queue: name, updated: 1, retried }, () => [
      `Changed ${retried ? "and retried " : ""}${nameOfJob(job)} of "${name}".`,
    ]);
  },
};

async function checkHoldsNoRuns(queue: AnyQueue): Promise<void> {
  const workflow = await workflowOf(queue);
  if (workflow === undefined) return;
  throw new Error(
    `these jobs are runs of the workflow "${workflow}", and nothing would wake them after this: use "millrace cancel"`,
  );
}
