import { cut, describeError, describeValue, errorMessage } from "../../shared/describe.js";
import {
  WORKFLOW_STATUSES,
  type WorkflowReportLike,
  type WorkflowRunLike,
  type WorkflowStepLike,
} from "../../shared/workflows.js";
import { choiceOption, jsonArgument, wholeOption } from "../options.js";
import { DETAIL_LIMITS, details, timeOf } from "../output/details.js";
import { table } from "../output/table.js";
import type { Command } from "./Command.js";

const DEFAULT_LIMIT = 50;
const DEFAULT_STEPS = 100;
const MOST_CHILDREN = 20;
const CELL_LENGTH = 120;
const STEP_LINE = { length: 200, isMultiline: false };

export const workflows: Command = {
  summary: "List the workflows that have runs",
  operands: [],
  async run({ database, terminal }) {
    const rows = await Promise.all(
      (await database.workflows()).map(async (workflow) => {
        const [latest] = await workflow.listRuns({ limit: 1 });
        return { workflow: workflow.name, latest };
      }),
    );
    terminal.print(rows, () => {
      if (rows.length === 0) return [`There are no workflows in ${database.place}.`];
      return table([
        ["WORKFLOW", "LATEST RUN", "STATUS", "STARTED", "NOTE"],
        ...rows.map(({ workflow, latest }) => [workflow, ...(latest ? cellsOf(latest) : [])]),
      ]);
    });
  },
};

export const runs: Command = {
  summary: "List or search a workflow's runs, newest first",
  operands: ["<workflow>"],
  options: {
    status: { value: "status", help: WORKFLOW_STATUSES.join(", ") },
    search: { value: "text", help: "Text in the id, input or error, in any letter case" },
    after: { value: "id", help: "Begin after this run" },
    limit: { value: "count", help: `The most to list (default: ${DEFAULT_LIMIT})` },
  },
  async run({ database, operands: [name = ""], options, terminal }) {
    const status = choiceOption(options, "status", WORKFLOW_STATUSES);
    const limit = wholeOption(options, "limit", 1) ?? DEFAULT_LIMIT;
    const [search, after] = [options.get("search"), options.get("after")];
    const workflow = await database.workflow(name);
    const found = await workflow.listRuns({ status, search, after, limit: limit + 1 });
    const page = found.slice(0, limit);
    terminal.print(page, () =>
      page.length === 0
        ? ["No runs."]
        : table([["ID", "STATUS", "STARTED", "NOTE"], ...page.map(cellsOf)]),
    );
    if (found.length > limit && !terminal.isJson) {
      terminal.warn(`there are more: use --after ${page.at(-1)?.id}`);
    }
  },
};

export const showRun: Command = {
  summary: "Show one run's input, output, error and steps",
  operands: ["<workflow>", "<id>"],
  options: {
    steps: { value: "count", help: `How many of the latest to show (default: ${DEFAULT_STEPS})` },
  },
  details: "Long values are cut in the text. --json has them whole, and by default every step.",
  async run({ database, operands: [name = "", id = ""], options, terminal }) {
    const most = wholeOption(options, "steps", 1) ?? (terminal.isJson ? Infinity : DEFAULT_STEPS);
    const run = await (await database.workflow(name)).getRun(id);
    if (!run) throw new Error(`there is no run "${id}" of "${name}"`);
    const steps = run.steps.slice(-most);
    const skipped = run.steps.length - steps.length;
    terminal.print({ ...run, steps }, () => [
      ...linesOf(run),
      ...(skipped > 0 ? [`steps 1 to ${skipped} are left out: raise --steps`] : []),
      ...steps.flatMap((step, index) => stepLines(step, skipped + index + 1)),
    ]);
  },
};

