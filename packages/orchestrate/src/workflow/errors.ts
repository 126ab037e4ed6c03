import { show, toError } from "@millrace/internal";
import { encodeValue } from "../storage/encoding.js";
import type { RunRef } from "./WorkflowReport.js";

export function callerOf(workflow: string): string {
  return `workflow ${show(workflow)}`;
}

/** An error about one run, which programs can tell by its `code`. `what` follows the run's id. */
export function runError(code: string, { workflow, id }: RunRef, what: string): Error {
  return Object.assign(new Error(`${callerOf(workflow)}: run ${show(id)} ${what}`), { code });
}

export function noRun(ref: RunRef): Error {
  const what = "does not exist: it was never started, or keep has removed it";
  return runError("MILLRACE_NO_RUN", ref, what);
}

/** Encodes a value, or throws an error that says `what` it was. */
export function encodeFor(workflow: string, what: string, value: unknown): string {
  try {
    return encodeValue(value);
  } catch (cause) {
    const message = `${callerOf(workflow)}: ${what} cannot be stored: ${toError(cause).message}`;
    throw new TypeError(message, { cause });
  }
}
