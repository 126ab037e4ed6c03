import { toError } from "@millrace/internal";

/** Step names from the top pipeline down; a number is the index of an item of a `forEach`. */
export type StepPath = readonly (string | number)[];

/** Why a pipeline failed. `cause` is what the step threw. */
export class StepError extends Error {
  override readonly name = "StepError";
  /** The failed step's name; inside a child pipeline, as in `"child/inner"`. */
  readonly step: string;
  readonly path: StepPath;
  /** The compensations that failed too. While there are any, the run stays `compensating`. */
  compensationErrors: readonly Error[] = [];

  constructor(path: StepPath, cause: unknown) {
    super(`Step ${describePath(path)} failed: ${toError(cause).message}`, { cause });
    this.step = stepName(path);
    this.path = path;
  }
}

export function stepName(path: StepPath): string {
  return path.length === 1
    ? String(path[0])
    : path.filter((part) => typeof part === "string").join("/");
}

export function describePath(path: StepPath): string {
  const last = path.at(-1);
  return JSON.stringify(stepName(path)) + (typeof last === "number" ? ` (item ${last})` : "");
}
