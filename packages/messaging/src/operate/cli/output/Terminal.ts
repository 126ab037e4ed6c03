import { createInterface } from "node:readline";
import { toJson } from "../../shared/json/jsonForm.js";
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

  /** Whether a person is there to answer a question. */
  get canAsk(): boolean {
    return Boolean(process.stdin.isTTY && process.stdout.isTTY);
  }

  /** Anything but a yes is a no, the end of the input included. */
  async confirm(question: string): Promise<boolean> {
    process.stderr.write(`${printable(question)} [y/N] `);
    const lines = createInterface({ input: process.stdin });
    const { value = "" } = await lines[Symbol.asyncIterator]().next();
    lines.close();
    return /^\s*y(es)?\s*$/i.test(value);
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
