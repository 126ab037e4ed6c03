// How a command line says which jobs it means.

import type { SearchFilter } from "../../queue/JobSearch.js";
import type { JobRef } from "../../queue/watch/JobWatchers.js";
import { JOB_STATUSES } from "../shared/queues.js";
import { choiceOption, type OptionSpec, type Options, UsageError, wholeNumber } from "./options.js";

export const ID_OPTION: Record<string, OptionSpec> = {
  id: { value: "id", help: "The job that was added with this id" },
};

export const FILTER_OPTIONS: Record<string, OptionSpec> = {
  status: { value: "status", help: `Only those ${JOB_STATUSES.join(", ")}` },
  search: { value: "text", help: "Only those with this text in their id, data or last error" },
  group: { value: "name", help: "Only those of this group" },
  error: { value: "message", help: "Only those whose last error has exactly this message" },
};

export function filterIn(options: Options): SearchFilter {
  return {
    status: choiceOption(options, "status", JOB_STATUSES),
    search: options.get("search"),
    group: options.get("group"),
    errorMessage: options.get("error"),
  };
}

export function jobsIn(seqs: readonly string[], options: Options): JobRef[] {
  const id = options.get("id");
  const numbers = new Set(seqs.map((text) => wholeNumber("<seq>", text, 0)));
  return id === undefined ? [...numbers] : [...numbers, { id }];
}

export function oneJobIn(seq: string | undefined, options: Options): JobRef {
  const [job, another] = jobsIn(seq ? [seq] : [], options);
  if (job === undefined) throw new UsageError("<seq> is missing");
  if (another) throw new UsageError("give either <seq> or --id, not both");
  return job;
}
