import { show } from "@millrace/internal";
import { decode } from "@millrace/utils/codec";
import { encodeValue } from "../storage/encoding.js";
import { sameValue } from "./sameValue.js";

/** What a run was started with. A stored format: JSON, with the input encoded. */
export interface RunRequest {
  readonly input: unknown;
  readonly version: string | number | undefined;
  /** The step for the input, if it had to be named. */
  readonly trigger: string | undefined;
  /** Of a pipeline without a name, from format 2 on. */
  readonly steps?: readonly string[] | undefined;
}

export function encodeRequest(request: RunRequest): string {
  return JSON.stringify({ ...request, input: encodeValue(request.input) });
}

export function decodeRequest(text: string): RunRequest {
  const { input, version, trigger, steps } = JSON.parse(text);
  return { input: decode(input), version, trigger, steps };
}

/** Refuses to resume a run with another version, trigger or input than it began with. */
export function checkSameRequest(id: string, first: RunRequest, again: RunRequest): void {
  for (const field of ["version", "trigger"] as const) {
    if (first[field] === again[field] || (field === "trigger" && !(first[field] && again[field])))
      continue;
    throw runMismatch(id, `${field} ${show(first[field])}, not ${show(again[field])}`);
  }
  if (!sameValue(first.input, again.input)) throw runMismatch(id, "a different input");
}

function runMismatch(id: string, difference: string): Error {
  const message = `Run ${show(id)} was started with ${difference}; use another id, or forget() this one`;
  return Object.assign(new Error(message), { code: "MILLRACE_RUN_MISMATCH" });
}