export const send: Command = {
  summary: "Send a message to a run",
  operands: ["<workflow>", "<id>", "<name>", "[json]"],
  options: { key: { value: "key", help: "Deliver it once, however often this key is sent" } },
  details: "The workflow's schema is in your code, so a worker checks the message on taking it.",
  async run({ database, operands: [workflow = "", id = "", name, json], options, terminal }) {
    const value = json === undefined ? undefined : jsonArgument("the value", json);
    const target = await database.workflow(workflow);
    if (!(await target.send(id, name as never, value as never, { key: options.get("key") }))) {
      throw new Error(`run "${id}" has finished, so nothing was sent`);
    }
    terminal.print({ workflow, id, sent: true }, () => [`Sent "${name}" to run "${id}".`]);
  },
};

export const cancel: Command = {
  summary: "Cancel a run and its children",
  operands: ["<workflow>", "<id>"],
  options: { reason: { value: "text", help: "Why, for the run's error" } },
  async run({ database, operands: [workflow = "", id = ""], options, terminal }) {
    if (!(await (await database.workflow(workflow)).cancel(id, options.get("reason")))) {
      throw new Error(`run "${id}" has already finished`);
    }
    terminal.print({ workflow, id, cancelled: true }, () => [`Run "${id}" will end as cancelled.`]);
  },
};

export const retryRun: Command = {
  summary: "Have a failed run go on",
  operands: ["<workflow>", "<id>"],
  options: {
    from: { value: "step", help: "From the first step of this name, not the failed one" },
  },
  async run({ database, operands: [workflow = "", id = ""], options, terminal }) {
    if (!(await (await database.workflow(workflow)).retry(id, { from: options.get("from") }))) {
      throw new Error(`run "${id}" is not a failed one`);
    }
    terminal.print({ workflow, id, retried: true }, () => [`Run "${id}" will go on.`]);
  },
};

function cellsOf(run: WorkflowRunLike): string[] {
  const { id, status, startedAt, isStranded, waitingFor, wakeAt, error } = run;
  const notes = [
    isStranded && "no live worker can take it",
    waitingFor.length > 0 && `waits for ${cut(waitingFor.join(" or "), CELL_LENGTH)}`,
    wakeAt !== undefined && `wakes ${timeOf(wakeAt)}`,
    error && errorMessage(error, CELL_LENGTH),
  ];
  return [id, status, `${timeOf(startedAt)}`, notes.filter(Boolean).join("; ")];
}

function linesOf(run: WorkflowReportLike): string[] {
  const facts = {
    workflow: run.workflow,
    id: run.id,
    status: run.isStranded ? `${run.status}, and no live worker can take it` : run.status,
    version: run.version,
    parent: run.parent && `${run.parent.workflow} ${run.parent.id}`,
    started: timeOf(run.startedAt),
    finished: timeOf(run.finishedAt),
    "waits for": run.waitingFor.join(" or ") || undefined,
    wakes: timeOf(run.wakeAt),
  };
  return details(facts, {
    input: describeValue(run.input, DETAIL_LIMITS),
    report: run.report === undefined ? undefined : describeValue(run.report, DETAIL_LIMITS),
    output: run.status === "completed" ? describeValue(run.output, DETAIL_LIMITS) : undefined,
    error: run.error && describeError(run.error, DETAIL_LIMITS.length),
  });
}

function stepLines(step: WorkflowStepLike, place: number): string[] {
  const { name, kind, status, startedAt, finishedAt, attempts, wakeAt, result, error } = step;
  const facts = [
    status,
    `started ${timeOf(startedAt)}`,
    finishedAt !== undefined && `took ${finishedAt - startedAt} ms`,
    attempts > 1 && `${attempts} attempts`,
    status === "waiting" && wakeAt !== undefined && `until ${timeOf(wakeAt)}`,
  ];
  const children = step.children.slice(0, MOST_CHILDREN);
  const unlisted = step.children.length - children.length;
  return [
    `${place}. ${kind} "${cut(name, STEP_LINE.length)}": ${facts.filter(Boolean).join(", ")}`,
    ...(result === undefined ? [] : [`  result: ${describeValue(result, STEP_LINE)}`]),
    ...(error ? [`  error: ${errorMessage(error, STEP_LINE.length)}`] : []),
    ...children.map(({ workflow, id }) => `  child: ${workflow} ${id}`),
    ...(unlisted > 0 ? [`  and ${unlisted} more children`] : []),
  ];
}
