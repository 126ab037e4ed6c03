import { oneOf, show } from "@millrace/internal";
import type { JobPosition } from "../../../queue/store/JobRange.js";
import { HttpError } from "../HttpError.js";

function badRequest(name: string, value: string | null, allowed: string): HttpError {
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

export function seqIn(query: URLSearchParams): number {
  const value = query.get("job");
  if (!/^\d{1,15}$/.test(value ?? "")) throw badRequest("job", value, "a job's number");
  return Number(value);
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
