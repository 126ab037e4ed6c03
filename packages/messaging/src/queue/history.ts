// A job's history and logs, as the text that stores keep. Both are stored formats.
import { isError } from "@millrace/internal";

/** One attempt that has ended. */
export interface AttemptRecord {
  /** From 1. It repeats after `RetryAfter`, and starts over after `retry`. */
  readonly attempt: number;
  /** In milliseconds since 1970. */
  readonly startedAt: number | undefined;
  /** Undefined if its worker died. */
  readonly duration: number | undefined;
  /** The `id` of the worker that ran it. */
  readonly worker: string | undefined;
  /** Its name, message, stack and code. Undefined if it completed the job. */
  readonly error: Error | undefined;
}

/** One call of `job.log`. */
export interface LogLine {
  /** In milliseconds since 1970. */
  readonly at: number;
  readonly attempt: number;
  readonly text: string;
}

export const HISTORY_LENGTH = 20;
const ERROR_TEXT_LENGTH = 2000;
const LINE_LENGTH = 16 * 1024;
/** Of all a job's lines, in stored characters. The oldest go first. */
const LOGS_LENGTH = 256 * 1024;

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A history is a JSON array of records, each with its error as a plain object. */
export function withAttempt(history: string | undefined, record: AttemptRecord): string {
  const { name, message, stack, code } = record.error as Error & { code?: unknown };
  const texts = Object.entries({ name, message, stack, code }).flatMap(([key, value]) => {
    if (typeof value === "string") return [[key, cut(value, ERROR_TEXT_LENGTH)]];
    return typeof value === "number" ? [[key, value]] : [];
  });
  const records = [...parseHistory(history), { ...record, error: Object.fromEntries(texts) }];
  return JSON.stringify(records.slice(-HISTORY_LENGTH));
}

function parseHistory(history: string | undefined): AttemptRecord[] {
  try {
    return history === undefined ? [] : [...JSON.parse(history)];
  } catch {
    // A damaged history must not keep its job from running or from being read.
    return [];
  }
}

export function readHistory(history: string | undefined): AttemptRecord[] {
  return parseHistory(history).map(({ attempt, startedAt, duration, worker, error: fields }) => {
    const { name, message, stack, ...rest } = fields as Error;
    const error = Object.assign(new Error(message), { stack }, rest);
    Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
    return { attempt, startedAt, duration, worker, error: withToJson(error) };
  });
}

/** `JSON.stringify` would leave out an error's name and message, which are not enumerable. */
export function withToJson<Value>(error: Value): Value {
  if (isError(error) && !("toJSON" in error) && Object.isExtensible(error)) {
    Object.defineProperty(error, "toJSON", {
      value: errorToJson,
      writable: true,
      configurable: true,
    });
  }
  return error;
}

function errorToJson(this: Error): object {
  const { name, message, code } = this as Error & { code?: unknown };
  // Libraries hang sockets on their errors, and JSON refuses those, and BigInts.
  const fields = Object.entries(this).filter(([, value]) => {
    try {
      return !isError(value) && JSON.stringify(value) !== undefined;
    } catch {
      return false;
    }
  });
  return { name, message, code, ...Object.fromEntries(fields) };
}

/** Logs are the number of lines ever written, and then a line of JSON for each that is kept. */
export class JobLog {
  #written: number;
  readonly #lines: string[];
  /** Of the stored text, roughly. */
  length: number;

  constructor(stored: string | undefined) {
    const [written, ...lines] = stored?.split("\n") ?? [];
    this.#written = Number(written) || 0;
    this.#lines = lines;
    this.length = stored?.length ?? 0;
  }

  get written(): number {
    return this.#written;
  }

  get text(): string {
    return [this.#written, ...this.#lines].join("\n");
  }

  get lines(): LogLine[] {
    return this.#lines.flatMap((line) => {
      try {
        const [at, attempt, text] = JSON.parse(line);
        return { at, attempt, text };
      } catch {
        // One damaged line must not hide the others.
        return [];
      }
    });
  }

  add({ at, attempt, text }: LogLine): void {
    const line = JSON.stringify([at, attempt, cut(text, LINE_LENGTH)]);
    this.#written++;
    this.#lines.push(line);
    this.length += line.length + 1;
    while (this.length > LOGS_LENGTH && this.#lines.length > 1) {
      this.length -= (this.#lines.shift() as string).length + 1;
    }
  }
}
