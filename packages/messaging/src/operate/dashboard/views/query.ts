import { oneOf, show } from "@millrace/internal";
import type { JobPosition } from "../../../queue/store/JobRange.js";
import type { JobRef } from "../../../queue/watch/JobWatchers.js";
import { JOB_STATUSES } from "../../shared/queues.js";
import { HttpError } from "../HttpError.js";
import type { JobFilter } from "../PageData.js";

export function badRequest(name: string, value: string | null, allowed: string): HttpError {
  return new HttpError(400, `${name} must be ${allowed}; got ${show(value)}`);
}

export function choiceIn<Choice extends string>(
  query: URLSearchParams,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = query.get(name);
  const rule = oneOf(...choices);
  if (value !== null && !rule.test(value)) throw badRequest(name, value, rule.allowed);
  return (value as Choice | null) ?? undefined;
}

export function wholeIn(query: URLSearchParams, name: string, least = 0): number | undefined {
  const value = query.get(name);
  if (value === null) return undefined;
  if (/^\d{1,15}$/.test(value) && Number(value) >= least) return Number(value);
  throw badRequest(name, value, `a whole number of ${least} or more`);
}

/** The job that `job` names by its seq, or `id` by its id. */
export function jobIn(query: URLSearchParams): JobRef {
  const [seq, id] = [query.get("job"), query.get("id")];
  if (seq === null && id) return { id };
  if (!/^\d{1,15}$/.test(seq ?? "")) throw badRequest("job", seq, "a job's number");
  return Number(seq);
}

export function filterIn(query: URLSearchParams): JobFilter {
  const text = (name: string): string | undefined => {
    const value = query.get(name);
    // Taken for no condition at all, it would widen a bulk change to every job.
    if (value === "") throw badRequest(name, value, "text that is not empty");
    return value ?? undefined;
  };
  const error = query.get("error") ?? undefined;
  return {
    status: choiceIn(query, "status", JOB_STATUSES),
    search: text("search"),
    group: text("group"),
    error,
    errorOf: error === undefined ? undefined : wholeIn(query, "errorOf"),
  };
}

export function formatPosition({ rank, seq }: JobPosition): string {
  return `${rank}_${seq}`;
}

export function positionIn(query: URLSearchParams, name: string): JobPosition | undefined {
  const value = query.get(name);
  if (value === null) return undefined;
  const [, rank, seq] = /^(.+)_(\d{1,15})$/.exec(value) ?? [];
  if (!Number.isFinite(Number(rank))) throw badRequest(name, value, "a place that a page gave");
  return { rank: Number(rank), seq: Number(seq) };
}
