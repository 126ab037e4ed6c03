import { isError } from "@millrace/internal";
import { printable } from "./printable.js";

/** Results go to standard output and all else to standard error. Nothing reaches either unescaped. */
export class Terminal {
  isJson = false;
  hasFailed = false;
  readonly #argv: readonly string[];
  #lastWarning = "";
  #written: Promise<unknown> | undefined;

  constructor(argv: readonly string[]) {
    this.#argv = argv;
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      // A reader such as `head` has seen enough.
      if (error.code !== "EPIPE") this.fail(`cannot write the output: ${error.message}`);
    });
  }

  /** A command's one result, as JSON or as lines. */
  print(value: unknown, toLines: () => readonly string[]): void {
    const lines = this.isJson ? [toJson(value)] : toLines();
    if (lines.length > 0) this.write(lines.map(printable).join("\n"));
  }

  /** For the program's own text only. */
  write(text: string): void {
    this.#written = new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
  }

  warn(message: string): void {
    if (message === this.#lastWarning) return;
    this.#lastWarning = message;
    process.stderr.write(`millrace: ${printable(hidePasswords(message, this.#argv))}\n`);
  }

  fail(message: string): void {
    this.hasFailed = true;
    this.warn(message);
  }

  async flush(): Promise<void> {
    await this.#written;
  }
}

/** From the colon after a user's name to the last @, since a password may hold a bare one. */
const IN_URL = /^((?:[^:@]*:\/+)?[^:@]*:).+@/s;
const IN_SETTINGS = /(password\s*=).+/is;

/** An argument in the wrong place is quoted by the error, and may be the database's URL. */
function hidePasswords(message: string, argv: readonly string[]): string {
  const words = argv.flatMap((word) => [word, ...(/^(--[^=]+)=(.*)$/s.exec(word)?.slice(1) ?? [])]);
  return words.reduce((text, word) => {
    const masked = word.replace(IN_SETTINGS, "$1***").replace(IN_URL, "$1***@");
    return masked === word ? text : text.replaceAll(word, () => masked);
  }, message);
}

/** JSON for any stored value. What JSON has no form for gets the nearest one, and is never dropped. */
export function toJson(root: unknown): string {
  return JSON.stringify(plain(root, new Set()));
}

function plain(value: unknown, above: Set<unknown>): unknown {
  if (value === undefined) return null;
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) {
    return `${value}`;
  }
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if ([RegExp, URL, URLSearchParams].some((kind) => value instanceof kind)) return `${value}`;
  if (above.has(value)) return "[Circular]";
  above.add(value);
  const items = itemsOf(value);
  const result = items
    ? Array.from(items, (item) => plain(item, above))
    : Object.fromEntries(fieldsOf(value).map(([key, item]) => [key, plain(item, above)]));
  above.delete(value);
  return result;
}

function itemsOf(value: object): Iterable<unknown> | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (value instanceof DataView)
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return Symbol.iterator in value ? (value as Iterable<unknown>) : undefined;
}

function fieldsOf(value: object): [string, unknown][] {
  if (!isError(value)) return Object.entries(value);
  const { name, message, stack, cause, errors } = value as AggregateError;
  const fields = Object.entries({ ...value, name, message, stack, cause, errors });
  return fields.filter(([, field]) => field !== undefined);
}
