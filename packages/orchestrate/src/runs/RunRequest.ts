import { show } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import { encodeValue } from "../storage/encoding.js";
import { runMismatch } from "./runErrors.js";
import { sameValue } from "./sameValue.js";

/** What a run was started with. A stored format: JSON, with the input encoded. */
export interface RunRequest {
  readonly input: unknown;
  readonly version: string | number | undefined;
  /** The step for the input, if it had to be named. */
  readonly trigger: string | undefined;
}

export function encodeRequest(request: RunRequest): string {
  return JSON.stringify({ ...request, input: encodeValue(request.input) });
}

export function decodeRequest(text: string): RunRequest {
  const { input, version, trigger } = JSON.parse(text);
  return { input: decode(input), version, trigger };
}

/** Refuses to go on with a run under other terms than it began with. */
export function checkSameRequest(id: string, first: RunRequest, again: RunRequest): void {
  for (const term of ["version", "trigger"] as const) {
    if (first[term] === again[term] || (term === "trigger" && !(first[term] && again[term])))
      continue;
    throw runMismatch(id, `${term} ${show(first[term])}, not ${show(again[term])}`);
  }
  if (!sameValue(first.input, again.input)) throw runMismatch(id, "a different input");
}
