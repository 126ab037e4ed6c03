import { hidePasswords } from "./hidePasswords.js";
import { printable } from "./printable.js";
import { toJson } from "./toJson.js";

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
