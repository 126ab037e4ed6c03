import { aShortName } from "../../../base/rules.js";
import type { AddOptions } from "../../../queue/AddOptions.js";
import { reasonOf } from "../../shared/describe.js";
import { readInput } from "../input/readInput.js";
import { invalidValue, numberOption, type Options, UsageError, wholeOption } from "../options.js";
import type { Command } from "./Command.js";

export const add: Command = {
  summary: "Add jobs, all or none",
  operands: ["<queue>", "[value|file]"],
  details: `A JSON value is one job. A file, or standard input, holds either a JSON array with one job
for each item, or JSON Lines with one job on each line.`,
  options: {
    file: { value: "path", short: "f", help: "Read this file, or - for standard input" },
    format: {
      value: "json|jsonl",
      help: "With jsonl, a lone array is one job (default: detected)",
    },
    encoding: { value: "name", help: "For a file that is not Unicode, such as windows-1252" },
    priority: { value: "number", help: "Lower runs first (default: 0)" },
    delay: { value: "ms", help: "Run no sooner than this long from now" },
    group: { value: "name", help: "The group that the jobs belong to" },
    "dedupe-key": { value: "key", help: "Add the one job unless an unfinished job has this key" },
    id: { value: "id", help: "Add the one job unless a job with this id is kept" },
    "max-retries": { value: "count", help: "For these jobs, in place of the worker's own" },
    timeout: { value: "ms", help: "For each attempt, in place of the worker's own" },
    "max-payload-bytes": { value: "count", help: "The limit for one job's data (default: 8 MiB)" },
    create: { help: "Create the queue, and the SQLite file, if need be" },
  },
  async run({ database, operands: [name = "", operand], options, terminal }) {
    if (!aShortName.test(name)) throw invalidValue("<queue>", name, aShortName.allowed);
    const addOptions = addOptionsIn(options);
    const { values, placeOf } = await readInput(operand, options);
    const forOne = ["id", "dedupe-key"].find((flag) => options.has(flag));
    if (forOne && values.length > 1) {
      throw new UsageError(`--${forOne} is for one job, but there are ${values.length}`);
    }
    if (values.length === 0) terminal.warn("the input holds no records");
    const queue = await database.queue(name);
    try {
      await queue.ready;
      const seqs = await queue.addBatch(values, addOptions);
      terminal.print({ queue: name, seqs }, () => [report(seqs, name, addOptions)]);
    } catch (error) {
      const { index } = error as { index?: number };
      if (index === undefined) throw error;
      throw new Error(`${placeOf(index)}: ${reasonOf(error)}. Nothing was added`);
    }
  },
};

function addOptionsIn(options: Options): AddOptions {
  const [priority = 0, group] = [numberOption(options, "priority"), options.get("group")];
  if (group && !aShortName.test(group)) throw invalidValue("--group", group, aShortName.allowed);
  wholeOption(options, "max-payload-bytes", 1);
  return {
    priority,
    group,
    delay: wholeOption(options, "delay", 0),
    dedupeKey: options.get("dedupe-key"),
    id: options.get("id"),
    maxRetries: wholeOption(options, "max-retries", 0),
    timeout: wholeOption(options, "timeout", 1),
  };
}

function report(seqs: readonly number[], name: string, { id, dedupeKey }: AddOptions): string {
  if (seqs.length === 0) return "Added no jobs.";
  if (id !== undefined) return `Job ${seqs[0]} of "${name}" has this id.`;
  if (dedupeKey !== undefined) return `Job ${seqs[0]} of "${name}" has this dedupe key.`;
  if (seqs.length === 1) return `Added job ${seqs[0]} to "${name}".`;
  return `Added ${seqs.length} jobs to "${name}", from ${seqs[0]} to ${seqs.at(-1)}.`;
}
